/** `smt eval --model`: whether the search or the model is to blame for each miss. */

import type { Command } from 'commander';
import { UsageError } from '../../platform/errors.js';
import { formatCount, formatShare } from '../../platform/report-numbers.js';
import type { Diagnosis, UnknownWords } from '../../translator/diagnosis/diagnosis.js';
import type { Verdict } from '../../translator/diagnosis/verdicts.js';
import { withThreadsFlag } from '../flags.js';
import { formatTable } from '../terminal.js';
import type { EvalAddition, EvalContext } from './context.js';

export interface DiagnosisFlags {
  model?: string;
  threads?: number;
}

const MISSES: Record<Exclude<Verdict, 'correct'>, [label: string, meaning: string]> = {
  casingOrSpacing: ['Casing or spacing', 'the words are right'],
  searchError: ['Search error', 'the model prefers a reference; try a wider --beam in smt decode'],
  modelError: ['Model error', 'the model can produce a reference, but prefers the output'],
  outOfReach: ['Out of reach', 'the model can produce no reference, at any beam'],
  foreignOutput: ['Foreign output', 'the model can produce a reference, but not the output'],
};

function unknownRow(side: string, { unknown, words }: UnknownWords): string[] {
  return [`Unknown ${side} words`, formatCount(unknown), formatShare(unknown, words), `of ${formatCount(words)}`];
}

function formatDiagnosis({ counts, unknownWords, lines }: Diagnosis): string {
  const misses = lines.length - counts.correct;
  const causes = Object.entries(MISSES).flatMap(([verdict, [label, meaning]]) => {
    const count = counts[verdict as Verdict];
    const isShown = verdict === 'foreignOutput' ? count > 0 : misses > 0;
    return isShown ? [[`  ${label}`, formatCount(count), formatShare(count, misses), meaning]] : [];
  });
  return formatTable([
    ['Misses', formatCount(misses)],
    ...causes,
    unknownRow('source', unknownWords.source),
    unknownRow('reference', unknownWords.reference),
  ]);
}

function describeMismatch({ lines }: Diagnosis, output: string, model: string): string | undefined {
  const differing = lines.filter(({ decoded }) => decoded !== undefined);
  if (differing.length === 0) return undefined;
  const foreign = differing.filter(({ outputScore }) => outputScore === null).length;
  const cause =
    foreign === 0
      ? 'the output is scored as given, which is right if it was made with another --beam'
      : `the model cannot produce ${formatCount(foreign)} of them at all, so check --model and --source`;
  return (
    `${output}: differs from what ${model} produces in ${formatCount(differing.length)} of ` +
    `${formatCount(lines.length)} lines, first at line ${differing[0].line}; ${cause}`
  );
}

export function withDiagnosisFlags(command: Command): Command {
  return withThreadsFlag(
    command.option('--model <folder>', 'the model that made the output: tell search errors from model errors'),
  );
}

export async function runDiagnosis(context: EvalContext, flags: DiagnosisFlags): Promise<EvalAddition | undefined> {
  if (flags.model === undefined) return undefined;
  const { outputs, references, alternates, sources, names, readOptions } = context;
  if (sources === undefined) throw new UsageError('--model needs the text that was translated; name it with --source');
  const { diagnose } = await import('../../translator/diagnosis/diagnosis.js');
  const cases = outputs.map((output, at) => ({
    source: sources[at],
    output,
    references: [...references.map((lines) => lines[at]), ...(alternates?.[at] ?? [])],
  }));
  const diagnosis = await diagnose(flags.model, cases, { threads: flags.threads, reporter: readOptions.reporter });
  const mismatch = describeMismatch(diagnosis, names.output, flags.model);
  if (mismatch !== undefined) readOptions.reporter?.warn(mismatch);
  return { json: { diagnosis }, text: formatDiagnosis(diagnosis), marks: diagnosis.lines };
}
