// The trained word aligner: an alignment model over stems, and its training within a memory budget.

import { sum } from '../../../platform/collections/sums.js';
import type { Vocabularies } from '../../../platform/collections/vocabulary.js';
import { DataError } from '../../../platform/errors.js';
import type { WorkerPool } from '../../../platform/parallel/pool.js';
import type { Reporter } from '../../../platform/reporter.js';
import { type Bitext, mapWords } from '../../../text/packed-text.js';
import { withoutMark } from '../../../text/word-parts/compounds.js';
import { type AlignmentModel, trainAlignmentModel } from '../alignment-model.js';
import { Blocks } from '../blocks.js';
import { EmDriver } from '../em.js';
import { firstLexicon, type Spellings } from '../first-lexicon.js';
import { roundAsSaved } from '../lexicon-files.js';
import { planRefinement } from '../refinement/passes.js';
import { learnStems, spellingKeys, stemIds } from '../stems.js';

export interface WordAligner {
  /** By side, the stems and frequent whole words that the model is trained on. */
  stems: Vocabularies;
  model: AlignmentModel;
  /** How often each stem occurred, by side. A pair's score is measured against these. */
  counts: [Int32Array, Int32Array];
  /** Whether it reads the word part `datei⁀` as a form of `datei`. Only format 3 can hold one that does. */
  knowsParts: boolean;
}

export function inStems(blocks: Blocks, words: Vocabularies, stems: Vocabularies): Blocks {
  const ids = words.map((side, at) => stemIds(side, stems[at]));
  return blocks.map(({ source, target }) => ({ source: mapWords(source, ids[0]), target: mapWords(target, ids[1]) }));
}

const MEGABYTE = 2 ** 20;

/** As many threads as `memory` has room for. Each needs counts of its own; the links are the same with any number. */
function affordableThreads(tokens: number, slots: number, reserved: number, memory: number): number {
  const shared = reserved + 120 * MEGABYTE + 28 * tokens + 28 * slots;
  const eachThread = 60 * MEGABYTE + 16 * slots;
  const threads = Math.floor((memory - shared) / eachThread);
  if (threads >= 1) return threads;
  const needed = Math.ceil((shared + eachThread) / MEGABYTE);
  throw new DataError(
    `aligning this corpus needs about ${needed} MB; raise --memory to ${needed}M, or use fewer pairs`,
  );
}

/** `memory` is a budget in bytes, and `maxPasses` a limit to the refinement. */
export async function trainWordAligner(
  text: Bitext | Blocks,
  vocabularies: Vocabularies,
  pool: WorkerPool,
  reporter: Reporter,
  memory: number = Number.POSITIVE_INFINITY,
  maxPasses?: number,
): Promise<WordAligner> {
  const blocks = Blocks.of(text, pool);
  const counts = blocks.countWords(vocabularies.map(({ size }) => size));
  const stems: Vocabularies = [learnStems(counts[0], vocabularies[0]), learnStems(counts[1], vocabularies[1])];
  const stemmed = inStems(blocks, vocabularies, stems);
  const tokensInMemory = Math.min(sum(blocks.tokens), pool.blockTokens);
  const spellings: Spellings = [spellingKeys(stems[0]), spellingKeys(stems[1])];
  const { passes, bytes } = planRefinement(blocks.cells, maxPasses);
  await pool.limit(affordableThreads(tokensInMemory, 0, bytes, memory));
  const lexicon = await firstLexicon(stemmed, spellings, pool);
  await pool.limit(affordableThreads(tokensInMemory, lexicon.pairs.targets.length, bytes, memory));
  const model = await trainAlignmentModel(new EmDriver(stemmed, pool, reporter), lexicon, spellings);
  if (passes > 0) {
    const { refineModel } = await import('../refinement/refine.js');
    refineModel(model, { bitext: blocks.whole(), stemmed: stemmed.whole(), vocabularies }, passes, reporter);
  }
  roundAsSaved(model.lexicon);
  return {
    stems,
    model,
    counts: stemmed.countWords(stems.map(({ size }) => size)),
    knowsParts: vocabularies.some(({ words }) => words.some((word) => word !== withoutMark(word))),
  };
}
