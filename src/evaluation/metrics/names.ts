/** The names of the metrics, apart from their code so that the command line can list them without loading it. */

/** From each metric's JSON key to its name in reports, in the order of reports. */
export const METRIC_LABELS = {
  bleu: 'BLEU',
  chrf: 'chrF',
  chrfPlusPlus: 'chrF++',
  ter: 'TER',
  simpleAccuracy: 'Simple accuracy',
  translationAccuracy: 'Translation accuracy',
} as const;

export type MetricName = keyof typeof METRIC_LABELS;
export const METRIC_NAMES = Object.keys(METRIC_LABELS) as MetricName[];

export const SCORING_TOKENIZERS = ['13a', 'intl', 'zh', 'char', 'none'] as const;
export type ScoringTokenizer = (typeof SCORING_TOKENIZERS)[number];

export const ACCURACY_UNITS = ['words', 'characters'] as const;
export type AccuracyUnit = (typeof ACCURACY_UNITS)[number];
