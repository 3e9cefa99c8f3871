/** How seldom each word is left without a link: in general, and before a given word. */
import { IntList } from '../../../platform/collections/int-list.js';
import { PairIndex } from '../../../platform/collections/pair-index.js';
import { FIRST_WORD } from '../../../platform/collections/vocabulary.js';
import { countWords, type Sentences, sentenceCount } from '../../../text/packed-text.js';

/** The weight, in occurrences, of a word's prior (all words) and of a word pair's prior (its first word). */
const [WORD_PRIOR_STRENGTH, PAIR_PRIOR_STRENGTH] = [2, 1];
/** Only a word that is often dropped has contexts, and only those that shift its log-odds by this much. */
const [MAX_COST_WITH_CONTEXTS, MIN_SHIFT] = [3, 0.7];

/** A context must be seen twice, and more often in a text of over this many tokens. */
const LARGE_TEXT_TOKENS = 2_000_000;

export type DropContexts = Record<'word' | 'next' | 'shift', number[]>;

const shareOf = (count: number, unlinked: number, prior: number, strength: number): number =>
  (unlinked + strength * prior) / (count + strength);

const logOdds = (share: number): number => Math.log(share / (1 - share));

export function learnUnlinkedCosts(text: Sentences, isLinked: Uint8Array, vocabularySize: number): Float32Array {
  const unlinked = new Int32Array(vocabularySize);
  let total = 0;
  for (let at = 0; at < isLinked.length; at++) {
    unlinked[text.words[at]] += 1 - isLinked[at];
    total += 1 - isLinked[at];
  }
  const prior = (total + 1) / (isLinked.length + 2);
  return Float32Array.from(
    countWords(text, vocabularySize),
    (count, word) => -Math.log(shareOf(count, unlinked[word], prior, WORD_PRIOR_STRENGTH)),
  );
}

/**
 * Learns how the next word shifts a word's log-odds of having no link. French "a" is mostly dropped before a
 * participle, and hardly ever before an article.
 */
export function learnDropContexts(text: Sentences, isLinked: Uint8Array, wordCosts: Float32Array): DropContexts {
  const { words, offsets } = text;
  const [pairs, counts, unlinked] = [new PairIndex(), new IntList(), new IntList()];
  for (let sentence = 0; sentence < sentenceCount(text); sentence++) {
    for (let at = offsets[sentence]; at + 1 < offsets[sentence + 1]; at++) {
      if (wordCosts[words[at]] > MAX_COST_WITH_CONTEXTS || Math.min(words[at], words[at + 1]) < FIRST_WORD) continue;
      const pair = pairs.add(words[at], words[at + 1]);
      if (pair === counts.length) for (const list of [counts, unlinked]) list.push(0);
      counts.values[pair]++;
      unlinked.values[pair] += 1 - isLinked[at];
    }
  }
  const { first, second } = pairs.pairs();
  const minCount = 2 + Math.floor(Math.sqrt(words.length / LARGE_TEXT_TOKENS));
  const kept: DropContexts = { word: [], next: [], shift: [] };
  for (const [pair, word] of first.entries()) {
    const usual = Math.exp(-wordCosts[word]);
    const shift =
      logOdds(shareOf(counts.values[pair], unlinked.values[pair], usual, PAIR_PRIOR_STRENGTH)) - logOdds(usual);
    if (counts.values[pair] < minCount || Math.abs(shift) < MIN_SHIFT) continue;
    kept.word.push(word);
    kept.next.push(second[pair]);
    kept.shift.push(shift);
  }
  return kept;
}
