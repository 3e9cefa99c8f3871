/** What `smt eval` hands to the parts that add to the report on a single output, and what they hand back. */

import type { Evaluation } from '../../evaluation/evaluate.js';
import type { Input, ReadOptions } from '../../files/input.js';

export interface EvalContext {
  outputs: string[];
  /** By reference file, then by line. */
  references: string[][];
  /** By line. */
  alternates?: string[][];
  /** The lines of `--source`. */
  sources?: string[];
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
}
