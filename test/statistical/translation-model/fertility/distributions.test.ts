import { describe, expect, it } from 'vitest';
import { FIRST_WORD } from '../../../../src/platform/collections/vocabulary.js';
import { WorkerPool } from '../../../../src/platform/parallel/pool.js';
import { trainAlignmentModel } from '../../../../src/statistical/translation-model/alignment-model.js';
import { type Cept, createCept } from '../../../../src/statistical/translation-model/fertility/distortion.js';
import {
  DISTORTION_FORMS,
  type DistortionName,
  type FertilityModel,
  scoreFertility,
} from '../../../../src/statistical/translation-model/fertility/model.js';
import { trainFertilityModel } from '../../../../src/statistical/translation-model/fertility/training.js';
import { firstLexicon, type Spellings } from '../../../../src/statistical/translation-model/first-lexicon.js';
import { DIRECTIONS, type Lexicon, SOURCE, TARGET } from '../../../../src/statistical/translation-model/lexicon.js';
import { expectAllClose } from '../../../platform/collections/closeness.js';
import { choices, range, total } from '../../../platform/collections/enumeration.js';
import { Random } from '../../../platform/collections/random.js';
import { DISTORTION_NAMES, driverOf, linkProbability, noisyCorpus } from '../models.js';

/** The corpus has every word but the last. */
const SIZE = 13;
const WORDS = range(0, SIZE);
const SEEN = range(FIRST_WORD, SIZE - 1);
/** Far enough for what is left of a tail to vanish. */
const FAR = 50;

async function align() {
  const driver = driverOf(noisyCorpus(new Random(1), 150, SIZE - 1));
  const spellings: Spellings = [Int32Array.from(WORDS), Int32Array.from(WORDS)];
  const first = await firstLexicon(driver.blocks.whole(), spellings, new WorkerPool(1));
  expectNormalized(first);
  const { offsets, words } = driver.blocks.whole().source;
  // Any alignment will do to start from: here, every other word comes from the first target word.
  const origins = words.map((_, at) => (offsets.includes(at) || at % 2 ? 0 : -1));
  return { driver, origins, model: await trainAlignmentModel(driver, first, spellings) };
}

async function train(distortion: DistortionName): Promise<FertilityModel> {
  const { driver, model, origins } = await align();
  return (await trainFertilityModel(driver, model.lexicon, origins, distortion)).model;
}

/** The tolerance allows for the floor that keeps every outcome possible. */
const expectOnes = (sums: number[]) => expectAllClose(sums, new Float64Array(sums.length).fill(1), 2e-5);

function expectNormalized(lexicon: Lexicon) {
  expectOnes(SEEN.map((target) => total(WORDS.map((source) => linkProbability(lexicon, SOURCE, source, target)))));
  expectOnes(SEEN.map((source) => total(WORDS.map((target) => linkProbability(lexicon, TARGET, source, target)))));
  expectOnes(DIRECTIONS.map((direction) => total(lexicon.fromNull[direction])));
}

const models = { absolute: await train('absolute'), relative: await train('relative') };

function placing(distortion: DistortionName, positions: number[], context: Partial<Cept>): number {
  const cept = { ...createCept(0), ...context, positions: Int32Array.from(positions), fertility: positions.length };
  return Math.exp(DISTORTION_FORMS[distortion].score(models[distortion].logDistortion, cept));
}

it("sums the HMM's lexicon to 1 both ways and for the null word", async () => {
  expectNormalized((await align()).model.lexicon);
});

describe.each(DISTORTION_NAMES)('the fertility model with %s distortion', (distortion) => {
  const model = models[distortion];

  it('sums its lexicon to 1 both ways and for the null word', () => {
    expectNormalized(model.lexicon);
  });

  it("sums each word's fertilities to 1, the tail included", () => {
    expectOnes(WORDS.map((word) => total(range(0, FAR).map((count) => Math.exp(scoreFertility(model, word, count))))));
  });

  it('has a null rate that is a probability', () => {
    expect(model.nullRate).toBeGreaterThan(0);
    expect(model.nullRate).toBeLessThan(1);
  });
});

describe('absolute distortion', () => {
  it('sums to 1 over the source positions, for lengths seen, unseen and beyond the table', () => {
    const rows = choices([
      [...range(1, 13), 40, 100, 101, 300],
      [...range(0, 8), 99, 100, 250],
    ]);
    expectOnes(
      rows.map(([sourceLength, targetPosition]) =>
        total(range(0, sourceLength).map((at) => placing('absolute', [at], { sourceLength, targetPosition }))),
      ),
    );
  });

  it('sums to 1 for two words, with the share that it wastes on putting both in one position', () => {
    const context = { sourceLength: 5, targetPosition: 2 };
    const apart = choices([range(0, 5), range(0, 5)]).filter(([first, second]) => first < second);
    const wasted = total(range(0, 5).map((at) => placing('absolute', [at], context) ** 2));
    expect(total(apart.map((positions) => placing('absolute', positions, context))) + wasted).toBeCloseTo(1, 5);
  });
});

describe('relative distortion', () => {
  const firsts = range(0, 2 * FAR);

  it('sums to 1 for one word, both tails included', () => {
    expectOnes(
      WORDS.map((word) => total(firsts.map((at) => placing('relative', [at], { word, previousCenter: FAR })))),
    );
  });

  it('sums to 1 for two words', () => {
    const pairs = choices([firsts, range(1, FAR)]).map(([first, distance]) => [first, first + distance]);
    expectOnes(WORDS.map((word) => total(pairs.map((at) => placing('relative', at, { word, previousCenter: FAR })))));
  });
});
