import { type EvaluateOptions, Measurement } from './measurement.js';
import type { MetricName } from './metrics/names.js';

export function scoresByLine<Name extends MetricName>(measurement: Measurement): Record<Name, number>[] {
  return measurement.outputs.map((_, line) => measurement.byMetric((statistics) => statistics.sentenceScore(line)));
}

/** The scores of each output on its own. Takes the arguments of `evaluate`. */
export function sentenceScores<Name extends MetricName = MetricName>(
  outputs: readonly string[],
  references: readonly string[],
  options: EvaluateOptions<Name> = {},
): Record<Name, number>[] {
  return scoresByLine(new Measurement(outputs, references, options));
}
