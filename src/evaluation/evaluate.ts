/** Scores translations. Each metric is a vector of statistics per sentence, summed, then turned into its figure. */

import { CATEGORY_STATISTICS, type Categories, categoriesFromStatistics, categoryStatistics } from './categories.js';
import { toComparison } from './comparison.js';
import { KEYSTROKE_STATISTICS, type Keystrokes, keystrokeStatistics, keystrokesFromStatistics } from './keystrokes.js';
import { type EvaluateOptions, Measurement } from './measurement.js';
import { BLEU_ORDER, lacksLongestNgrams } from './metrics/bleu.js';
import type { MetricName } from './metrics/names.js';

export type { EvaluateOptions };

/** A value for each metric in `Name`, and perhaps for others. */
export type ByMetric<Name extends MetricName, Value> = Record<Name, Value> & Partial<Record<MetricName, Value>>;

/** Each metric's corpus score is a percentage under its own key. `Name` lists those that are sure to be there. */
export type Evaluation<Name extends MetricName = MetricName> = Categories &
  ByMetric<Name, number> & {
    sentences: number;
    keystrokes: Keystrokes;
    /** The settings behind each score, in sacreBLEU's notation. */
    signatures: ByMetric<Name, string>;
    /** What a reader needs to know to make sense of the scores. Usually empty. */
    notes: string[];
  };

function addTo(sums: Float64Array, statistics: number[]): void {
  for (let i = 0; i < sums.length; i++) sums[i] += statistics[i];
}

function explain({ statistics }: Measurement): string[] {
  const bleuSums = statistics.get('bleu')?.sum();
  if (bleuSums === undefined || !lacksLongestNgrams(bleuSums)) return [];
  return [`BLEU is 0 because it needs runs of ${BLEU_ORDER} tokens, and every output sentence is shorter than that.`];
}

export function summarize<Name extends MetricName>(measurement: Measurement): Evaluation<Name> {
  const { outputs, referencesByLine, referenceCount, alternates } = measurement;
  const categorySums = new Float64Array(CATEGORY_STATISTICS);
  const keystrokeSums = new Float64Array(KEYSTROKE_STATISTICS);
  outputs.forEach((output, line) => {
    const [reference, ...others] = referencesByLine[line];
    const comparison = toComparison(output, reference, [...others, ...(alternates[line] ?? [])]);
    addTo(categorySums, categoryStatistics(comparison));
    addTo(keystrokeSums, keystrokeStatistics(comparison));
  });
  return {
    sentences: outputs.length,
    ...categoriesFromStatistics(categorySums),
    keystrokes: keystrokesFromStatistics(keystrokeSums),
    ...measurement.byMetric<Name, number>((statistics) => statistics.score()),
    signatures: measurement.byMetric<Name, string>(({ metric }) => `nrefs:${referenceCount}|${metric.signature}`),
    notes: explain(measurement),
  };
}

/** Compares each output with the reference at the same index. Both are ordinary, untokenized text. */
export function evaluate<Name extends MetricName = MetricName>(
  outputs: readonly string[],
  references: readonly string[],
  options: EvaluateOptions<Name> = {},
): Evaluation<Name> {
  return summarize(new Measurement(outputs, references, options));
}
