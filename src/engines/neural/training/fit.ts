/** Fits the adapters to the examples, within a limit of time and of passes. */

import { setImmediate } from 'node:timers/promises';
import { counted } from '../../../platform/report-numbers.js';
import type { Reporter } from '../../../platform/reporter.js';
import type { Resumable } from '../../../platform/store/checkpoints.js';
import type { Base } from '../base.js';
import type { Trained } from '../files.js';
import { onDevice } from '../network/matrices.js';
import type { RuntimeOptions } from '../onnx/session.js';
import { type AdamState, adamStep, startAdam } from './adam.js';
import { BATCH_TOKENS, batchesOf, batchTokensFor } from './examples.js';
import { type Example, TrainingStep } from './step.js';

export const RANK = 32;
/** For a batch of the full size. A smaller one is noisier, and gets less. */
const LEARNING_RATE = 0.003;
const WARM_UP_STEPS = 20;
/** With more passes, the network learns the memory by heart. */
const MAX_PASSES = 5;
/** The shares of the training after which the dev set judges the network. */
const EVALUATIONS = [0, 0.4, 0.7, 1];
const MAX_DEV_BATCHES = 8;
const SECONDS_BETWEEN_SAVES = 15;

export interface FitOptions extends RuntimeOptions {
  examples: Example[];
  dev: Example[];
  shortlist: Int32Array;
  seconds: number;
  saved: Resumable<FitState>;
  reporter: Reporter;
}

export interface FitState {
  parameters: Float32Array[];
  adam: AdamState;
  seconds: number;
  evaluations: number;
  /** The parameters that have done best on the dev set. */
  best?: { accuracy: number; parameters: Float32Array[] };
}

/** The share of the dev set's tokens that the network would have chosen. */
function accuracyOn(step: TrainingStep, dev: Example[]): number {
  let [correct, tokens] = [0, 0];
  for (const batch of batchesOf(dev, 0).slice(0, MAX_DEV_BATCHES)) {
    const result = step.run(batch);
    [correct, tokens] = [correct + result.correct, tokens + result.tokens];
  }
  return correct / tokens;
}

export async function fitNetwork(base: Base, options: FitOptions): Promise<Required<Trained>> {
  const { examples, dev, shortlist, seconds, saved, reporter } = options;
  const step = await TrainingStep.of(base, { ...onDevice(options), rank: RANK, shortlist });
  const { parameters } = step;
  const load = (values: Float32Array[]): void => {
    for (const [at, each] of values.entries()) parameters[at].set(each);
  };
  const earlier = saved.read();
  if (earlier) {
    reporter.info(`Going on from step ${earlier.adam.steps} of the interrupted run`);
    load(earlier.parameters);
  }
  const state: FitState = { adam: startAdam(parameters), seconds: 0, evaluations: 0, ...earlier, parameters };
  const tokens = batchTokensFor(examples);
  const batches = Array.from({ length: MAX_PASSES }, (_, pass) => batchesOf(examples, pass, tokens)).flat();
  const rate = LEARNING_RATE * Math.sqrt(tokens / BATCH_TOKENS);
  const started = performance.now() / 1000 - state.seconds;
  for (let lastSaved = state.seconds; ; await setImmediate()) {
    state.seconds = performance.now() / 1000 - started;
    const done = Math.min(1, Math.max(state.adam.steps / batches.length, state.seconds / seconds));
    reporter.progress('Training the network', done, 1);
    if (dev.length > 0 && done >= EVALUATIONS[state.evaluations]) {
      state.evaluations = EVALUATIONS.filter((share) => share <= done).length;
      const accuracy = accuracyOn(step, dev);
      reporter.info(
        `Step ${state.adam.steps}: the network predicts ${(100 * accuracy).toFixed(1)}% of the dev set's tokens`,
      );
      if (accuracy >= (state.best?.accuracy ?? 0))
        state.best = { accuracy, parameters: parameters.map((each) => each.slice()) };
    }
    if (done === 1 || state.adam.steps === WARM_UP_STEPS || state.seconds - lastSaved >= SECONDS_BETWEEN_SAVES) {
      saved.write(state);
      lastSaved = state.seconds;
    }
    if (done === 1) break;
    const share = Math.min((state.adam.steps + 1) / WARM_UP_STEPS, 1 - done);
    adamStep(parameters, step.run(batches[state.adam.steps]).gradients, state.adam, rate * share);
  }
  step.close();
  if (state.best) load(state.best.parameters);
  const seen = batches.slice(0, state.adam.steps).reduce((sum, { length }) => sum + length, 0);
  reporter.info(
    `The network saw ${counted(examples.length, 'sentence')} ${(seen / examples.length).toFixed(1)} times, in ${state.seconds.toFixed(0)} s`,
  );
  return { adapter: step.adapter, shortlist };
}
