/** The text that `smt eval` prints. */

import type { ComparedSystem, SystemComparison } from '../../evaluation/bootstrap.js';
import type { Evaluation } from '../../evaluation/evaluate.js';
import { METRIC_LABELS, METRIC_NAMES, type MetricName } from '../../evaluation/metrics/names.js';
import { formatCount, formatShare } from '../../platform/report-numbers.js';
import { formatTable } from '../terminal.js';

type Scores = Partial<Record<MetricName, number>>;

const SIGNIFICANCE = 0.05;
/** Below this, resampling understates chance. */
const FEW_SENTENCES = 30;

const metricsOf = (scores: Scores): MetricName[] => METRIC_NAMES.filter((name) => name in scores);

/** Rounds an exact half to the even digit, as sacreBLEU does. At two decimals, only odd eighths are such halves. */
function formatScore(score: number = 0): string {
  const isHalf = Math.abs(score * 8) % 2 === 1;
  return (isHalf ? Math.round(score * 50) / 50 : score).toFixed(2);
}

export function formatReport(evaluation: Evaluation<never>): string {
  const { sentences, exact, alternate, keystrokes, signatures, notes } = evaluation;
  const { repair, fromScratch } = keystrokes;
  const difference = formatShare(Math.abs(fromScratch - repair), fromScratch);
  const saving = fromScratch === 0 ? '' : `: ${difference} ${repair <= fromScratch ? 'saved' : 'more'}`;
  const table = formatTable([
    ['Sentences', formatCount(sentences)],
    ['Exact', formatCount(exact), formatShare(exact, sentences)],
    ['Alternate', formatCount(alternate), formatShare(alternate, sentences)],
    ['Keystrokes', formatCount(repair), `to repair, against ${formatCount(fromScratch)} from scratch${saving}`],
    ...metricsOf(evaluation).map((name) => [
      METRIC_LABELS[name],
      formatScore(evaluation[name]),
      signatures[name] ?? '',
    ]),
  ]);
  return [table, ...notes].join('\n\n');
}

/** A tab-separated row of scores for each line, headed by the JSON keys. */
export function formatSentenceScores(lines: Scores[]): string {
  const names = metricsOf(lines[0]);
  const rows = lines.map((scores, index) => [index + 1, ...names.map((name) => formatScore(scores[name]))]);
  return [['line', ...names], ...rows].map((row) => row.join('\t')).join('\n');
}

function comparisonCells(system: ComparedSystem<never>, baseline: Scores, name: MetricName): string[] {
  const cells = [formatScore(system[name]), system.intervals[name]?.map(formatScore).join(' to ') ?? ''];
  const p = system.pValues?.[name];
  if (p === undefined) return cells;
  const difference = (system[name] ?? 0) - (baseline[name] ?? 0);
  const direction = difference > 0 === (name !== 'ter') ? 'better' : 'worse';
  const verdict = p < SIGNIFICANCE ? direction : 'could be chance';
  return [...cells, `${difference > 0 ? '+' : ''}${formatScore(difference)}`, p.toFixed(3), verdict];
}

export function formatComparison(names: string[], { systems, resamples, seed }: SystemComparison<never>): string {
  const [baseline] = systems;
  const metrics = metricsOf(baseline);
  const counts = systems.map(({ sentences, exact, alternate, keystrokes }, index) => [
    names[index],
    ...[sentences, exact, alternate, keystrokes.repair].map(formatCount),
  ]);
  const scores = metrics.flatMap((name) =>
    systems.map((system, index) => [
      index === 0 ? METRIC_LABELS[name] : '',
      names[index],
      ...comparisonCells(system, baseline, name),
    ]),
  );
  return [
    formatTable([['Output', 'Sentences', 'Exact', 'Alternate', 'Keystrokes'], ...counts]),
    formatTable([['Metric', 'Output', 'Score', '95% interval', 'Difference', 'p'], ...scores]),
    `Paired bootstrap against ${names[0]}: ${formatCount(resamples)} resamples, seed ${seed}. ` +
      `Better and worse mean p < ${SIGNIFICANCE}.`,
    formatTable(metrics.map((name) => [METRIC_LABELS[name], baseline.signatures[name] ?? ''])),
    ...(baseline.sentences < FEW_SENTENCES
      ? [`With under ${FEW_SENTENCES} sentences, the intervals and p are too small to trust.`]
      : []),
    ...systems.flatMap(({ notes }, index) => notes.map((note) => `${names[index]}: ${note}`)),
  ].join('\n\n');
}
