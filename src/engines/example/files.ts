/** The files of the examples: their words and links. Their text is the memory's, entry for entry. */

import type { MemoryEntry } from '../../memory/entries.js';
import { IntList } from '../../platform/collections/int-list.js';
import { accumulate, sharedInt32 } from '../../platform/collections/shared.js';
import type { Vocabularies } from '../../platform/collections/vocabulary.js';
import type { ModelReader } from '../../platform/store/model-reader.js';
import type { ModelWriter } from '../../platform/store/model-writer.js';
import { type IntegerColumn, integer } from '../../platform/store/table.js';
import type { Link } from '../../text/link.js';
import { type Bitext, sentenceCount, sentenceLength } from '../../text/packed-text.js';
import type { Example } from './collection.js';

export interface Examples extends Bitext {
  /** By target token; see `TargetToken`. */
  origins: Int32Array;
  linked: Int32Array;
}

const [LENGTHS_FILE, SOURCE_FILE, TARGET_FILE] = ['example-lengths', 'example-source', 'example-target'];
const LENGTHS_LAYOUT = { source: integer(), target: integer() };
const targetLayout = (words: number): Record<'word' | 'origin' | 'linked', IntegerColumn> => ({
  word: integer(words),
  origin: integer(),
  linked: integer(2),
});

/** Saves the examples, and returns their texts. */
export function saveExamples(
  writer: ModelWriter,
  examples: Iterable<Example>,
  [source, target]: Vocabularies,
): MemoryEntry[] {
  const [sourceLengths, targetLengths, sourceWords, words, origins, linked] = Array.from(
    { length: 6 },
    () => new IntList(),
  );
  const texts: MemoryEntry[] = [];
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
  writer.table(LENGTHS_FILE, LENGTHS_LAYOUT, { source: sourceLengths.view(), target: targetLengths.view() });
  writer.table(SOURCE_FILE, { word: integer(source.size) }, { word: sourceWords.view() });
  writer.table(TARGET_FILE, targetLayout(target.size), {
    word: words.view(),
    origin: origins.view(),
    linked: linked.view(),
  });
  return texts;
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

/** An example's links. Positions do not count paired tags. */
export function exampleLinks({ target, origins, linked }: Examples, example: number): Link[] {
  const links: Link[] = [];
  for (let at = target.offsets[example]; at < target.offsets[example + 1]; at++)
    if (linked[at] === 1) links.push([origins[at], at - target.offsets[example]]);
  return links;
}
