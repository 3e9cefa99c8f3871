import { describe, expect, it } from 'vitest';
import { allTokens } from '../../../src/engines/neural/network/layers.js';
import { loadNetwork } from '../../../src/engines/neural/network/network.js';
import { adamStep, startAdam } from '../../../src/engines/neural/training/adam.js';
import { TrainingStep } from '../../../src/engines/neural/training/step.js';
import { readAdapter, writeAdapter } from '../../../src/engines/neural/weights/adapter.js';
import { toFloats } from '../../../src/engines/neural/weights/tensors.js';
import { seededRandom } from '../../../src/platform/collections/random.js';
import { dot, sum } from '../../../src/platform/collections/sums.js';
import { fixture, scratchFolder } from '../../cli/run.js';
import { stepThrough } from './forcing.js';
import { baseAt, writeTinyT5 } from './tiny-base.js';

const { path } = scratchFolder();
const random = seededRandom(3);
const sentence = (length: number) => [...Array.from({ length }, () => 3 + Math.floor(80 * random())), 1];
const EXAMPLES = [
  [3, 9],
  [12, 2],
  [25, 30],
].map(([source, target]) => ({ source: sentence(source), target: sentence(target) }));
const mean = (lists: number[][]) => sum(lists.flat()) / lists.flat().length;

const BASES = {
  t5: () => writeTinyT5(path('t5')),
  'gated t5': () => writeTinyT5(path('gated'), { isGated: true }),
  marian: () => fixture('bases/tiny-marian'),
};

describe.each(Object.keys(BASES))('a %s', (name) => {
  async function adapted(precision: 'float32' | 'int8' = 'float32') {
    const base = await baseAt(BASES[name]());
    const step = await TrainingStep.of(base, { precision, rank: 2, shortlist: allTokens(base), threads: 1 });
    const own = seededRandom(5);
    for (const { up } of step.adapter.values()) up.data.set(up.data.map(() => 0.3 * (own() - 0.5)));
    return { base, step };
  }

  it('has gradients that match finite differences', async () => {
    const { step } = await adapted();
    const { gradients } = step.run(EXAMPLES);
    for (const [at, values] of step.parameters.entries()) {
      const [kept, length] = [values.slice(), Math.sqrt(dot(gradients[at], gradients[at]))];
      const lossAt = (distance: number) => {
        values.set(kept.map((value, index) => value + (distance * gradients[at][index]) / length));
        return step.run(EXAMPLES).loss;
      };
      const slope = (lossAt(0.02) - lossAt(-0.02)) / 0.04;
      values.set(kept);
      expect(Math.abs(slope - length), `parameter ${at}`).toBeLessThan(0.03 * length + 2e-5);
    }
  });

  it('scores step by step, with its adapter merged in, as it does in training', async () => {
    const { base, step } = await adapted();
    const network = await loadNetwork(base, { precision: 'float32', threads: 1, adapter: step.adapter });
    const together = stepThrough(network, EXAMPLES);
    expect(-mean(together)).toBeCloseTo(step.run(EXAMPLES).loss, 4);
    expect(stepThrough(network, [EXAMPLES[0]])[0]).toEqual(together[0].map((value) => expect.closeTo(value, 3)));
  });

  it('stays close in int8, forwards and backwards', async () => {
    const [exact, rounded] = [(await adapted()).step.run(EXAMPLES), (await adapted('int8')).step.run(EXAMPLES)];
    expect(rounded.loss).not.toBe(exact.loss);
    expect(rounded.loss).toBeCloseTo(exact.loss, 1);
    const [a, b] = [exact, rounded].map(({ gradients }) => gradients.flatMap((each) => [...each]));
    expect(dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b))).toBeGreaterThan(0.98);
  });
});

it('scores a token outside the shortlist as if it were in it', async () => {
  const base = await baseAt(writeTinyT5(path('listed')));
  const [example] = EXAMPLES;
  const rest = allTokens(base).filter((token) => !example.target.includes(token));
  const [whole, listed] = await Promise.all(
    [undefined, rest].map((shortlist) => loadNetwork(base, { precision: 'float32', threads: 1, shortlist })),
  );
  expect(stepThrough(listed, [example])[0]).toEqual(
    stepThrough(whole, [example])[0].map((value) => expect.closeTo(value, 4)),
  );
});

it('moves each parameter by the rate in the first step of Adam, and then by the corrected means', () => {
  const parameters = [Float32Array.of(1, 1)];
  const state = startAdam(parameters);
  adamStep(parameters, [Float32Array.of(0.3, -0.4)], state, 0.1);
  expect([...parameters[0]]).toEqual([expect.closeTo(0.9, 5), expect.closeTo(1.1, 5)]);
  adamStep(parameters, [Float32Array.of(0, -0.4)], state, 0.1);
  // (0.027 / 0.19) / √(0.001764 / 0.0396) = 0.6733.
  expect([...parameters[0]]).toEqual([expect.closeTo(0.83267, 4), expect.closeTo(1.2, 4)]);
});

it('saves an adapter to within the rounding of 16 bits', () => {
  const matrix = (...data: number[]) => ({ data: Float32Array.from(data), dims: [1, data.length] });
  const read = readAdapter(
    writeAdapter(new Map([['a.q', { down: matrix(1, -0.5), up: matrix(1 + 2 ** -9, 1 + 2 ** -7) }]])),
  );
  expect(read).toEqual(new Map([['a.q', { down: matrix(1, -0.5), up: matrix(1, 1 + 2 ** -7) }]]));
});

it('reads half-precision floats', () => {
  const bytes = new Uint8Array(Uint16Array.of(0x3c00, 0xc100, 0x0001, 0x7bff).buffer);
  expect([...toFloats(bytes, 'F16')]).toEqual([1, -2.5, 2 ** -24, 65504]);
});
