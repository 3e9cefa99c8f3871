/** Trains the two networks, each on one thread, so that they are the same with any number of threads. */

import { seededRandom } from '../../../platform/collections/random.js';
import { sharedFloat32 } from '../../../platform/collections/shared.js';
import { sum } from '../../../platform/collections/sums.js';
import type { Task } from '../../../platform/parallel/pool.js';
import type { TrainingJob } from '../../words/word-engine.js';
import { Backpropagation, EXAMPLE } from './backpropagation.js';
import type { LinkedText } from './examples.js';
import { Examples, invertLinks, wordRows } from './examples.js';
import { saveContextModel } from './files.js';
import type { Network, Shape } from './network.js';
import { CENTRE, HIDDEN, INPUT, layoutOf, MOVE, MOVE_ROW, TOP } from './network.js';

const BATCH = 128;
/** Learning rates: Adam's for the dense layers, and AdaGrad's for the word rows. All decay linearly to 0. */
const [DENSE_RATE, INPUT_RATE, OUTPUT_RATE] = [0.002, 0.2, 0.05];
const ADAGRAD_START = 0.02;
const NEGLIGIBLE_ERROR = 0.003;
/** The share of context words that are reduced to their endings, so that the network copes with rare words. */
const WORD_DROPOUT = 0.03;

/** The number of epochs. A small corpus needs more, and can afford them. */
const passesOver = (tokens: number): number => Math.max(3, Math.min(5, 2e6 / tokens));

interface Job {
  text: LinkedText;
  rows: Pick<Shape, 'given' | 'written'>;
  /** Where to keep the share that is done. */
  progress: Float32Array;
}

function initialize({ floats: { values }, layout }: Backpropagation, random: () => number): void {
  const fill = (from: number, to: number, deviation: number): void => {
    for (let at = from; at < to; at++) values[at] = Math.sqrt(12) * deviation * (random() - 0.5);
  };
  fill(layout.first, layout.second, Math.sqrt(2 / INPUT));
  fill(layout.second, layout.moveInputs, Math.sqrt(2 / HIDDEN));
  fill(layout.moveInputs, layout.moveOutputs, 0.03);
}

function trainNetwork({ text, rows, progress }: Job, onProgress?: () => void): Network {
  const examples = new Examples(text);
  const { tokens } = examples;
  const shape = { ...rows, choices: examples.choices(rows.given.own.length) };
  const layout = layoutOf(shape);
  const squares = new Float32Array(layout.size / MOVE_ROW).fill(ADAGRAD_START);
  let left = 1;
  const network = new Backpropagation(
    shape,
    BATCH,
    (row, slope, scale, length, squaredNorm) => {
      squares[row / MOVE_ROW] += (scale * scale * squaredNorm) / length;
      const rate = length === TOP ? OUTPUT_RATE : INPUT_RATE;
      add(row, row, slope, (-rate * left * scale) / Math.sqrt(squares[row / MOVE_ROW]), length);
    },
    NEGLIGIBLE_ERROR,
  );
  const { floats } = network;
  const { add, adam } = floats.kernels;
  const [means, denseSquares] = [floats.allocate(layout.moveInputs), floats.allocate(layout.moveInputs)];
  const random = seededRandom(1);
  initialize(network, random);
  const batch = new Int32Array(BATCH * EXAMPLE);
  const steps = Math.ceil((passesOver(tokens.length) * tokens.length) / BATCH);

  for (let step = 1, next = 0; step <= steps; step++) {
    for (let at = 0; at < batch.length; at += EXAMPLE, next = (next + 1) % tokens.length) {
      // Shuffles as it goes.
      const other = next + Math.floor(random() * (tokens.length - next));
      [tokens[next], tokens[other]] = [tokens[other], tokens[next]];
      examples.write(tokens[next], batch, at);
      for (let slot = 0; slot < MOVE; slot++)
        if (slot !== CENTRE && random() < WORD_DROPOUT) batch[at + slot] = ~batch[at + slot];
    }
    left = 1 - (step - 1) / steps;
    network.run(batch);
    adam(
      layout.first,
      network.denseGradient,
      means,
      denseSquares,
      (DENSE_RATE * left * Math.sqrt(1 - 0.999 ** step)) / (1 - 0.9 ** step),
      layout.moveInputs,
    );
    progress[0] = step / steps;
    onProgress?.();
  }
  return { ...shape, weights: floats.values.slice(0, layout.size) };
}

export const networkTask: Task<(() => void) | undefined, Job, Network> = {
  module: import.meta.url,
  name: 'networkTask',
  start: (onProgress) => (job) => trainNetwork(job, onProgress),
};

/** `links` has the source position of each target token's best link, or -1. */
export async function writeContextModel(
  { bitext, vocabularies, writer, pool, stage, reporter }: TrainingJob,
  links: Int32Array,
): Promise<void> {
  const forward = { given: bitext.source, written: bitext.target, links };
  const [source, target] = [wordRows(bitext.source, vocabularies[0]), wordRows(bitext.target, vocabularies[1])];
  const jobs = [
    { text: forward, rows: { given: source, written: target }, progress: sharedFloat32(1) },
    { text: invertLinks(forward), rows: { given: target, written: source }, progress: sharedFloat32(1) },
  ];
  const report = (): void =>
    reporter.progress('Context model', sum(jobs.map(({ progress }) => progress[0])), jobs.length);
  const timer = setInterval(report, 200);
  const train = (): Promise<Network[]> => pool.map(networkTask, pool.threads === 1 ? report : undefined, jobs);
  const [ahead, inverse] = await stage('networks', train).finally(() => clearInterval(timer));
  report();
  saveContextModel(writer, { forward: ahead, inverse });
}
