/** Trains the phrase engine: links, phrases and the n-gram models. */

import { IntList } from '../../platform/collections/int-list.js';
import { learnReorderingLimit } from '../../statistical/decoder/reordering-limit.js';
import { startLanguageModel } from '../../statistical/language-model/estimation.js';
import { alignPairs } from '../../statistical/translation-model/links/align-pairs.js';
import { forEachLink } from '../../statistical/translation-model/links/aligned-shard.js';
import type { WordAligner } from '../../statistical/translation-model/links/word-aligner.js';
import { sentenceCount } from '../../text/packed-text.js';
import { PLACEHOLDER, tokenKinds } from '../../text/token-kinds.js';
import { writeAligner } from '../words/aligning.js';
import type { Trainer, TrainingJob } from '../words/word-engine.js';
import { startClassModel } from './class-training.js';
import { writeContextModel } from './context/training.js';
import { savePhraseRows } from './files.js';
import { saveAlignedText } from './guidance/files.js';
import type { LinkedCorpus, Units } from './linked-corpus.js';
import { linkCorpus } from './linked-corpus.js';
import { isSmall, pruningFor, roundLowWeights } from './pruning.js';
import { extractPhraseRows } from './table-training.js';
import { keepUsedUnits } from './used-units.js';

/** Link `n` joins the tokens `sources[n]` and `targets[n]` of the whole corpus. */
async function findLinks(
  aligner: WordAligner,
  { bitext, copies, vocabularies, pool }: TrainingJob,
): Promise<Record<'sources' | 'targets', Int32Array>> {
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
  return { sources: sources.view(), targets: targets.view() };
}

async function alignCorpus(job: TrainingJob): Promise<LinkedCorpus> {
  const { bitext } = job;
  const aligner = await writeAligner(job);
  const { sources, targets } = await job.stage('links', () => findLinks(aligner, job));
  // Free the copies: nothing reads them again, and the next step needs the most memory.
  job.copies = new Int32Array(0);
  await job.pool.release(bitext.source.words.length);
  if (job.recalls && isSmall(bitext)) saveAlignedText(job.writer, bitext, sources, targets);
  return linkCorpus(bitext, sources, targets);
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

/**
 * Extracts and saves the phrases. Returns only what later steps need of the linked corpus, so the rest can be freed.
 */
async function writePhrases(job: TrainingJob): Promise<{ units: Units; links: Int32Array }> {
  const { bitext, vocabularies, writer, pool, reporter } = job;
  const corpus = await alignCorpus(job);
  await pool.release(bitext.source.words.length);
  const rows = await job.stage('phrases', () =>
    extractPhraseRows(corpus, vocabularies, pruningFor(bitext).phrases, pool, reporter, writer.staging),
  );
  reporter.info(`Kept ${rows.pairs.count.length} phrase pairs`);
  roundLowWeights(rows);
  const units = isSmall(bitext) ? corpus.units : keepUsedUnits(corpus.units, rows);
  savePhraseRows(writer, rows, vocabularies[0].size, units.target.length);
  return { units, links: bestPositions(corpus) };
}

export const trainer: Trainer = {
  formatVersion: 4,
  minHeldOut: 200,
  async train(job) {
    const { bitext, targetText, vocabularies, writer, pool } = job;
    const { order = 5, smoothing = 'kneser-ney' } = job.languageModel;
    const settings = { ...job.languageModel, order, smoothing };
    const pruning = pruningFor(bitext);
    const saveClassModel = startClassModel(job, pruning.classes);
    const saveWordModel = startLanguageModel(
      writer,
      targetText,
      vocabularies[1].size,
      settings,
      pool.threads,
      pruning.words,
    );
    const { links, units } = await writePhrases(job);
    await pool.release(bitext.source.words.length);
    await saveClassModel(units);
    await pool.release(bitext.source.words.length);
    const languageModel = await saveWordModel();
    await pool.release(bitext.source.words.length);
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
