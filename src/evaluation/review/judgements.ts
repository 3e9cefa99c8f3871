/** The five categories of Brown et al. (1990, Figure 7), and `unjudged`. A person judges what is not accepted. */

import { DataError } from '../../platform/errors.js';
import { insertDeleteDistance } from '../../text/edits/edit-distance.js';
import { type Comparison, normalize, toComparison } from '../comparison.js';
import type { Keystrokes } from '../keystrokes.js';
import type { SheetRow } from './sheet.js';

export const CATEGORIES = ['exact', 'alternate', 'different', 'wrong', 'ungrammatical', 'unjudged'] as const;
export type Category = (typeof CATEGORIES)[number];
const CHOICES: readonly Category[] = ['alternate', 'different', 'wrong', 'ungrammatical'];

/** What a person typed about an output, and where. Blank means not filled in. */
export interface Judgement extends SheetRow {
  file: string;
}

export interface JudgedSentence {
  /** Counted from 1. */
  line: number;
  source?: string;
  reference: string;
  output: string;
  category: Category;
  correction?: string;
  /** What the output is repaired to: the correction, or else the nearest accepted translation. */
  repaired: string;
  keystrokes: number;
}

export interface JudgementSummary extends Record<Category, number> {
  /** Exact, alternate and different sentences, as a percentage of all, the unjudged included. */
  reasonable: number;
  /** The sentences that have a correction, and the keystrokes to reach those alone. */
  corrections: { sentences: number; keystrokes: number };
  /** Over all sentences. */
  keystrokes: Keystrokes;
}

const keyOf = ({ reference, output }: { reference: string; output: string }): string => `${reference}\n${output}`;

export function checked(typed: Judgement): Judgement {
  const { output, reference } = toComparison(typed.output, typed.reference, []);
  const category = normalize(typed.category).toLowerCase();
  const isValid = category === 'exact' ? output === reference : ['', ...CHOICES].includes(category);
  if (!isValid) {
    const cause =
      category === 'exact'
        ? 'exact is only for an output equal to its reference'
        : `${JSON.stringify(typed.category)} is not a category`;
    throw new DataError(`${typed.file}: line ${typed.line}: ${cause}; write ${CHOICES.join(', ')} or nothing`);
  }
  const source = normalize(typed.source ?? '') || undefined;
  return { ...typed, source, reference, output, category, correction: normalize(typed.correction) };
}

/** The one value that the judgements of a sentence give a field, if any does. */
function agreed(judgements: Judgement[], field: 'category' | 'correction'): string | undefined {
  const [first, ...others] = judgements.filter((judgement) => judgement[field] !== '');
  const rival = others.find((other) => other[field] !== first[field]);
  if (rival === undefined) return first?.[field];
  const bothHaveSources = first.source !== undefined && rival.source !== undefined;
  const remedy = bothHaveSources && first.source !== rival.source ? 'tell them apart with --source' : 'make them agree';
  throw new DataError(
    `${rival.file}: line ${rival.line}: the ${field} is "${rival[field]}", but line ${first.line} of ${first.file} ` +
      `has "${first[field]}" for the same output and reference; ${remedy}`,
  );
}

function judge({ output, reference, alternates }: Comparison, judgements: Judgement[]): Omit<JudgedSentence, 'line'> {
  const accepted = [reference, ...alternates];
  if (accepted.includes(output)) {
    const category = output === reference ? 'exact' : 'alternate';
    return { output, reference, category, repaired: output, keystrokes: 0 };
  }
  const category = (agreed(judgements, 'category') ?? 'unjudged') as Category;
  const correction = agreed(judgements, 'correction');
  const goals = correction !== undefined ? [correction] : category === 'alternate' ? [output] : accepted;
  const distances = goals.map((goal) => insertDeleteDistance(output, goal));
  const keystrokes = Math.min(...distances);
  return { output, reference, category, correction, repaired: goals[distances.indexOf(keystrokes)], keystrokes };
}

/**
 * Categorizes each sentence. A judgement applies wherever its output and reference recur, unless both it and the
 * sentence have a source and those differ. `unused` are the filled-in judgements that apply nowhere.
 */
export function applyJudgements(
  comparisons: readonly Comparison[],
  sources: readonly string[] | undefined,
  typed: readonly Judgement[],
): { sentences: JudgedSentence[]; unused: Judgement[] } {
  const unused = new Set(typed.map(checked).filter(({ category, correction }) => category + correction !== ''));
  const byText = new Map<string, Judgement[]>();
  for (const judgement of unused) byText.set(keyOf(judgement), [...(byText.get(keyOf(judgement)) ?? []), judgement]);

  const sentences = comparisons.map((comparison, index): JudgedSentence => {
    const source = sources && normalize(sources[index]);
    const judgements = (byText.get(keyOf(comparison)) ?? []).filter(
      (judgement) => source === undefined || (judgement.source ?? source) === source,
    );
    for (const judgement of judgements) unused.delete(judgement);
    return { line: index + 1, source, ...judge(comparison, judgements) };
  });
  return { sentences, unused: [...unused] };
}

/** The unjudged sentences, each text once. */
export function openSentences(sentences: readonly JudgedSentence[]): JudgedSentence[] {
  const byText = new Map<string, JudgedSentence>();
  for (const sentence of sentences) {
    const key = `${sentence.source}\n${keyOf(sentence)}`;
    if (sentence.category === 'unjudged' && !byText.has(key)) byText.set(key, sentence);
  }
  return [...byText.values()];
}

export function summarizeJudgements(sentences: readonly JudgedSentence[]): JudgementSummary {
  const counts = { exact: 0, alternate: 0, different: 0, wrong: 0, ungrammatical: 0, unjudged: 0 };
  const corrections = { sentences: 0, keystrokes: 0 };
  const total: Keystrokes = { repair: 0, fromScratch: 0 };
  for (const { category, correction, keystrokes, reference } of sentences) {
    counts[category]++;
    total.repair += keystrokes;
    total.fromScratch += [...reference].length;
    if (correction === undefined) continue;
    corrections.sentences++;
    corrections.keystrokes += keystrokes;
  }
  const reasonable = (100 * (counts.exact + counts.alternate + counts.different)) / Math.max(sentences.length, 1);
  return { ...counts, reasonable, corrections, keystrokes: total };
}
