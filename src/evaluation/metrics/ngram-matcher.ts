const ROOT = 0;
const ABSENT = -1;

/**
 * Counts the n-grams that an output shares with its references, each at most as often as any one reference has it.
 *
 * The references' n-grams form a trie, whose edges (node, word) -> node sit in one open-addressing table. Matching
 * costs one word look-up per token and at most `order` probes per position.
 */
export class NgramMatcher<T extends string | number> {
  private readonly wordIds: Map<T, number> = new Map();
  /** The table's slot `s` is node `s`; slot 0 is the root's, and no edge leads to it. */
  private readonly parents: Int32Array;
  private readonly lastWords: Int32Array;
  /** Per node, the n-gram's highest count in one reference. */
  private readonly limits: Int32Array;
  /** Per node, its count in the sentence at hand. */
  private readonly counts: Int32Array;
  private words: Int32Array = new Int32Array(0);

  constructor(
    references: ArrayLike<T>[],
    private readonly order: number,
  ) {
    const ngramCount = order * references.reduce((sum, reference) => sum + reference.length, 0);
    const slotCount = 2 ** Math.ceil(Math.log2(1.5 * ngramCount + 2));
    this.parents = new Int32Array(slotCount).fill(ABSENT);
    this.lastWords = new Int32Array(slotCount);
    this.limits = new Int32Array(slotCount);
    this.counts = new Int32Array(slotCount);
    for (const reference of references) this.addReference(reference);
  }

  /** Adds the number of matched n-grams of length n to `matches[offset + n - 1]`. */
  countMatches(output: ArrayLike<T>, matches: number[], offset: number): void {
    const { order, limits, counts } = this;
    const words = this.toWordIds(output);
    counts.fill(0);
    for (let start = 0; start < output.length; start++) {
      const end = Math.min(start + order, output.length);
      let node = ROOT;
      for (let position = start; position < end && words[position] !== ABSENT; position++) {
        node = this.findSlot(node, words[position]);
        if (limits[node] === 0) break;
        if (++counts[node] <= limits[node]) matches[offset + position - start]++;
      }
    }
  }

  private addReference(reference: ArrayLike<T>): void {
    const { wordIds, parents, lastWords, limits, counts } = this;
    for (let position = 0; position < reference.length; position++) {
      if (!wordIds.has(reference[position])) wordIds.set(reference[position], wordIds.size);
    }
    const words = this.toWordIds(reference);
    counts.fill(0);
    for (let start = 0; start < reference.length; start++) {
      const end = Math.min(start + this.order, reference.length);
      let node = ROOT;
      for (let position = start; position < end; position++) {
        const child = this.findSlot(node, words[position]);
        parents[child] = node;
        lastWords[child] = words[position];
        limits[child] = Math.max(limits[child], ++counts[child]);
        node = child;
      }
    }
  }

  /** The tokens' ids, in a reused buffer that may be longer than `tokens`. */
  private toWordIds(tokens: ArrayLike<T>): Int32Array {
    if (this.words.length < tokens.length) this.words = new Int32Array(2 * tokens.length);
    for (let position = 0; position < tokens.length; position++) {
      this.words[position] = this.wordIds.get(tokens[position]) ?? ABSENT;
    }
    return this.words;
  }

  /** The slot that holds the edge, or the free slot where it belongs. */
  private findSlot(parent: number, word: number): number {
    const { parents, lastWords } = this;
    const mask = parents.length - 1;
    const hash = Math.imul(parent, 0x9e3779b1) + Math.imul(word + 1, 0x85ebca6b);
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      if (slot === ROOT) continue;
      if (parents[slot] === ABSENT || (parents[slot] === parent && lastWords[slot] === word)) return slot;
    }
  }
}
