// Opens a model folder as a predictor.

import { defaultThreads } from '../../platform/files/machine.js';
import { ModelReader } from '../../platform/store/model-reader.js';
import { createMessageTranslator, loadEngines } from '../../translator/create.js';
import { CorrectionStore } from '../../translator/learning/correction-store.js';
import { loadDecoderSetup } from '../../translator/setup.js';
import { loadPredictionModel } from './model-files.js';
import type { Predictor } from './text-predictor.js';
import { createPredictor } from './text-predictor.js';
import { TranslationCompleters } from './translation-completers.js';

/** Opens a prediction model or a translation model. */
export async function loadPredictor(folder: string): Promise<Predictor> {
  const reader = ModelReader.open(folder);
  if (reader.manifest.kind !== 'translation') return createPredictor(loadPredictionModel(reader));
  reader.verify();
  const setup = { ...(await loadDecoderSetup(reader)), corrections: new CorrectionStore(reader).corrections };
  const engines = await loadEngines(setup, defaultThreads());
  return new TranslationCompleters(engines.words, setup, createMessageTranslator(engines, setup)).predictor();
}
