import { beforeAll, describe, expect, it } from 'vitest';
import { inspectModel, loadTranslator } from '../../../dist/index.js';
import { MEANING_WEIGHTS } from '../../../src/statistical/decoder/meaning/weights.js';
import { copySampleModel } from '../../cli/models.js';
import { scratchFolder } from '../../cli/run.js';

const scratch = scratchFolder();

describe.each(['ibm', 'phrase', 'transducer'] as const)('the %s engine', (engine) => {
  const model = scratch.path(engine);
  let weights: Record<string, number>;
  let translate: (line: string) => string;

  beforeAll(async () => {
    copySampleModel(model, engine);
    ({ weights } = inspectModel(model));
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
      expect(translate(line)).toMatch(/\b(not|no|never)\b|n't/);
    },
  );
});

it('leaves the plain product of the untuned ibm engine alone', async () => {
  copySampleModel(scratch.path('plain'), 'ibm', { tune: false });
  const { weights } = inspectModel(scratch.path('plain'));
  expect(Object.keys(weights).filter((name) => weights[name] !== 0)).toEqual([
    'languageModel',
    'translation',
    'fertility',
    'distortion',
    'null',
  ]);
});
