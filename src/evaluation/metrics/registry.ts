/** Every metric in one shape: a vector of statistics per sentence, and a score from any sum of such vectors. */
import { UsageError } from '../../platform/errors.js';
import { ACCURACY_STATISTICS, accuracyFromStatistics, accuracyStatistics } from './accuracy.js';
import { BLEU_STATISTICS, bleuFromStatistics, bleuStatistics, sentenceBleu } from './bleu.js';
import { CHARACTER_ORDER, chrfFromStatistics, chrfStatistics, chrfStatisticsSize } from './chrf.js';
import {
  ACCURACY_UNITS,
  type AccuracyUnit,
  METRIC_NAMES,
  type MetricName,
  SCORING_TOKENIZERS,
  type ScoringTokenizer,
} from './names.js';
import { splitAtSpaces } from './spaces.js';
import { editRate, TER_STATISTICS, terStatistics } from './ter.js';
import { TOKENIZERS } from './tokenizers.js';

export interface MetricOptions<Name extends MetricName = MetricName> {
  /** The metrics to compute. Default: all. */
  metrics?: readonly Name[];
  /** How BLEU and the accuracies find words. Default: `13a`. */
  tokenize?: ScoringTokenizer;
  /** Ignore case in BLEU, chrF and the accuracies. TER always does. */
  lowercase?: boolean;
  /** What the accuracies count. Default: `words`. */
  accuracyBy?: AccuracyUnit;
}

export interface Metric {
  /** The length of one sentence's statistics. */
  size: number;
  /** The settings in sacreBLEU's notation, without the number of references. */
  signature: string;
  statistics(output: string, references: string[]): number[];
  score(sums: ArrayLike<number>): number;
  /** The score of a single sentence, where that is defined differently. */
  sentenceScore?(statistics: ArrayLike<number>): number;
}

function checkChoice(option: string, value: string, choices: readonly string[]): void {
  if (!choices.includes(value)) throw new UsageError(`${option} can't be "${value}"; use ${choices.join(', ')}`);
}

/** Prepares the output and its references alike. */
function preparing<Text>(
  prepare: (sentence: string) => Text,
  statistics: (output: Text, references: Text[]) => number[],
): Metric['statistics'] {
  return (output, references) => statistics(prepare(output), references.map(prepare));
}

/** The chosen metrics, in the order of reports. */
export function createMetrics(options: MetricOptions): Map<MetricName, Metric> {
  const { metrics = METRIC_NAMES, tokenize = '13a', lowercase = false, accuracyBy = 'words' } = options;
  for (const name of metrics) checkChoice('metrics', name, METRIC_NAMES);
  checkChoice('tokenize', tokenize, SCORING_TOKENIZERS);
  checkChoice('accuracyBy', accuracyBy, ACCURACY_UNITS);
  const casing = lowercase ? 'case:lc' : 'case:mixed';
  const fold = (sentence: string): string => (lowercase ? sentence.toLowerCase() : sentence);
  const accuracyTokenizer = accuracyBy === 'characters' ? 'char' : tokenize;

  const chrf = (wordOrder: number): Metric => ({
    size: chrfStatisticsSize(wordOrder),
    signature: `${casing}|eff:yes|nc:${CHARACTER_ORDER}|nw:${wordOrder}|space:no`,
    statistics: preparing(fold, (output, references) => chrfStatistics(output, references, wordOrder)),
    score: chrfFromStatistics,
  });
  const accuracy = (transposes: boolean): Metric => ({
    size: ACCURACY_STATISTICS,
    signature: `${casing}|tok:${accuracyTokenizer}`,
    statistics: preparing(
      (sentence) => TOKENIZERS[accuracyTokenizer](fold(sentence)),
      (output, references) => accuracyStatistics(output, references, transposes),
    ),
    score: accuracyFromStatistics,
  });
  const all: Record<MetricName, Metric> = {
    bleu: {
      size: BLEU_STATISTICS,
      signature: `${casing}|eff:no|tok:${tokenize}|smooth:exp`,
      statistics: preparing((sentence) => TOKENIZERS[tokenize](fold(sentence)), bleuStatistics),
      score: bleuFromStatistics,
      sentenceScore: sentenceBleu,
    },
    chrf: chrf(0),
    chrfPlusPlus: chrf(2),
    ter: {
      size: TER_STATISTICS,
      signature: 'case:lc|tok:tercom|norm:no|punct:yes|asian:no',
      statistics: preparing((sentence) => splitAtSpaces(sentence.toLowerCase()), terStatistics),
      score: editRate,
    },
    simpleAccuracy: accuracy(false),
    translationAccuracy: accuracy(true),
  };
  return new Map(METRIC_NAMES.filter((name) => metrics.includes(name)).map((name) => [name, all[name]]));
}
