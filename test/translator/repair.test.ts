import { beforeAll, expect, it } from 'vitest';
import { Repairer } from '../../src/memory/repair.js';
import { copySampleModel } from '../cli/models.js';
import { modelCopies, open } from './learning/models.js';

const { path } = modelCopies();
let translator: Awaited<ReturnType<typeof open>>;

beforeAll(async () => {
  copySampleModel(path('model'), 'phrase');
  translator = await open(path('model'));
  translator.learn(
    'Les fichiers sont gardés pendant 30 jours, puis 2 heures.',
    'For 2 hours past 30 days, files stay.',
  );
  translator.learn('Demain, Dupont ouvre la séance.', 'The sitting, tomorrow, Dupont opens.');
  translator.learn('Nous avons vu le chien ce matin.', 'This very morning, the dog we saw.');
});

it.each([
  ['Les fichiers sont gardés pendant 60 jours, puis 12 heures.', 'For 12 hours past 60 days, files stay.'],
  ['_Les fichiers sont gardés pendant 2 jours, puis 30 heures.', '_For 30 hours past 2 days, files stay.'],
  ['Demain, Okonkwo ouvre la séance.', 'The sitting, tomorrow, Okonkwo opens.'],
  ['Nous avons vu le train ce matin.', 'This very morning, the train we saw.'],
])('repairs %s', (source, expected) => {
  expect(translator.translate(source)).toMatchObject({ text: expected, origin: 'engine' });
});

it('does not change one word where the drafts differ in others too', () => {
  const repairer = new Repairer(undefined, { source: 'en', target: 'de' });
  const match = { target: 'Sie haben die Datei heute kopiert', change: ['file', 'list'] };
  const draft = (noun, rendering, verb) => ({
    sourceTokens: ['today', 'you', 'have', 'copied', 'the', noun],
    targetTokens: ['heute', verb, 'Sie', 'die', rendering, 'kopiert'],
    links: [[5, 4]],
  });
  const stored = draft('file', 'Datei', 'haben');
  expect(repairer.repair(match, [stored, draft('list', 'Liste', 'haben')])).toBe('Sie haben die Liste heute kopiert');
  expect(repairer.repair(match, [stored, draft('list', 'Liste', 'hatten')])).toBeUndefined();
  // Nor in a text of five words.
  const short = [stored, draft('list', 'Liste', 'haben')].map((each) => ({
    ...each,
    sourceTokens: each.sourceTokens.with(0, '('),
  }));
  expect(repairer.repair(match, short)).toBeUndefined();
});

it('does not put 1 where a plural stands', () => {
  expect(translator.translate('Les fichiers sont gardés pendant 1 jours, puis 2 heures.').text).not.toBe(
    'For 2 hours past 1 days, files stay.',
  );
});
