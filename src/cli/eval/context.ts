/** What `smt eval` hands to the parts that add to the report on a single output, and what they hand back. */

import type { Evaluation } from '../../evaluation/evaluate.js';
import type { Marks } from '../../formats/draft-marks.js';
import type { Input, ReadOptions } from '../../platform/files/input.js';

export interface EvalContext {
  outputs: string[];
  /** By reference file, then by line. */
  references: string[][];
  /** By line. */
  alternates?: string[][];
  /** The lines of `--source`, or the sources that the output's file holds. */
  sources?: string[];
  /** By line, the origin and warnings that the output's file holds. */
  marks?: Partial<Marks>[];
  /** Where each string of a document is in its file. */
  places?: string[];
  /** Every file read, so that none is overwritten. */
  inputs: Input[];
  names: { output: string; reference: string };
  evaluation: Evaluation;
  readOptions: ReadOptions;
}

export interface EvalAddition {
  /** Keys to add to the object that `--json` prints. */
  json: Record<string, unknown>;
  /** Paragraphs to add to the report. */
  text: string;
  /** The origins and warnings, for an output whose file has none. */
  marks?: EvalContext['marks'];
}
