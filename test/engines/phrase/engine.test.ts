import { beforeAll, expect, it } from 'vitest';
import { evaluate, loadTranslator, train, tune } from '../../../dist/index.js';
import { copySampleModel, fixtureLines } from '../../cli/models.js';
import { fixture, scratchFolder } from '../../cli/run.js';

const scratch = scratchFolder();
const options = { engine: 'phrase', tune: false, threads: 1 } as const;
const model = scratch.path('model');

beforeAll(() => copySampleModel(model, 'phrase', { tune: false }));

it('translates new sentences, and keeps codes and numbers', async () => {
  const translator = await loadTranslator(model);
  const outputs = fixtureLines('test.fr').map((line) => translator.translate(line).text);
  expect(evaluate(outputs, fixtureLines('test.en')).bleu).toBeGreaterThan(70);
  expect(translator.translate('%s a 3,5 chat <b>noir</b> et %d.').text).toMatch(/^%s .*3,5 .*<b>black<\/b>.*%d\.$/);
  expect(translator.translate('Je ne bois jamais de vin.').confidence).toBeGreaterThan(
    translator.translate('Je ne xyzzy jamais de plugh.').confidence,
  );
});

it('translates into French with its spacing and elision', async () => {
  const reverse = scratch.path('reverse');
  await train({
    ...options,
    source: fixture('train.en'),
    target: fixture('train.fr'),
    from: 'en',
    to: 'fr',
    model: reverse,
  });
  expect((await loadTranslator(reverse)).translate('Where is the school?').text).toBe("Où est l'école ?");
});

it.each([1, 3, 500])('trains on one pair given %i times', async (times) => {
  const [source, target] = ['Le chat dort.\n', 'The cat sleeps.\n'].map((line, at) =>
    scratch.write(`${at}.txt`, line.repeat(times)),
  );
  await train({ ...options, tune: true, source, target, model: scratch.path('tiny') });
  expect((await loadTranslator(scratch.path('tiny'))).translate('Le chat dort.').text).toBe('The cat sleeps.');
});

it('holds a part at zero when told to tune without it', async () => {
  const dev = { source: fixture('dev.fr'), target: fixture('dev.en'), model, threads: 1 };
  await expect(tune({ ...dev, without: ['classes'] })).rejects.toThrow(/one of: classModel, /);
  const { weights } = await tune({ ...dev, without: ['classModel'] });
  expect(Object.keys(weights).filter((name) => name.endsWith('Model') && weights[name] === 0)).toEqual(['classModel']);
});
