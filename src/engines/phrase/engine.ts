/** Phrase-based translation, on the links of the word aligner. */

import { IntList } from '../../collections/int-list.js';
import { sharedInt32 } from '../../collections/shared.js';
import { learnReorderingLimit, readReorderingLimit } from '../../decoder/reordering-limit.js';
import { writeLanguageModel } from '../../language-model/train.js';
import type { ModelReader } from '../../store/model-reader.js';
import { sentenceCount } from '../../text/packed-text.js';
import { FIRST_WORD } from '../../text/vocabulary.js';
import { alignPairs } from '../../translation-model/links/align-pairs.js';
import { forEachLink } from '../../translation-model/links/aligned-shard.js';
import { saveWordAligner } from '../../translation-model/links/aligner-files.js';
import { trainWordAligner } from '../../translation-model/links/word-aligner.js';
import { describeByPairings } from '../../translation-model/word-description.js';
import type { Engine, TrainingJob } from '../engine.js';
import { createForcedPhraseDecoder, createPhraseDecoder, phraseLimits } from './decoder.js';
import { extractPhraseRows, savePhraseRows } from './files.js';
import { type LinkedCorpus, linkCorpus, type Units } from './linked-corpus.js';
import { PHRASE_FEATURES, type PhraseTables } from './options.js';
import { loadSequenceModels, writeSequenceModels } from './sequence-models.js';
import { loadPhraseTable } from './table.js';
import { phrasePairings } from './words.js';

const INITIAL_WEIGHTS: Record<(typeof PHRASE_FEATURES)[number], number> = {
  languageModel: 1,
  classModel: 0.5,
  bilingualModel: 0.45,
  direct: 0.8,
  inverse: 1.2,
  lexicalDirect: 0.2,
  lexicalInverse: 0.6,
  count: 0.1,
  seenOnce: -1.2,
  seenTwice: -0.3,
  coherence: 0.4,
  phrases: 0.1,
  length: 2,
  dropped: 0,
  inserted: 0.3,
  monotoneBefore: 0.5,
  swapBefore: 0.5,
  jumpBefore: 0.7,
  monotoneAfter: 0.5,
  swapAfter: 0.1,
  jumpAfter: 0.4,
  distance: 0.3,
};

/** Measured on dev sets, this halves the table and costs no BLEU. */
const RARE_LENGTHS = { composed: 1, other: 3 };
/** From this order up, the language model leaves out the n-grams seen once. */
const PRUNED_ORDER = 4;

async function alignCorpus({ bitext, vocabularies, writer, pool, reporter }: TrainingJob): Promise<LinkedCorpus> {
  const aligner = await trainWordAligner(bitext, vocabularies, pool, reporter);
  saveWordAligner(writer, aligner);
  const [sources, targets] = [new IntList(), new IntList()];
  for await (const shard of alignPairs(aligner, bitext, vocabularies, 'grow-diag-final-and', pool)) {
    forEachLink(shard, (pair, source, target) => {
      sources.push(bitext.source.offsets[pair] + source);
      targets.push(bitext.target.offsets[pair] + target);
    });
  }
  return linkCorpus(bitext, sources.view(), targets.view());
}

/** The source position of each target token's best link, or -1. */
function bestPositions({ source, target }: LinkedCorpus): Int32Array {
  const positions = target.best.slice();
  for (let pair = 0; pair < sentenceCount(source); pair++) {
    for (let at = target.offsets[pair]; at < target.offsets[pair + 1]; at++)
      if (positions[at] >= 0) positions[at] -= source.offsets[pair];
  }
  return positions;
}

function findCopyUnits(reader: ModelReader, units: Units): Int32Array {
  const [source, target] = [reader.vocabulary('source'), reader.vocabulary('target')];
  const copyUnits = sharedInt32(target.size);
  for (let unit = FIRST_WORD; unit < units.target.length; unit++) {
    if (target.word(units.target[unit]) === source.word(units.source[unit])) copyUnits[units.target[unit]] = unit;
  }
  return copyUnits;
}

export const phraseEngine: Engine<PhraseTables & { reordering: number }> = {
  formatVersion: 1,
  takes: ['languageModel'],
  weights: Object.fromEntries(
    PHRASE_FEATURES.map((name) => [name, { plain: INITIAL_WEIGHTS[name], initial: INITIAL_WEIGHTS[name] }]),
  ),
  defaultBeam: 20,
  describeWord: (reader, side, word) => describeByPairings(reader, side, word, phrasePairings(reader, side, word)),

  async train(job) {
    const { bitext, targetText, vocabularies, settings, writer, pool, reporter } = job;
    const [source, target] = vocabularies;
    const corpus = await alignCorpus(job);
    const rows = await extractPhraseRows(corpus, vocabularies, RARE_LENGTHS, pool, reporter);
    reporter.info(`Kept ${rows.pairs.count.length} phrase pairs`);
    savePhraseRows(writer, rows, source.size, corpus.units.target.length);
    await writeSequenceModels(writer, corpus, targetText, vocabularies, pool);
    const { order = 5, smoothing = 'kneser-ney' } = settings;
    const languageModel = writeLanguageModel(
      writer,
      targetText,
      target.size,
      { ...settings, order, smoothing },
      PRUNED_ORDER,
    );
    const links = bestPositions(corpus);
    return { settings: { ...languageModel, reordering: learnReorderingLimit(bitext.target, links) }, links };
  },

  load(reader) {
    const sequences = loadSequenceModels(reader);
    const { units } = sequences;
    return {
      ...sequences,
      phrases: loadPhraseTable(reader, sequences),
      copyUnits: findCopyUnits(reader, units),
      reordering: readReorderingLimit(reader),
    };
  },

  createDecoder: (tables, weights, beam) => createPhraseDecoder(tables, weights, phraseLimits(beam, tables.reordering)),

  createForcedDecoder: (tables, weights, beam) =>
    createForcedPhraseDecoder(tables, weights, phraseLimits(beam, tables.reordering)),
};
