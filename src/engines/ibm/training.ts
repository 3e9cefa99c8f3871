/** Trains the ibm engine: the word aligner, then the fertility model from its links. */

import { sharedInt32 } from '../../platform/collections/shared.js';
import { learnReorderingLimit } from '../../statistical/decoder/reordering-limit.js';
import { writeLanguageModel } from '../../statistical/language-model/estimation.js';
import { HMM, improveAlignmentModel, MODEL_1, NULL_WORD } from '../../statistical/translation-model/alignment-model.js';
import { Blocks } from '../../statistical/translation-model/blocks.js';
import { EmDriver } from '../../statistical/translation-model/em.js';
import { saveFertilityModel } from '../../statistical/translation-model/fertility/files.js';
import { trainFertilityModel } from '../../statistical/translation-model/fertility/training.js';
import {
  estimateDistributions,
  saveDistributions,
} from '../../statistical/translation-model/fertility/word-distributions.js';
import { uniformLexicon } from '../../statistical/translation-model/lexicon.js';
import { alignPairs } from '../../statistical/translation-model/links/align-pairs.js';
import { forEachLink } from '../../statistical/translation-model/links/aligned-shard.js';
import type { WordAligner } from '../../statistical/translation-model/links/word-aligner.js';
import { inStems } from '../../statistical/translation-model/links/word-aligner.js';
import { findLinkedPairs } from '../../statistical/translation-model/word-pairs.js';
import type { Bitext, Sentences } from '../../text/packed-text.js';
import { countWords, sentenceCount } from '../../text/packed-text.js';
import { writeAligner } from '../words/aligning.js';
import type { Trainer, TrainingJob } from '../words/word-engine.js';
import { learnInsertions } from './insertion-learning.js';
import { saveInsertions } from './insertions.js';
import { NULL_SHARE_SHAPE } from './null-shares.js';

/** The target position most likely to have produced each source token. Changes `aligner`. */
async function findOrigins(
  aligner: WordAligner,
  { bitext, vocabularies, pool, reporter }: TrainingJob,
): Promise<Int32Array> {
  // Agreement favours one-to-one links. On their own, the models learn that "not" produces "ne" as well as "pas".
  const driver = new EmDriver(inStems(Blocks.of(bitext, pool), vocabularies, aligner.stems), pool, reporter);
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

export const trainer: Trainer = {
  async train(job) {
    const { bitext, targetText, vocabularies, writer, pool, reporter } = job;
    const [source, target] = vocabularies;
    const { distortion = 'relative' } = job;
    const languageModel = writeLanguageModel(writer, targetText, target.size, job.languageModel);
    const aligner = await writeAligner(job);
    const origins = await job.stage('links', () => findOrigins(aligner, job));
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
      origins,
    };
  },
};

export function estimateNullShares({ words }: Sentences, origins: Int32Array, vocabularySize: number): Float32Array {
  const counts = new Float64Array(2 * vocabularySize);
  for (let at = 0; at < words.length; at++) counts[2 * words[at] + (origins[at] === NULL_WORD ? 0 : 1)]++;
  return estimateDistributions(NULL_SHARE_SHAPE, counts);
}
