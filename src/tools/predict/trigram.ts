/**
 * A trigram model that scores many words after one history. `LanguageModel` finds each word by its own hash probes;
 * here the unigram values are written in one sweep and then patched from the history's sorted lists of followers.
 */
import { accumulate, binarySearch } from '../../platform/collections/shared.js';
import { SENTENCE_START } from '../../platform/collections/vocabulary.js';
import type { NgramTable } from '../../statistical/language-model/language-model.js';
import { ROOT, unigramOf } from '../../statistical/language-model/ngram-counts.js';

/** Distinct words. */
export interface WordSet {
  size: number;
  words: Int32Array;
  /** For each word of the vocabulary, its place in `words`, or -1. */
  placeOf: Int32Array;
}

/** A list of followers longer than this is searched through a bit set, not scanned. */
const LONG_LIST = 160;

function countBits(bits: number): number {
  const pairs = bits - ((bits >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export class Trigram {
  /** The followers of a node are the rows from `firstRow[node]` up to `firstRow[node + 1]`. */
  private readonly firstRow: Int32Array;
  private readonly word: Int32Array;
  private readonly listed: Float32Array;
  private readonly backoff: Float32Array;
  /** By node, for each 32 words: which of them follow, and the row of the first that does. */
  private readonly bitSets = new Map<number, Int32Array>();

  /** The rows must be sorted by context and then by word, as the estimators leave them. */
  constructor({ context, word, log10Probability, log10Backoff }: NgramTable) {
    this.word = word;
    this.firstRow = new Int32Array(word.length + 2);
    this.listed = new Float32Array(word.length);
    this.backoff = new Float32Array(word.length);
    for (let row = 0; row < word.length; row++) {
      this.firstRow[context[row] + 1]++;
      this.listed[row] = Math.exp(Math.LN10 * log10Probability[row]);
      this.backoff[row] = log10Backoff[row] === 0 ? 1 : Math.exp(Math.LN10 * log10Backoff[row]);
    }
    accumulate(this.firstRow);
  }

  get vocabularySize(): number {
    return this.firstRow[ROOT + 1];
  }

  /** Pr(word | the first `length` words of `sentence`). */
  probability(sentence: ArrayLike<number>, length: number, word: number): number {
    let probability = this.listed[word];
    for (const node of this.contexts(sentence, length)) {
      const row = this.find(node, word);
      probability = row < 0 ? probability * this.backoff[node - 1] : this.listed[row];
    }
    return probability;
  }

  /** The same for each word of a set, by place. */
  fill(sentence: ArrayLike<number>, length: number, set: WordSet, probabilities: Float64Array): void {
    const { listed, backoff } = this;
    const { size, words } = set;
    const contexts = this.contexts(sentence, length);
    const bigramShare = contexts.length > 1 ? backoff[contexts[1] - 1] : 1;
    const unigramShare = bigramShare * backoff[contexts[0] - 1];
    for (let place = 0; place < size; place++) probabilities[place] = unigramShare * listed[words[place]];
    this.patch(contexts[0], bigramShare, set, probabilities);
    if (contexts.length > 1) this.patch(contexts[1], 1, set, probabilities);
  }

  /** The node of the last word, then that of the last two if they were ever seen. */
  private contexts(sentence: ArrayLike<number>, length: number): number[] {
    if (length === 0) return [unigramOf(SENTENCE_START)];
    const last = sentence[length - 1];
    const row = this.find(unigramOf(length > 1 ? sentence[length - 2] : SENTENCE_START), last);
    return row < 0 ? [unigramOf(last)] : [unigramOf(last), row + 1];
  }

  private find(node: number, word: number): number {
    return binarySearch(this.word, this.firstRow[node], this.firstRow[node + 1], word);
  }

  private patch(node: number, share: number, { size, words, placeOf }: WordSet, probabilities: Float64Array): void {
    const { word, listed } = this;
    const from = this.firstRow[node];
    const to = this.firstRow[node + 1];
    if (to - from <= Math.max(LONG_LIST, size)) {
      for (let row = from; row < to; row++) {
        const place = placeOf[word[row]];
        if (place >= 0) probabilities[place] = share * listed[row];
      }
      return;
    }
    const bitSet = this.bitSets.get(node) ?? this.makeBitSet(node);
    for (let place = 0; place < size; place++) {
      const at = 2 * (words[place] >> 5);
      const upToWord = bitSet[at] << (31 - (words[place] & 31));
      if (upToWord < 0) probabilities[place] = share * listed[bitSet[at + 1] + countBits(upToWord) - 1];
    }
  }

  private makeBitSet(node: number): Int32Array {
    const bitSet = new Int32Array(2 * Math.ceil(this.vocabularySize / 32));
    for (let row = this.firstRow[node + 1] - 1; row >= this.firstRow[node]; row--) {
      const at = 2 * (this.word[row] >> 5);
      bitSet[at] |= 1 << (this.word[row] & 31);
      bitSet[at + 1] = row;
    }
    this.bitSets.set(node, bitSet);
    return bitSet;
  }
}
