/** Turns a linked corpus into what a network learns from. */

import { IntList } from '../../../platform/collections/int-list.js';
import { PairCounts } from '../../../platform/collections/pair-counts.js';
import { hashPair, PairIndex } from '../../../platform/collections/pair-index.js';
import { groupByKey, sharedInt32 } from '../../../platform/collections/shared.js';
import { sum } from '../../../platform/collections/sums.js';
import { FIRST_WORD, SENTENCE_START, UNKNOWN, Vocabulary } from '../../../platform/collections/vocabulary.js';
import type { Sentences } from '../../../text/packed-text.js';
import { countWords, sentenceAt, sentenceCount } from '../../../text/packed-text.js';
import { NEXT_MOVE, WORD } from './backpropagation.js';
import type { Shape, WordRows } from './network.js';
import { CHOICES, FINISH, HISTORY, MOVE, moveOf, readGiven } from './network.js';

/** `links` has a position on the given side, or -1, for each written token. */
export interface LinkedText {
  given: Sentences;
  written: Sentences;
  links: Int32Array;
}

/** The count that a word needs for an embedding row of its own. A rarer one shares the unknown word's. */
const MIN_OWN_COUNT = 3;
const MAX_OWN_ROWS = 30_000;
const ENDING_LETTERS = 3;
const MIN_CHOICE_COUNT = 2;

export function wordRows(text: Sentences, vocabulary: Vocabulary): WordRows {
  const counts = countWords(text, vocabulary.size);
  let rows = 0;
  const own = counts.map((count, word) =>
    word < FIRST_WORD || (count >= MIN_OWN_COUNT && rows < MAX_OWN_ROWS) ? rows++ : UNKNOWN,
  );
  const endings = new Vocabulary();
  const ending = own.map(
    (_, word) =>
      rows +
      (word < FIRST_WORD
        ? word
        : endings.add(
            vocabulary
              .word(word)
              .replace(/\p{Nd}/gu, '0')
              .slice(-ENDING_LETTERS),
          )),
  );
  return { own, ending };
}

/** Swaps the sides. Each source token keeps only its first link, as a decoder's links tell no more than that. */
export function invertLinks({ given, written, links }: LinkedText): LinkedText {
  const inverse = sharedInt32(given.words.length).fill(-1);
  for (let pair = 0; pair < sentenceCount(given); pair++) {
    for (let at = written.offsets[pair + 1] - 1; at >= written.offsets[pair]; at--) {
      if (links[at] >= 0) inverse[given.offsets[pair] + links[at]] = at - written.offsets[pair];
    }
  }
  return { given: written, written: given, links: inverse };
}

export class Examples {
  /** The written tokens, but for those of pairs that are repeats. */
  readonly tokens: Int32Array;
  private readonly pairOf: Int32Array;

  constructor(private readonly text: LinkedText) {
    const { given, written } = text;
    const [seen, tokens] = [new PairIndex(), new IntList()];
    this.pairOf = new Int32Array(written.words.length);
    for (let pair = 0; pair < sentenceCount(given); pair++) {
      const [first, second] = [given, written].map((side) => sentenceAt(side, pair).reduce(hashPair, 0));
      this.pairOf.fill(pair, written.offsets[pair], written.offsets[pair + 1]);
      if (seen.size > seen.add(first, second)) continue;
      for (let at = written.offsets[pair]; at < written.offsets[pair + 1]; at++) tokens.push(at);
    }
    this.tokens = tokens.view();
  }

  choices(givenSize: number): Shape['choices'] {
    const { given, written, links } = this.text;
    const pairs = new PairCounts();
    for (const at of this.tokens)
      pairs.add(
        links[at] < 0 ? SENTENCE_START : given.words[given.offsets[this.pairOf[at]] + links[at]],
        written.words[at],
      );
    const { first, second, count } = pairs.rows();
    const groups = groupByKey(first, givenSize);
    const [starts, words, counts] = [new Int32Array(givenSize + 1), new IntList(), new IntList()];
    for (let chooser = 0; chooser < givenSize; chooser++) {
      const rows = groups.items
        .subarray(groups.starts[chooser], groups.starts[chooser + 1])
        .sort((a, b) => count[b] - count[a] || a - b);
      const listed = rows
        .filter((row) => count[row] >= MIN_CHOICE_COUNT && second[row] !== UNKNOWN)
        .subarray(0, CHOICES - 1);
      if (listed.length > 0) {
        words.push(UNKNOWN);
        counts.push(sum(rows.map((row) => count[row])) - sum(listed.map((row) => count[row])));
      }
      for (const row of listed) {
        words.push(second[row]);
        counts.push(count[row]);
      }
      starts[chooser + 1] = words.length;
    }
    return { starts, word: words.view().slice(), count: counts.view().slice() };
  }

  write(token: number, examples: Int32Array, at: number): void {
    const {
      given,
      written: { words, offsets },
      links,
    } = this.text;
    const pair = this.pairOf[token];
    let before = token - 1;
    while (before >= offsets[pair] && links[before] < 0) before--;
    const lastLink = before < offsets[pair] ? -1 : links[before];
    readGiven(examples, at, given.words, given.offsets[pair], given.offsets[pair + 1], lastLink, links[token]);
    for (let slot = HISTORY, from = token - 1; slot < MOVE; slot++, from--)
      examples[at + slot] = from < offsets[pair] ? SENTENCE_START : words[from];
    examples[at + WORD] = words[token];
    examples[at + NEXT_MOVE] =
      token + 1 === offsets[pair + 1] ? FINISH : moveOf(links[token] < 0 ? lastLink : links[token], links[token + 1]);
  }
}
