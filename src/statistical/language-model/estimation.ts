/** Estimates a model with the smoothing asked for, and saves it. */

import { z } from 'zod';
import { inBackground } from '../../platform/parallel/background.js';
import type { Task } from '../../platform/parallel/pool.js';
import type { Manifest } from '../../platform/store/manifest.js';
import type { ModelWriter } from '../../platform/store/model-writer.js';
import type { Sentences } from '../../text/packed-text.js';
import { estimateJelinekMercer } from './jelinek-mercer.js';
import type { Pruning } from './kneser-ney.js';
import { estimateKneserNey } from './kneser-ney.js';
import type { NgramTable } from './language-model.js';
import type { Smoothing } from './smoothing-names.js';
import { SMOOTHINGS } from './smoothing-names.js';
import { saveLanguageModel } from './table-files.js';

export interface Estimation {
  /** 3 by default. */
  order?: number;
  /** `jelinek-mercer` by default. */
  smoothing?: Smoothing;
}

export const ESTIMATION_CHECKS = { order: z.int().min(1).max(6).optional(), smoothing: z.enum(SMOOTHINGS).optional() };

export interface LanguageModelSettings extends Estimation {
  /** A model over the target vocabulary, to save instead of estimating one. */
  imported?: { table: NgramTable; order: number };
}

export const IMPORTED = 'imported';
export function estimate(
  text: Sentences,
  vocabularySize: number,
  { order = 3, smoothing = 'jelinek-mercer' }: Estimation,
  pruning?: Pruning,
): { table: NgramTable; settings: Manifest['settings'] } {
  const estimator = smoothing === 'kneser-ney' ? estimateKneserNey : estimateJelinekMercer;
  return { table: estimator(text, vocabularySize, order, pruning), settings: { order, smoothing } };
}

/** Saves an engine's model, and returns the settings that it was given. */
export function writeLanguageModel(
  writer: ModelWriter,
  text: Sentences,
  vocabularySize: number,
  { imported, ...estimation }: LanguageModelSettings,
): Manifest['settings'] {
  const { table, settings } = imported
    ? { table: imported.table, settings: { order: imported.order, smoothing: IMPORTED } }
    : estimate(text, vocabularySize, estimation);
  saveLanguageModel(writer, table, vocabularySize);
  return settings;
}

export const estimationTask: Task<null, Parameters<typeof estimate>, ReturnType<typeof estimate>> = {
  module: import.meta.url,
  name: 'estimationTask',
  start: () => (input) => estimate(...input),
};

/** Like `writeLanguageModel`, in the background, and with `pruning` for Kneser-Ney. The function that it returns saves the model. */
export function startLanguageModel(
  writer: ModelWriter,
  text: Sentences,
  vocabularySize: number,
  model: LanguageModelSettings,
  threads: number,
  pruning?: Pruning,
): () => Promise<Manifest['settings']> {
  if (model.imported) return async () => writeLanguageModel(writer, text, vocabularySize, model);
  const estimated = inBackground(estimationTask, [text, vocabularySize, model, pruning], threads, text.words.length);
  return async () => {
    const { table, settings } = await estimated();
    saveLanguageModel(writer, table, vocabularySize);
    return settings;
  };
}
