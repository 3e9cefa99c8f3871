/** The files of the examples: their text as written, and their words and links. */

import { z } from 'zod';
import { IntList } from '../../collections/int-list.js';
import { accumulate, sharedInt32 } from '../../collections/shared.js';
import type { ModelReader } from '../../store/model-reader.js';
import type { ModelWriter } from '../../store/model-writer.js';
import { type IntegerColumn, integer } from '../../store/table.js';
import { type Bitext, sentenceCount, sentenceLength } from '../../text/packed-text.js';
import type { Vocabularies } from '../../text/vocabulary.js';
import type { Example, StoredPair } from './collection.js';

export interface Examples extends Bitext {
  /** By target token; see `TargetToken`. */
  origins: Int32Array;
  linked: Int32Array;
}

const [LENGTHS_FILE, SOURCE_FILE, TARGET_FILE] = ['example-lengths', 'example-source', 'example-target'];
const PAIRS_PER_FILE = 50_000;
const memoryFile = (first: number): string => `memory-${first / PAIRS_PER_FILE + 1}`;
const pairsSchema = z.array(z.object({ source: z.string(), target: z.string(), count: z.int().nonnegative() }));

const LENGTHS_LAYOUT = { source: integer(), target: integer() };
const targetLayout = (words: number): Record<'word' | 'origin' | 'linked', IntegerColumn> => ({
  word: integer(words),
  origin: integer(),
  linked: integer(2),
});

export function saveExamples(writer: ModelWriter, examples: Iterable<Example>, [source, target]: Vocabularies): void {
  const [sourceLengths, targetLengths, sourceWords, words, origins, linked] = Array.from(
    { length: 6 },
    () => new IntList(),
  );
  const texts: StoredPair[] = [];
  for (const example of examples) {
    texts.push(example.text);
    sourceLengths.push(example.source.length);
    targetLengths.push(example.target.length);
    for (const word of example.source) sourceWords.push(word);
    for (const { word, origin, isLinked } of example.target) {
      words.push(word);
      origins.push(origin);
      linked.push(+isLinked);
    }
  }
  for (let first = 0; first < texts.length; first += PAIRS_PER_FILE)
    writer.document(memoryFile(first), texts.slice(first, first + PAIRS_PER_FILE));
  writer.table(LENGTHS_FILE, LENGTHS_LAYOUT, { source: sourceLengths.view(), target: targetLengths.view() });
  writer.table(SOURCE_FILE, { word: integer(source.size) }, { word: sourceWords.view() });
  writer.table(TARGET_FILE, targetLayout(target.size), {
    word: words.view(),
    origin: origins.view(),
    linked: linked.view(),
  });
}

export function loadExamples(reader: ModelReader): Examples {
  const lengths = reader.table(LENGTHS_FILE, LENGTHS_LAYOUT);
  const sourceTokens = reader.table(SOURCE_FILE, { word: integer(reader.vocabulary('source').size) });
  const { word, origin, linked } = reader.table(TARGET_FILE, targetLayout(reader.vocabulary('target').size));
  const [source, target] = [
    [sourceTokens.word, lengths.source],
    [word, lengths.target],
  ].map(([words, sizes]) => {
    const offsets = sharedInt32(sizes.length + 1);
    offsets.set(sizes, 1);
    if (accumulate(offsets)[sizes.length] !== words.length)
      throw reader.invalid(LENGTHS_FILE, 'the lengths do not add up');
    return { words, offsets };
  });
  for (let example = 0; example < sentenceCount(source); example++) {
    for (let at = target.offsets[example]; at < target.offsets[example + 1]; at++) {
      if (origin[at] >= sentenceLength(source, example))
        throw reader.invalid(TARGET_FILE, `token ${at + 1} has no such origin`);
    }
  }
  return { source, target, origins: origin, linked };
}

export function loadStoredPairs(reader: ModelReader): StoredPair[] {
  const count = reader.rowCount(LENGTHS_FILE);
  const files = Array.from({ length: Math.ceil(count / PAIRS_PER_FILE) }, (_, at) => memoryFile(at * PAIRS_PER_FILE));
  const pairs = files.flatMap((file) => reader.document(file, pairsSchema));
  if (pairs.length !== count) throw reader.invalid(memoryFile(0), `${pairs.length} pairs for ${count} examples`);
  return pairs;
}
