import { grown, IntList } from '../../platform/collections/int-list.js';
import { PairIndex } from '../../platform/collections/pair-index.js';
import type { NgramTable } from './language-model.js';
import { ROOT, unigramOf } from './ngram-counts.js';

/** Collects n-grams given by their words, the shorter before the longer, into an `NgramTable`. */
export class TableBuilder {
  private readonly context = new IntList();
  private readonly word = new IntList();
  private log10Probability: Float32Array = new Float32Array(0);
  private log10Backoff: Float32Array = new Float32Array(0);
  /** Numbers the n-grams above the unigrams by their context and last word. */
  private readonly longer = new PairIndex();
  private unigrams = 0;

  /** `word` is the next id, or one that was set before. */
  setUnigram(word: number, log10Probability: number, log10Backoff: number): void {
    if (word === this.unigrams) this.append(ROOT, this.unigrams++, 0, 0);
    this.log10Probability[word] = log10Probability;
    this.log10Backoff[word] = log10Backoff;
  }

  /** Adds an n-gram of two or more words, unless it is there already. */
  add(words: Int32Array, log10Probability: number, log10Backoff: number): boolean {
    const context = this.contextNode(words, words.length - 1);
    const word = words[words.length - 1];
    if (this.unigrams + this.longer.add(context, word) < this.word.length) return false;
    this.append(context, word, log10Probability, log10Backoff);
    return true;
  }

  finish(): NgramTable {
    return {
      context: this.context.view(),
      word: this.word.view(),
      log10Probability: this.log10Probability.subarray(0, this.word.length),
      log10Backoff: this.log10Backoff.subarray(0, this.word.length),
    };
  }

  /** The node of the first `length` words. If pruning removed it, it comes back with the probability it backs off to. */
  private contextNode(words: Int32Array, length: number): number {
    if (length === 1) return unigramOf(words[0]);
    const node = this.child(this.contextNode(words, length - 1), words[length - 1]);
    if (node >= 0) return node;
    const missing = words.subarray(0, length);
    this.add(missing, this.log10ProbabilityOf(missing), 0);
    return this.word.length;
  }

  private log10ProbabilityOf(words: Int32Array): number {
    const context = words.subarray(0, -1).reduce((node, word) => this.child(node, word), ROOT);
    const node = this.child(context, words[words.length - 1]);
    if (node >= 0) return this.log10Probability[node - 1];
    return (context < 0 ? 0 : this.log10Backoff[context - 1]) + this.log10ProbabilityOf(words.subarray(1));
  }

  /** The node of `context` followed by `word`, or -1, as it is for a `context` of -1. */
  private child(context: number, word: number): number {
    if (context === ROOT) return unigramOf(word);
    const number = this.longer.find(context, word);
    return number < 0 ? -1 : 1 + this.unigrams + number;
  }

  /** Adds a row without indexing it for `add`, and returns its node. */
  append(context: number, word: number, log10Probability: number, log10Backoff: number): number {
    const row = this.word.length;
    this.context.push(context);
    this.word.push(word);
    this.log10Probability = grown(this.log10Probability, row + 1);
    this.log10Backoff = grown(this.log10Backoff, row + 1);
    this.log10Probability[row] = log10Probability;
    this.log10Backoff[row] = log10Backoff;
    return row + 1;
  }
}
