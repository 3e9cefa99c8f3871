/** Trains the phrase engine: links, phrases and the n-gram models. */

import { IntList } from '../../collections/int-list.js';
import { learnReorderingLimit } from '../../decoder/reordering-limit.js';
import { writeLanguageModel } from '../../language-model/estimation.js';
import type { Bitext } from '../../text/packed-text.js';
import { sentenceCount } from '../../text/packed-text.js';
import { PLACEHOLDER, tokenKinds } from '../../text/token-kinds.js';
import { alignPairs } from '../../translation-model/links/align-pairs.js';
import { forEachLink } from '../../translation-model/links/aligned-shard.js';
import { saveWordAligner } from '../../translation-model/links/aligner-files.js';
import { trainWordAligner } from '../../translation-model/links/word-aligner.js';
import type { Trainer, TrainingJob } from '../engine.js';
import { writeContextModel } from './context/training.js';
import { MAX_PHRASE_LENGTH, savePhraseRows } from './files.js';
import { saveAlignedText } from './guidance/files.js';
import type { LinkedCorpus } from './linked-corpus.js';
import { linkCorpus } from './linked-corpus.js';
import { writeSequenceModels } from './sequence-training.js';
import { extractPhraseRows } from './table-training.js';

/** Measured on dev sets, this halves the table and costs no BLEU. */
const RARE_LENGTHS = { composed: 1, other: 3 };
const ALL_LENGTHS = { composed: MAX_PHRASE_LENGTH, other: MAX_PHRASE_LENGTH };
/** From this order up, the language model leaves out the n-grams seen once. */
const PRUNED_ORDER = 4;

/**
 * A small corpus keeps all that it has seen once, and its pairs for near matches. In a larger one, those add less than
 * they cost in size and speed.
 */
const isSmall = ({ source }: Bitext): boolean => source.words.length <= 1_000_000;

async function alignCorpus({
  bitext,
  copies,
  written,
  vocabularies,
  writer,
  pool,
  reporter,
}: TrainingJob): Promise<LinkedCorpus> {
  const aligner = await trainWordAligner(bitext, vocabularies, pool, reporter);
  saveWordAligner(writer, aligner);
  const [sources, targets] = [new IntList(), new IntList()];
  const [sourceKinds, targetKinds] = vocabularies.map(tokenKinds);
  for await (const shard of alignPairs(aligner, bitext, vocabularies, 'grow-diag-final-and', pool)) {
    forEachLink(shard, (pair, source, target) => {
      const [from, to] = [bitext.source.offsets[pair] + source, bitext.target.offsets[pair] + target];
      // The aligner can't tell two placeholders of a class apart, but their spellings can.
      if (
        sourceKinds[bitext.source.words[from]] === PLACEHOLDER ||
        targetKinds[bitext.target.words[to]] === PLACEHOLDER
      )
        return;
      sources.push(from);
      targets.push(to);
    });
  }
  for (let pair = 0; pair < sentenceCount(bitext.source); pair++) {
    for (let at = bitext.target.offsets[pair]; at < bitext.target.offsets[pair + 1]; at++) {
      if (copies[at] < 0) continue;
      sources.push(bitext.source.offsets[pair] + copies[at]);
      targets.push(at);
    }
  }
  if (written && isSmall(bitext)) saveAlignedText(writer, bitext, sources.view(), targets.view());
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

export const trainer: Trainer = {
  async train(job) {
    const { bitext, targetText, vocabularies, writer, pool, reporter } = job;
    const [source, target] = vocabularies;
    const corpus = await alignCorpus(job);
    const rows = await extractPhraseRows(
      corpus,
      vocabularies,
      isSmall(bitext) ? ALL_LENGTHS : RARE_LENGTHS,
      pool,
      reporter,
    );
    reporter.info(`Kept ${rows.pairs.count.length} phrase pairs`);
    savePhraseRows(writer, rows, source.size, corpus.units.target.length);
    await writeSequenceModels(writer, corpus, targetText, vocabularies, pool, !isSmall(bitext));
    const { order = 5, smoothing = 'kneser-ney' } = job.languageModel;
    const languageModel = writeLanguageModel(
      writer,
      targetText,
      target.size,
      { ...job.languageModel, order, smoothing },
      isSmall(bitext) ? undefined : PRUNED_ORDER,
    );
    const links = bestPositions(corpus);
    if (job.context) await writeContextModel(job, links);
    return {
      settings: {
        ...(job.context && { context: true }),
        ...languageModel,
        reordering: learnReorderingLimit(bitext.target, links),
      },
      links,
    };
  },
};
