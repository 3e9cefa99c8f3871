/** Compares systems by paired bootstrap resampling (Koehn 2004): all are scored on the same redrawn test sets. */
import { seededRandom } from '../platform/collections/random.js';
import { UsageError } from '../platform/errors.js';
import { type ByMetric, type Evaluation, summarize } from './evaluate.js';
import { type EvaluateOptions, Measurement } from './measurement.js';
import type { MetricName } from './metrics/names.js';

const RESAMPLES = 1000;
/** The resamples left out at each end of a 95% interval. */
const TAIL = RESAMPLES / 40;

export interface CompareOptions<Name extends MetricName = MetricName> extends EvaluateOptions<Name> {
  /** Fixes the resamples: a whole number from 0 to 2^32 - 1. Default: 1. */
  seed?: number;
}

export type ComparedSystem<Name extends MetricName = MetricName> = Evaluation<Name> & {
  /** 95% confidence intervals. */
  intervals: ByMetric<Name, [low: number, high: number]>;
  /** The p-value of each difference from the first system. The first system has none. */
  pValues?: ByMetric<Name, number>;
};

export interface SystemComparison<Name extends MetricName = MetricName> {
  resamples: number;
  seed: number;
  systems: ComparedSystem<Name>[];
}

/** Each metric's score on each resample. The same seed draws the same sentences, which pairs the systems. */
function resample(measurement: Measurement, seed: number): Record<MetricName, Float64Array> {
  const scores = measurement.byMetric(() => new Float64Array(RESAMPLES));
  const random = seededRandom(seed);
  const draws = new Uint32Array(measurement.outputs.length);
  for (let sample = 0; sample < RESAMPLES; sample++) {
    draws.fill(0);
    for (let i = 0; i < draws.length; i++) draws[Math.floor(random() * draws.length)]++;
    for (const [name, statistics] of measurement.statistics) scores[name][sample] = statistics.score(draws);
  }
  return scores;
}

function interval(scores: Float64Array): [number, number] {
  const sorted = scores.slice().sort();
  return [sorted[TAIL], sorted[RESAMPLES - 1 - TAIL]];
}

/** A two-sided p-value. Centring the resampled differences on 0 shows what equally good systems would give. */
function pValue(scores: Float64Array, baselineScores: Float64Array, observed: number): number {
  const differences = scores.map((score, sample) => score - baselineScores[sample]);
  const mean = differences.reduce((sum, difference) => sum + difference) / RESAMPLES;
  const asLarge = differences.filter((difference) => Math.abs(difference - mean) >= Math.abs(observed));
  return (asLarge.length + 1) / (RESAMPLES + 1);
}

/** Scores several systems' outputs for one text, and tests each against the first. */
export function compareSystems<Name extends MetricName = MetricName>(
  systems: readonly (readonly string[])[],
  references: readonly string[],
  options: CompareOptions<Name> = {},
): SystemComparison<Name> {
  const { seed = 1 } = options;
  if (seed !== seed >>> 0) throw new UsageError(`seed can't be ${seed}; use a whole number from 0 to ${2 ** 32 - 1}`);
  const measurements = systems.map((outputs) => new Measurement(outputs, references, options));
  const samples = measurements.map((measurement) => resample(measurement, seed));
  const scores = measurements.map((measurement) => measurement.byMetric((statistics) => statistics.score()));
  const compared = measurements.map((measurement, system): ComparedSystem<Name> => {
    const intervals = measurement.byMetric<Name, [number, number]>((_, name) => interval(samples[system][name]));
    const result = { ...summarize<Name>(measurement), intervals };
    if (system === 0) return result;
    const pValues = measurement.byMetric<Name, number>((_, name) =>
      pValue(samples[system][name], samples[0][name], scores[system][name] - scores[0][name]),
    );
    return { ...result, pValues };
  });
  return { resamples: RESAMPLES, seed, systems: compared };
}
