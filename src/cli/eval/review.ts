/** The flags of `smt eval` that bring a person in: the review sheet, its judgements and the HTML report. */
import type { Command } from 'commander';
import { namedOutput, repeatable, toInput } from '../flags.js';
import { formatTable } from '../terminal.js';
import type { EvalAddition, EvalContext } from './context.js';

export interface ReviewFlags {
  review?: string;
  judgements?: string[];
  html?: string;
}

export function withReviewFlags(command: Command): Command {
  return command
    .option('--review <file>', 'write the sentences that a person must judge, as CSV for a spreadsheet', namedOutput)
    .option('--judgements <file>', 'read a filled-in sheet and count the five categories; may be repeated', repeatable)
    .option('--html <file>', "write a web page with the scores, a plot and each sentence's repair", namedOutput);
}

export async function runReview(
  context: EvalContext,
  flags: ReviewFlags,
  findMarks: () => Promise<EvalContext['marks']>,
): Promise<EvalAddition | undefined> {
  const { review: sheet, judgements, html: page } = flags;
  if (sheet === undefined && judgements === undefined && page === undefined) return undefined;
  const [{ review }, { categoryRows, judgedRows }] = await Promise.all([
    import('../../evaluation/review/review.js'),
    import('../../evaluation/review/summary.js'),
  ]);
  const summary = await review({ ...context, judgements: judgements?.map(toInput) ?? [], sheet, page, findMarks });
  if (judgements === undefined) return { json: {}, text: '' };
  return {
    json: { judgements: summary },
    text: [categoryRows(summary), judgedRows(summary)].map(formatTable).join('\n\n'),
  };
}
