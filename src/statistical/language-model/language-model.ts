/**
 * An n-gram model in back-off form, which every interpolated smoothing can be put in:
 *
 *   Pr(w | h) = p(h w)                      if h w is listed
 *             = backoff(h) Pr(w | h')       otherwise, where h' is h without its first word
 *
 * A state is the longest part of the history that still matters, so equal states have equal futures.
 *
 * Each state is a block of memory with its own small hash table of following words. A search asks one state about many
 * words, so those questions share cache lines, and the blocks are built in one sequential pass.
 */
import { type Pager, pageable, pagerOf } from '../../platform/collections/paged.js';
import { sharedInt32 } from '../../platform/collections/shared.js';
import { SENTENCE_END, SENTENCE_START } from '../../platform/collections/vocabulary.js';
import { ROOT } from './ngram-counts.js';

/** Row `r` is node `r + 1` of the trie in `NgramCounts`: the unigrams come first, and a context before its uses. */
export interface NgramTable {
  context: Int32Array;
  word: Int32Array;
  log10Probability: Float32Array;
  log10Backoff: Float32Array;
}

/** The number of words in each row's n-gram. */
export function ngramOrders({ context }: NgramTable): Uint8Array {
  const orders = new Uint8Array(context.length);
  for (let row = 0; row < context.length; row++) orders[row] = context[row] === ROOT ? 1 : orders[context[row] - 1] + 1;
  return orders;
}

/** The model laid out for look-up, in shared memory. */
export interface LanguageModelIndex {
  blocks: Int32Array;
  /** The size of the vocabulary. */
  words: number;
}

// A state is the index of its block. A block is a header and then its entries, each of `STRIDE` numbers:
//
//   header   CAPACITY      the number of entries, empty ones included
//            BACKOFF       log backoff(h)
//            SHORTER       the state to back off to
//   entry    WORD          the word plus one, so that zero is `EMPTY`
//            PROBABILITY   log p(h w)
//            NEXT          the state after the word; until `link` has run, ~(the n-gram's own block, or 0 for none)
//
// The logarithms are read through `floats`, a view of the same memory. Block 0 is the empty history. It has an entry
// for every word, in order of id, so it needs no probing.
const [CAPACITY, BACKOFF, SHORTER] = [0, 1, 2];
const [WORD, PROBABILITY, NEXT] = [0, 1, 2];
const STRIDE = 3;
const EMPTY = 0;
/** A block with up to this many entries is scanned, not hashed. */
const SMALL = 4;
/** A larger block has over this many places for each entry, so a probe always ends. Its capacity is a power of two. */
const ROOM_PER_ENTRY = 1.4;
/** Multiplicative hashing, by 2^32 over the golden ratio. The product's lowest bits are poorly mixed, and are dropped. */
const HASH_FACTOR = 0x9e3779b1;
const HASH_SHIFT = 8;

const blockSize = (capacity: number): number => STRIDE * (1 + capacity);
const unigramEntry = (word: number): number => STRIDE * (1 + word);

/** The entry of `word` in a block, or the empty one where it would be, or -1 if the block is full without it. */
function probe(blocks: Int32Array, block: number, word: number): number {
  const capacity = blocks[block + CAPACITY];
  const first = block + STRIDE;
  const end = first + STRIDE * capacity;
  if (capacity <= SMALL) {
    for (let at = first; at < end; at += STRIDE)
      if (blocks[at + WORD] === word + 1 || blocks[at + WORD] === EMPTY) return at;
    return -1;
  }
  let at = first + STRIDE * ((Math.imul(word, HASH_FACTOR) >>> HASH_SHIFT) & (capacity - 1));
  while (blocks[at + WORD] !== word + 1 && blocks[at + WORD] !== EMPTY) at = at + STRIDE === end ? first : at + STRIDE;
  return at;
}

export class LanguageModel {
  /** The state after the word last scored. */
  next = 0;
  /** The state with no history at all. */
  readonly emptyState: number = 0;
  /** The state at the start of a sentence. */
  readonly startState: number;
  private readonly blocks: Int32Array;
  private readonly floats: Float32Array;
  private pager: Pager | undefined;

