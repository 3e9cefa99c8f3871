// The options of `train`, and their checks.

import { z } from 'zod';
import type { CorpusOptions } from '../corpus/pairs.js';
import { ENGINE_NAMES, type EngineName } from '../engines/names.js';
import type { ClusterOptions } from '../platform/cluster/options.js';
import type { Input } from '../platform/files/input.js';
import { positive } from '../platform/options.js';
import { ESTIMATION_CHECKS } from '../statistical/language-model/estimation.js';
import type { Smoothing } from '../statistical/language-model/smoothing-names.js';
import { CORPUS_CHECKS } from '../statistical/translation-model/corpus-options.js';
import type { DistortionName } from '../statistical/translation-model/fertility/model.js';

export interface ModelSettings {
  /** `ibm` by default, or `neural` if there is a `base`. */
  engine?: EngineName;
  /** The neural engine's pretrained network: a name on the Hugging Face hub, or a folder. */
  base?: string;
  /** The longest that the network trains; 10 by default. */
  minutes?: number;
  /** The language model's order; by default 5 for the phrase engine, 4 for the transducer, else 3. */
  order?: number;
  /** The language model's smoothing; by default `jelinek-mercer`, or `kneser-ney` for any engine but ibm. */
  smoothing?: Smoothing;
  /** The ibm engine's distortion model; `relative` by default. */
  distortion?: DistortionName;
  /** For the phrase engine: add the context model, which translates better and trains longer. */
  context?: boolean;
  /** Keep only this many of the most frequent words. Unlimited by default. */
  sourceVocabulary?: number;
  targetVocabulary?: number;
  /** Pairs with more tokens on a side are skipped; 100 by default. */
  maxLength?: number;
}

export const SETTING_CHECKS = {
  ...CORPUS_CHECKS,
  ...ESTIMATION_CHECKS,
  engine: z.enum(ENGINE_NAMES).optional(),
  distortion: z.enum(['absolute', 'relative']).optional(),
  base: z.string().min(1).optional(),
  minutes: z.number().positive().optional(),
  context: z.boolean().optional(),
  memory: positive,
  sourceVocabulary: positive,
  targetVocabulary: positive,
  labelColumn: z.union([z.string(), z.int()]).optional(),
};

export interface TrainOptions extends CorpusOptions, ModelSettings, ClusterOptions {
  /** The folder to save to. A model already there is replaced once the new one is whole. */
  model: string;
  /** Target-only text for the language model. */
  lmText?: Input[];
  /** An ARPA file to use as the language model, instead of estimating one. */
  lm?: Input;
  /** For the example engine: the column of a table that has each pair's labels, by number from 1 or by heading. */
  labelColumn?: string | number;
  /** Bilingual files to tune on, read like `files`. With no dev set, a slice of the corpus is held out. */
  dev?: Input[];
  /** Line-aligned pairs to tune on. */
  devSource?: Input;
  devTarget?: Input;
  /** `false` skips tuning, and keeps the paper's plain product of probabilities. */
  tune?: boolean;
  /** `false` keeps the text of the pairs out of the model, which then has no translation memory. */
  recall?: boolean;
  /** A memory limit in bytes; the machine's or the container's by default. It does not change the model. */
  memory?: number;
  /** What a network runs on, such as `cuda`; `cpu` by default. */
  device?: string;
  /** All cores by default. The model is the same with any number. */
  threads?: number;
}
