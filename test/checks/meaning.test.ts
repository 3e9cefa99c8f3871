import { beforeAll, describe, expect, it } from 'vitest';
import type { Advisor } from '../../src/checks/check.js';
import { runChecks } from '../../src/checks/list.js';
import { pairOf } from '../../src/checks/pair.js';
import { createAdvisor, loadAlignerTables } from '../../src/engines/words/checking/advisor.js';
import { LearnedText } from '../../src/engines/words/learned-text.js';
import { ModelReader } from '../../src/platform/store/model-reader.js';
import { isFormOf } from '../../src/text/terms.js';
import { tokenizerFor } from '../../src/text/tokenizer.js';
import { loadWordSetup } from '../../src/translator/setup.js';
import { copySampleModel, fixtureLines } from '../cli/models.js';
import { scratchFolder } from '../cli/run.js';

const { path } = scratchFolder();
const tokensOf = (text: string, language: string) => ({ tokens: tokenizerFor(language).tokenize(text) });
const findings = (source: string, target: string, advise = (pair) => pair) =>
  runChecks(advise(pairOf(tokensOf(source, 'fr'), tokensOf(target, 'en'), { source: 'fr', target: 'en' }))).map(
    ({ message }) => message,
  );

describe('without a model', () => {
  it.each([
    ['Il ouvre le fichier.', 'He opens the file the file.', ['repeated: "the file"']],
    ['Le chien', 'Thesssssss dog', ['repeated: "Thesssssss"']],
    ['Très très grand', 'Very, very very big', []],
    ['Il ouvre le fichier.', 'Il ouvre le fichier.', ['left untranslated: "ouvre", "le", "fichier"']],
    ['Ouvrir le fichier', 'Open %s', ['placeholder that the source lacks: "%s"']],
  ])('%s / %s', (source, target, expected) => expect(findings(source, target)).toEqual(expected));
});

describe('with a lexicon', () => {
  let advise: Advisor;
  beforeAll(async () => {
    copySampleModel(path('model'), 'phrase');
    const reader = ModelReader.open(path('model'));
    const setup = await loadWordSetup(reader);
    advise = createAdvisor(loadAlignerTables(reader), setup, new LearnedText(setup.text));
  });

  it.each([
    ['La voiture est ici.', 'The train is here.', /"train" is no known translation of "voiture"/],
    ['Il a vu les enfants hier.', 'He saw yesterday.', /no translation: "enfants"/],
    ['Mon frère est dans la maison.', 'My brother is in the maison.', /left untranslated: "maison"/],
  ])('finds the fault in %s / %s', (source, target, expected) =>
    expect(findings(source, target, advise).join()).toMatch(expected),
  );

  it('seldom accuses a sound translation', () => {
    const targets = fixtureLines('test.en');
    const accused = fixtureLines('test.fr').filter((source, at) => findings(source, targets[at], advise).length > 0);
    expect(accused.length).toBeLessThan(7);
  });
});

it.each([
  ['ordnern', 'ordner', true],
  ['папки', 'папка', true],
  ['bäume', 'baum', true],
  ['cats', 'cat', true],
  ['category', 'cat', false],
  ['on', 'of', false],
])('takes %s for a form of %s: %s', (word, base, expected) => expect(isFormOf(word, base)).toBe(expected));
