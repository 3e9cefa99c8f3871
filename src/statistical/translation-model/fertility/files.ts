/** The files of the fertility model. */

import { z } from 'zod';
import { logarithmsOf } from '../../../platform/collections/logarithms.js';
import type { Vocabularies } from '../../../platform/collections/vocabulary.js';
import type { ModelReader } from '../../../platform/store/model-reader.js';
import type { ModelWriter } from '../../../platform/store/model-writer.js';
import { SOURCE, TARGET } from '../lexicon.js';
import { loadLexicon, saveLexicon, saveNullWords } from '../lexicon-files.js';
import type { FertilityModel } from './model.js';
import { DISTORTION_FORMS, FERTILITY_SHAPE } from './model.js';
import type { TrainedFertilityModel } from './training.js';
import { loadDistributions, saveDistributions } from './word-distributions.js';

const NULL_RATE_FILE = 'null-fertility';

export function saveFertilityModel(
  writer: ModelWriter,
  { model, fertility, distortion }: TrainedFertilityModel,
  vocabularies: Vocabularies,
  targetCounts: Int32Array,
): void {
  saveLexicon(writer, model.lexicon, vocabularies);
  saveNullWords(writer, model.lexicon, vocabularies, SOURCE);
  writer.document(NULL_RATE_FILE, { rate: Number(model.nullRate.toPrecision(6)) });
  saveDistributions(writer, FERTILITY_SHAPE, fertility, vocabularies[TARGET], (id) => targetCounts[id] > 0);
  DISTORTION_FORMS[model.distortionName].save(writer, distortion, vocabularies[TARGET], targetCounts);
}

export function loadFertilityModel(reader: ModelReader): FertilityModel {
  const vocabularies: Vocabularies = [reader.vocabulary('source'), reader.vocabulary('target')];
  const { distortion } = reader.field('settings', z.object({ distortion: z.enum(['absolute', 'relative']) }));
  return {
    lexicon: loadLexicon(reader, vocabularies),
    logFertility: logarithmsOf(loadDistributions(reader, FERTILITY_SHAPE, vocabularies[TARGET])),
    distortionName: distortion,
    logDistortion: logarithmsOf(DISTORTION_FORMS[distortion].load(reader, vocabularies[TARGET])),
    nullRate: reader.document(NULL_RATE_FILE, z.object({ rate: z.number().gt(0).lt(1) })).rate,
  };
}
