import { z } from 'zod';
import { ENGINE_NAMES, type EngineName } from '../engines/names.js';
import { UsageError } from '../errors.js';
import { SMOOTHINGS, type Smoothing } from '../language-model/smoothing-names.js';
import type { DistortionName } from '../translation-model/fertility/model.js';
import { SYMMETRIZATIONS } from '../translation-model/links/symmetrization-names.js';
import { MAX_PAIR_LENGTH } from '../translation-model/possible-links.js';

export interface ModelSettings {
  /** `ibm` by default. */
  engine?: EngineName;
  /** Of the language model; by default 5 for the phrase engine, 4 for the transducer, else 3. */
  order?: number;
  /** Of the language model; by default `jelinek-mercer`, or `kneser-ney` for any engine but ibm. */
  smoothing?: Smoothing;
  /** Of the ibm engine; `relative` by default. */
  distortion?: DistortionName;
  /** Keep only this many of the most frequent words. Unlimited by default. */
  sourceVocabulary?: number;
  targetVocabulary?: number;
  /** Pairs with more tokens on a side are skipped; 100 by default. */
  maxLength?: number;
}

const positive = z.int().min(1).optional();

const optionsSchema = z.object({
  engine: z.enum(ENGINE_NAMES).optional(),
  order: z.int().min(1).max(6).optional(),
  smoothing: z.enum(SMOOTHINGS).optional(),
  distortion: z.enum(['absolute', 'relative']).optional(),
  sourceVocabulary: positive,
  targetVocabulary: positive,
  maxLength: z.int().min(1).max(MAX_PAIR_LENGTH).optional(),
  symmetrize: z.enum(SYMMETRIZATIONS).optional(),
  labelColumn: z.union([z.string(), z.int()]).optional(),
  memory: positive,
  threads: positive,
  beam: positive,
  latticeWeight: z.number().positive().optional(),
  count: positive,
});

/** Checks the options of any library call, since a JavaScript caller has no types to do it. */
export function checkOptions(options: object): void {
  const [issue] = optionsSchema.safeParse(options).error?.issues ?? [];
  if (issue !== undefined) throw new UsageError(`${issue.path.join('.')}: ${issue.message}`);
}