  constructor(readonly index: LanguageModelIndex) {
    this.blocks = index.blocks;
    this.floats = new Float32Array(index.blocks.buffer);
    this.pager = pagerOf(index.blocks);
    this.pager?.need(0, blockSize(index.words));
    this.score(this.emptyState, SENTENCE_START);
    this.startState = this.next;
  }

  static fromTable(
    { context, word, log10Probability, log10Backoff }: NgramTable,
    vocabularySize: number,
  ): LanguageModel {
    const rows = word.length;
    // First the number of entries of each node, then where its block starts, or 0 if it needs none.
    const blockOf = new Int32Array(rows + 1);
    for (let row = vocabularySize; row < rows; row++) blockOf[context[row]]++;
    const capacityOf = (entries: number): number =>
      entries <= SMALL ? entries : 1 << (32 - Math.clz32(ROOM_PER_ENTRY * entries));
    const isState = (row: number): boolean => blockOf[row + 1] > 0 || log10Backoff[row] !== 0;
    let size = blockSize(vocabularySize);
    for (let row = 0; row < rows; row++) if (isState(row)) size += blockSize(capacityOf(blockOf[row + 1]));
    const blocks = sharedInt32(size);
    const floats = new Float32Array(blocks.buffer);
    for (let row = 0, free = blockSize(vocabularySize); row < rows; row++) {
      const block = isState(row) ? free : 0;
      if (block !== 0) {
        blocks[block + CAPACITY] = capacityOf(blockOf[row + 1]);
        floats[block + BACKOFF] = Math.LN10 * log10Backoff[row];
        free += blockSize(blocks[block + CAPACITY]);
      }
      blockOf[row + 1] = block;
      const isUnigram = context[row] === ROOT;
      const at = isUnigram ? unigramEntry(word[row]) : probe(blocks, blockOf[context[row]], word[row]);
      blocks[at + WORD] = word[row] + 1;
      floats[at + PROBABILITY] = Math.LN10 * log10Probability[row];
      blocks[at + NEXT] = isUnigram ? block : ~block;
    }
    return new LanguageModel({ blocks: pageable(blocks), words: vocabularySize });
  }

  /** The natural logarithm of Pr(word | state). Sets `next`. */
  score(state: number, word: number): number {
    const { blocks, floats } = this;
    let backoff = 0;
    for (let block = state; block !== 0; block = blocks[block + SHORTER]) {
      if (this.pager !== undefined) this.readBlock(this.pager, block);
      const at = probe(blocks, block, word);
      if (at >= 0 && blocks[at + WORD] !== EMPTY) {
        const next = blocks[at + NEXT];
        this.next = next < 0 ? this.link(block, at, ~next) : next;
        return backoff + floats[at + PROBABILITY];
      }
      backoff += floats[block + BACKOFF];
    }
    this.next = blocks[unigramEntry(word) + NEXT];
    return backoff + floats[unigramEntry(word) + PROBABILITY];
  }

  /** The sum of `score` over several words in a row. Sets `next`. */
  scoreWords(state: number, words: ArrayLike<number>): number {
    let sum = 0;
    this.next = state;
    for (let index = 0; index < words.length; index++) sum += this.score(this.next, words[index]);
    return sum;
  }

  /** The natural logarithm of the probability of a whole sentence, its end included. */
  scoreSentence(words: ArrayLike<number>): number {
    return this.scoreWords(this.startState, words) + this.score(this.next, SENTENCE_END);
  }

  private readBlock(pager: Pager, block: number): void {
    pager.need(block, block + STRIDE);
    pager.need(block, block + blockSize(this.blocks[block + CAPACITY]));
    if (pager.isWhole) this.pager = undefined;
  }

  /**
   * Connects an n-gram to its suffix the first time it is used; doing so for all at load would take longer than
   * reading them. Threads that race here write the same values.
   */
  private link(block: number, at: number, ownBlock: number): number {
    const { blocks } = this;
    this.score(blocks[block + SHORTER], blocks[at + WORD] - 1);
    this.pager?.need(ownBlock, ownBlock + STRIDE);
    if (ownBlock !== 0) Atomics.store(blocks, ownBlock + SHORTER, this.next);
    return Atomics.store(blocks, at + NEXT, ownBlock !== 0 ? ownBlock : this.next);
  }
}
