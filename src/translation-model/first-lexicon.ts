/**
 * Model 1's starting values. With nothing learned yet, a link's count is its weight by position alone, so the counts
 * can be gathered one source word at a time in a dense array, and weak pairs dropped before a table ever holds them.
 */
import { IntList } from '../collections/int-list.js';
import { sharedFloat32 } from '../collections/shared.js';
import type { Task, WorkerPool } from '../parallel/pool.js';
import { type Bitext, countWords } from '../text/packed-text.js';
import { type Lexicon, reestimateLexicon, SOURCE, TARGET } from './lexicon.js';
import { cutIntoRanges, indexOccurrences, joinRows, type Occurrences, type WordRange } from './occurrences.js';
import { nearDiagonal } from './possible-links.js';

/** A pair is kept if it has this share of the count of either word. */
const MIN_SHARE = 1e-3;
/** How many times a count weighs when the words are spelled alike. */
const ALIKE_FACTOR = 10;
const OCCURRENCES_PER_CHUNK = 50_000;

/** For each word, a number shared by words spelled alike, or 0; by side. */
export type Spellings = [Int32Array, Int32Array];

interface Context {
  bitext: Bitext;
  spellings: Spellings;
  occurrences: Occurrences;
  targetCounts: Int32Array;
}

interface Rows {
  sizes: Int32Array;
  targets: Int32Array;
  counts: Float32Array;
}

export const firstCountsTask: Task<Context, WordRange, Rows> = {
  module: import.meta.url,
  name: 'firstCountsTask',
  start({ bitext: { source, target }, spellings, occurrences, targetCounts }) {
    const totals = new Float32Array(targetCounts.length);
    const met = new Int32Array(targetCounts.length + 1);
    const gather = (word: number): number => {
      const { words, offsets } = target;
      let size = 0;
      for (let index = occurrences.starts[word]; index < occurrences.starts[word + 1]; index++) {
        const token = occurrences.items[index];
        const pair = occurrences.pairOf[token];
        const height = source.offsets[pair + 1] - source.offsets[pair];
        const end = offsets[pair + 1];
        const step = 1 / (end - offsets[pair]);
        const scale = 2 / (height + end - offsets[pair]);
        let offset = step / 2 - (token - source.offsets[pair] + 0.5) / height;
        for (let at = offsets[pair]; at < end; at++, offset += step) {
          const other = words[at];
          met[size] = other;
          size += +(totals[other] === 0);
          totals[other] += scale * nearDiagonal(offset);
        }
      }
      return size;
    };
    return ([from, to]) => {
      const sizes = new Int32Array(to - from);
      const targets = new IntList();
      const counts: number[] = [];
      for (let word = from; word < to; word++) {
        const count = occurrences.starts[word + 1] - occurrences.starts[word];
        const size = gather(word);
        const spelling = spellings[SOURCE][word];
        const start = targets.length;
        for (let at = 0; at < size; at++) {
          const other = met[at];
          if (spelling !== 0 && spelling === spellings[TARGET][other]) totals[other] *= ALIKE_FACTOR;
          if (totals[other] >= MIN_SHARE * Math.min(count, targetCounts[other])) targets.push(other);
        }
        for (const other of targets.values.subarray(start, targets.length).sort()) counts.push(totals[other]);
        sizes[word - from] = targets.length - start;
        for (let at = 0; at < size; at++) totals[met[at]] = 0;
      }
      return { sizes, targets: targets.view().slice(), counts: new Float32Array(counts) };
    };
  },
};

export async function firstLexicon(bitext: Bitext, spellings: Spellings, pool: WorkerPool): Promise<Lexicon> {
  const { source, target } = bitext;
  const [sourceSize, targetSize] = spellings.map(({ length }) => length);
  const occurrences = indexOccurrences(source, sourceSize);
  const wordCounts = [countWords(source, sourceSize), countWords(target, targetSize)];
  const chunks = cutIntoRanges(occurrences, OCCURRENCES_PER_CHUNK);
  const context = { bitext, spellings, occurrences, targetCounts: wordCounts[TARGET] };
  const parts = await pool.map(firstCountsTask, context, chunks);
  const { pairs, firstSlots } = joinRows(chunks, parts, sourceSize, targetSize);
  const probability = sharedFloat32(2 * pairs.targets.length);
  for (const [index, part] of parts.entries()) {
    const first = firstSlots[index];
    for (let at = 0; at < 2 * part.counts.length; at++) probability[2 * first + at] = part.counts[at >> 1];
  }
  const fromNull: Lexicon['fromNull'] = [sharedFloat32(sourceSize), sharedFloat32(targetSize)];
  const lexicon = { pairs, probability, fromNull };
  const [sourceFromNull, targetFromNull] = wordCounts.map((counts) => Float64Array.from(counts));
  reestimateLexicon(lexicon, { links: probability, sourceFromNull, targetFromNull }, 0);
  return lexicon;
}
