/** The files of a lexicon. */

import { groupByKey, sharedFloat32 } from '../../platform/collections/shared.js';
import type { Vocabularies } from '../../platform/collections/vocabulary.js';
import { FIRST_WORD, UNKNOWN, type Vocabulary } from '../../platform/collections/vocabulary.js';
import { roundTo } from '../../platform/report-numbers.js';
import type { ModelReader } from '../../platform/store/model-reader.js';
import type { ModelWriter } from '../../platform/store/model-writer.js';
import { type DecimalColumn, decimal, type WordColumn, word } from '../../platform/store/table.js';
import { DIRECTIONS, type Lexicon, SOURCE, TARGET } from './lexicon.js';
import { sortPairs } from './word-pairs.js';

const DIGITS = 7;
const NULL_DIGITS = 9;
const UNLISTED_NULL = 10 ** -(NULL_DIGITS + 1);
const NULL_FILES = ['source-from-null', 'target-from-null'];

type LexiconLayout = Record<'target' | 'source', WordColumn> &
  Record<'sourceGivenTarget' | 'targetGivenSource', DecimalColumn>;

const lexiconLayout = ([source, target]: Vocabularies): LexiconLayout => ({
  target: word(target),
  source: word(source),
  sourceGivenTarget: decimal(DIGITS),
  targetGivenSource: decimal(DIGITS),
});

const nullLayout = (vocabulary: Vocabulary): { word: WordColumn; probability: DecimalColumn } => ({
  word: word(vocabulary),
  probability: decimal(NULL_DIGITS),
});

/** Gives a lexicon the values that it will have when saved and loaded, so that both behave alike. */
export function roundAsSaved({ probability, fromNull }: Lexicon): void {
  for (let at = 0; at < probability.length; at++) probability[at] = roundTo(probability[at], DIGITS);
  for (const side of fromNull) side.set(side.map((value) => roundTo(value, NULL_DIGITS) || UNLISTED_NULL));
}

/** Rows run by target word, likeliest translation first, for whoever opens the file. */
export function saveLexicon(writer: ModelWriter, lexicon: Lexicon, vocabularies: Vocabularies, prefix = ''): void {
  const { pairs, probability } = lexicon;
  const sourceOf = new Int32Array(pairs.targets.length);
  for (let source = 0; source + 1 < pairs.rowStarts.length; source++) {
    sourceOf.fill(source, pairs.rowStarts[source], pairs.rowStarts[source + 1]);
  }
  const { starts, items: slots } = groupByKey(pairs.targets, pairs.targetSize);
  for (let target = 0; target < pairs.targetSize; target++) {
    slots.subarray(starts[target], starts[target + 1]).sort((a, b) => probability[2 * b] - probability[2 * a] || a - b);
  }
  writer.table(`${prefix}lexicon`, lexiconLayout(vocabularies), {
    target: slots.map((slot) => pairs.targets[slot]),
    source: slots.map((slot) => sourceOf[slot]),
    sourceGivenTarget: Float32Array.from(slots, (slot) => probability[2 * slot + SOURCE]),
    targetGivenSource: Float32Array.from(slots, (slot) => probability[2 * slot + TARGET]),
  });
}

export function saveNullWords(
  writer: ModelWriter,
  lexicon: Lexicon,
  vocabularies: Vocabularies,
  side: 0 | 1,
  prefix = '',
): void {
  const fromNull = lexicon.fromNull[side];
  const words = [...fromNull.keys()].filter(
    (id) => (id === UNKNOWN || id >= FIRST_WORD) && fromNull[id] > 10 ** -NULL_DIGITS / 2,
  );
  const probability = words.map((id) => fromNull[id]);
  writer.table(prefix + NULL_FILES[side], nullLayout(vocabularies[side]), { word: words, probability });
}

export function loadLexicon(reader: ModelReader, vocabularies: Vocabularies, prefix = ''): Lexicon {
  const table = reader.table(`${prefix}lexicon`, lexiconLayout(vocabularies));
  const { pairs, rowOfSlot } = sortPairs(table.source, table.target, vocabularies[0].size, vocabularies[1].size);
  const probability = sharedFloat32(2 * rowOfSlot.length);
  for (let slot = 0; slot < rowOfSlot.length; slot++) {
    probability[2 * slot + SOURCE] = table.sourceGivenTarget[rowOfSlot[slot]];
    probability[2 * slot + TARGET] = table.targetGivenSource[rowOfSlot[slot]];
  }
  const [source, target] = DIRECTIONS.map((side) => {
    const fromNull = sharedFloat32(vocabularies[side].size).fill(UNLISTED_NULL);
    if (!reader.has(prefix + NULL_FILES[side])) return fromNull;
    const saved = reader.table(prefix + NULL_FILES[side], nullLayout(vocabularies[side]));
    for (let row = 0; row < saved.word.length; row++) fromNull[saved.word[row]] = saved.probability[row];
    return fromNull;
  });
  return { pairs, probability, fromNull: [source, target] };
}
