/** The system of Brown et al. 1990. */

import { sharedInt32 } from '../../collections/shared.js';
import { learnReorderingLimit, readReorderingLimit } from '../../decoder/reordering-limit.js';
import { LanguageModel, type LanguageModelIndex } from '../../language-model/language-model.js';
import { readLanguageModel } from '../../language-model/table-files.js';
import { writeLanguageModel } from '../../language-model/train.js';
import { type Bitext, countWords, sentenceCount } from '../../text/packed-text.js';
import { tokenKinds } from '../../text/token-kinds.js';
import { HMM, improveAlignmentModel, MODEL_1, NULL_WORD } from '../../translation-model/alignment-model.js';
import { EmDriver } from '../../translation-model/em.js';
import { trainFertilityModel } from '../../translation-model/fertility/training.js';
import { loadDistributions, saveDistributions } from '../../translation-model/fertility/word-distributions.js';
import { uniformLexicon } from '../../translation-model/lexicon.js';
import { loadFertilityModel, saveFertilityModel } from '../../translation-model/lexicon-files.js';
import { alignPairs } from '../../translation-model/links/align-pairs.js';
import { forEachLink } from '../../translation-model/links/aligned-shard.js';
import { saveWordAligner } from '../../translation-model/links/aligner-files.js';
import { stemBitext, trainWordAligner, type WordAligner } from '../../translation-model/links/word-aligner.js';
import { findLinkedPairs } from '../../translation-model/word-pairs.js';
import type { Engine, TrainingJob, Weight } from '../engine.js';
import { createForcedIbmDecoder, createIbmDecoder, ibmLimits } from './decoder.js';
import { learnInsertions, loadInsertions, saveInsertions } from './insertions.js';
import { estimateNullShares, NULL_SHARE_SHAPE } from './null-shares.js';
import type { IBM_FEATURES, IbmTables } from './options.js';
import { describeIbmWord } from './words.js';

const WEIGHTS: Record<(typeof IBM_FEATURES)[number], Weight> = {
  languageModel: { plain: 1, initial: 1 },
  translation: { plain: 1, initial: 1 },
  fertility: { plain: 1, initial: 0.7 },
  distortion: { plain: 1, initial: 0.7 },
  null: { plain: 1, initial: 1 },
  inverseTranslation: { plain: 0, initial: 0.4 },
  length: { plain: 0, initial: 0 },
  insertions: { plain: 0, initial: 0 },
  inverseNull: { plain: 0, initial: 0.6 },
  nullWords: { plain: 0, initial: 0 },
};

/** The target position that likeliest produced each source token. Changes `aligner`. */
async function findOrigins(
  aligner: WordAligner,
  { bitext, vocabularies, pool, reporter }: TrainingJob,
): Promise<Int32Array> {
  // Agreement favours one-to-one links. On their own, the models learn that "not" produces "ne" as well as "pas".
  const driver = new EmDriver(stemBitext(bitext, vocabularies, aligner.stems), pool, reporter);
  for (const iteration of [MODEL_1, HMM]) {
    const parameters = { model: aligner.model, iteration: { ...iteration, agreement: false } };
    const [logLikelihood] = await improveAlignmentModel(driver, parameters);
    driver.reportPerplexity(`${iteration.model} without agreement`, 1, logLikelihood);
  }
  const origins = sharedInt32(bitext.source.words.length).fill(NULL_WORD);
  for await (const shard of alignPairs(aligner, bitext, vocabularies, 'reverse', pool)) {
    forEachLink(shard, (pair, source, target) => {
      origins[bitext.source.offsets[pair] + source] = target;
    });
  }
  return origins;
}

/** Turns each source token's target position into each target token's last source position. */
function invertOrigins({ source, target }: Bitext, origins: Int32Array): Int32Array {
  const links = new Int32Array(target.words.length).fill(-1);
  for (let pair = 0; pair < sentenceCount(source); pair++) {
    for (let at = source.offsets[pair]; at < source.offsets[pair + 1]; at++) {
      if (origins[at] !== NULL_WORD) links[target.offsets[pair] + origins[at]] = at - source.offsets[pair];
    }
  }
  return links;
}

export const ibmEngine: Engine<IbmTables & { languageModel: LanguageModelIndex; reordering: number }> = {
  formatVersion: 1,
  takes: ['languageModel', 'distortion'],
  weights: WEIGHTS,
  defaultBeam: 50,
  describeWord: describeIbmWord,

  async train(job) {
    const { bitext, targetText, vocabularies, settings, writer, pool, reporter } = job;
    const [source, target] = vocabularies;
    const { distortion = 'relative' } = settings;
    const languageModel = writeLanguageModel(writer, targetText, target.size, settings);
    const aligner = await trainWordAligner(bitext, vocabularies, pool, reporter);
    saveWordAligner(writer, aligner);
    const origins = await findOrigins(aligner, job);
    const lexicon = uniformLexicon(findLinkedPairs(bitext, origins, source.size, target.size));
    const trained = await trainFertilityModel(new EmDriver(bitext, pool, reporter), lexicon, origins, distortion);
    const links = invertOrigins(bitext, origins);
    saveFertilityModel(writer, trained, vocabularies, countWords(bitext.target, target.size));
    const nullShares = estimateNullShares(bitext.source, origins, source.size);
    saveDistributions(writer, NULL_SHARE_SHAPE, nullShares, source, () => true);
    saveInsertions(writer, learnInsertions(bitext.target, links), target);
    return {
      settings: { ...languageModel, distortion, reordering: learnReorderingLimit(bitext.target, links) },
      links,
    };
  },

  load: (reader) => ({
    model: loadFertilityModel(reader),
    insertions: loadInsertions(reader, reader.vocabulary('target')),
    nullShares: loadDistributions(reader, NULL_SHARE_SHAPE, reader.vocabulary('source')),
    reordering: readReorderingLimit(reader),
    targetKinds: tokenKinds(reader.vocabulary('target')),
    languageModel: readLanguageModel(reader).index,
  }),

  createDecoder: (tables, weights, beam) =>
    createIbmDecoder(tables, new LanguageModel(tables.languageModel), weights, ibmLimits(beam, tables.reordering)),

  createForcedDecoder: (tables, weights, beam) =>
    createForcedIbmDecoder(
      tables,
      new LanguageModel(tables.languageModel),
      weights,
      ibmLimits(beam, tables.reordering),
    ),
};
