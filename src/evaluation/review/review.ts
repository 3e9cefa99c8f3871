/** Applies people's judgements to scored translations, and writes the review sheet and the HTML report. */

import { type Input, inputName, type ReadOptions } from '../../platform/files/input.js';
import { writeOutputFiles } from '../../platform/files/output-file.js';
import { counted } from '../../platform/report-numbers.js';
import { toComparison } from '../comparison.js';
import type { Evaluation } from '../evaluate.js';
import { sentenceScores } from '../sentence-scores.js';
import {
  applyJudgements,
  type JudgedSentence,
  type Judgement,
  type JudgementSummary,
  openSentences,
  summarizeJudgements,
} from './judgements.js';
import { type Report, reviewPage } from './page.js';
import { checkSheetIsUntouched, formatSheet, readSheet } from './sheet.js';

export interface ReviewOptions {
  outputs: readonly string[];
  /** By file, then by line. */
  references: readonly (readonly string[])[];
  alternates?: readonly (readonly string[] | undefined)[];
  sources?: readonly string[];
  /** The files that were read, which must not be replaced. */
  inputs: readonly Input[];
  names: { output: string; reference: string };
  evaluation: Evaluation<never>;
  readOptions: ReadOptions;
  /** Filled-in sheets. */
  judgements: Input[];
  /** Where to write the sentences still to judge. */
  sheet?: string;
  /** Where to write the HTML report. */
  page?: string;
  /** Gives each output's origin and warnings, for the report. */
  findMarks?(): Promise<Report['marks']>;
  places?: Report['places'];
}

async function judgeSentences(options: ReviewOptions): Promise<JudgedSentence[]> {
  const { outputs, references, alternates, sources, readOptions } = options;
  const sheets: Judgement[][] = [];
  for (const input of options.judgements) {
    sheets.push((await readSheet(input, readOptions)).map((row) => ({ ...row, file: inputName(input) })));
  }
  const comparisons = outputs.map((output, index) => {
    const [reference, ...further] = references.map((lines) => lines[index]);
    return toComparison(output, reference, [...further, ...(alternates?.[index] ?? [])]);
  });
  const { sentences, unused } = applyJudgements(comparisons, sources, sheets.flat());
  if (unused.length > 0) {
    readOptions.reporter?.warn(
      `${unused[0].file}: line ${unused[0].line} matches no sentence (${counted(unused.length, 'judgement')} unused); ` +
        'either it is about another output, or its text was edited or not saved as UTF-8',
    );
  }
  return sentences;
}

export async function review(options: ReviewOptions): Promise<JudgementSummary> {
  const { outputs, references, sources, names, evaluation, judgements, sheet, page, places } = options;
  const sentences = await judgeSentences(options);
  const summary = summarizeJudgements(sentences);
  const open = openSentences(sentences);

  if (sheet !== undefined) await checkSheetIsUntouched(sheet);
  const paths = [sheet, page].filter((path) => path !== undefined);
  await writeOutputFiles(paths, [...options.inputs, ...judgements], async (files) => {
    if (sheet !== undefined) {
      const rows = open.map((sentence) => ({ ...sentence, category: '', correction: sentence.correction ?? '' }));
      files[0].write(formatSheet(sheet, rows, sources !== undefined));
    }
    if (page !== undefined) {
      const scores = sentenceScores(outputs, references[0], {
        furtherReferences: references.slice(1),
        metrics: ['bleu', 'chrf', 'ter'],
      });
      const judged = judgements.length > 0 ? summary : undefined;
      const marks = await options.findMarks?.();
      files[files.length - 1].write(reviewPage({ names, evaluation, sentences, scores, judged, marks, places }));
    }
  });

  const { reporter } = options.readOptions;
  if (sheet !== undefined) {
    const advice = open.length > 0 ? ' as alternate, different, wrong or ungrammatical' : '';
    reporter?.info(`${sheet}: ${counted(open.length, 'sentence')} to judge${advice}`);
  }
  if (page !== undefined) reporter?.info(`${page}: report on ${counted(sentences.length, 'sentence')}`);
  return summary;
}
