/** The guards of the meaning, through training, tuning and decoding. */
import { beforeAll, describe, expect, it } from 'vitest';
import { MEANING_WEIGHTS } from '../../../src/decoder/meaning/weights.js';
import { loadTranslator, train } from '../../../src/index.js';
import { fixture, scratchFolder } from '../../cli/run.js';

const scratch = scratchFolder();
const corpus = { source: fixture('train.fr'), target: fixture('train.en'), threads: 1 };

describe.each(['ibm', 'phrase', 'transducer'] as const)('the %s engine', (engine) => {
  const model = scratch.path(engine);
  let weights: Record<string, number>;
  let translate: (line: string) => string;

  beforeAll(async () => {
    ({ weights } = await train({ ...corpus, engine, model }));
    const translator = await loadTranslator(model, { threads: 1 });
    translate = (line) => translator.translate(line).text;
  });

  it('is not tuned below the least weights', () => {
    for (const name of ['droppedContent', 'insertedContent', 'polarity'] as const)
      expect(weights[name]).toBeGreaterThanOrEqual(MEANING_WEIGHTS[name].least);
  });

  it.runIf(engine === 'ibm')('keeps a verb that is mostly an auxiliary', () => {
    expect(translate('Ma sœur a une voiture rouge.')).toBe('My sister has a red car.');
  });

  it.each(["Il n'a pas de bicyclette.", "Je pense qu'il ne viendra pas.", "Paul n'est pas un grand professeur."])(
    'keeps the negation of "%s"',
    (line) => {
      expect(translate(line)).toMatch(/\b(not|no)\b|n't/);
    },
  );
});

it('leaves the plain product of the untuned ibm engine alone', async () => {
  const { weights } = await train({ ...corpus, model: scratch.path('plain'), tune: false });
  expect(Object.keys(weights).filter((name) => weights[name] !== 0)).toEqual([
    'languageModel',
    'translation',
    'fertility',
    'distortion',
    'null',
  ]);
});
