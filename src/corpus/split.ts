/** Chooses held-out sets that share no sentence with each other or with the rest of a corpus. */

import type { Pair } from '../formats/pair.js';
import { IntList } from '../platform/collections/int-list.js';
import { hashPair } from '../platform/collections/pair-index.js';
import { TextIndex } from '../platform/collections/text-index.js';

/**
 * The largest group that may be held out. A larger one is a stock phrase such as "Thank you", and would swamp a set.
 */
const MAX_HELD_OUT_GROUP = 10;

/** A sentence without its case, spacing and shape of apostrophe, which don't make it new to a model. */
const sentenceKey = (text: string): string =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s\p{Cf}]+/gu, '')
    .replace(/[’‘ʼ]/g, "'");

function shuffle(values: Int32Array, seed: number): void {
  for (let last = values.length - 1; last > 0; last--) {
    const random = hashPair(hashPair(seed, last), last) >>> 0;
    const other = Math.floor((random / 2 ** 32) * (last + 1));
    [values[last], values[other]] = [values[other], values[last]];
  }
}

/** Groups the pairs that are linked by shared sentences, by union-find. A group goes to one part as a whole. */
export class Splitter {
  private readonly sentences = new TextIndex();
  private readonly parents = new IntList();
  private readonly sourceOfPair = new IntList();

  add({ source, target }: Pair): void {
    const sourceGroup = this.groupOf(this.numberOf(source));
    const targetGroup = this.groupOf(this.numberOf(target));
    this.parents.values[Math.max(sourceGroup, targetGroup)] = Math.min(sourceGroup, targetGroup);
    this.sourceOfPair.push(sourceGroup);
  }

  /** The part of each pair: 0 for the rest, or n for the set that holds up to `sizes[n - 1]` pairs. */
  assign(sizes: number[], seed: number): Uint8Array {
    const groupOfPair = this.sourceOfPair.view().map((sentence) => this.groupOf(sentence));
    const groupSizes = new Int32Array(this.parents.length);
    for (const group of groupOfPair) groupSizes[group]++;
    const candidates = new IntList();
    groupSizes.forEach((size, group) => {
      if (size > 0 && size <= MAX_HELD_OUT_GROUP) candidates.push(group);
    });
    shuffle(candidates.view(), seed);

    const partOfGroup = new Uint8Array(groupSizes.length);
    const room = [...sizes];
    for (const group of candidates.view()) {
      const set = room.findIndex((free) => free >= groupSizes[group]);
      if (set < 0) continue;
      room[set] -= groupSizes[group];
      partOfGroup[group] = set + 1;
    }
    return new Uint8Array(groupOfPair.map((group) => partOfGroup[group]));
  }

  private numberOf(text: string): number {
    const sentence = this.sentences.add(sentenceKey(text));
    if (sentence === this.parents.length) this.parents.push(sentence);
    return sentence;
  }

  private groupOf(sentence: number): number {
    const parents = this.parents.values;
    let group = sentence;
    while (parents[group] !== group) {
      parents[group] = parents[parents[group]];
      group = parents[group];
    }
    return group;
  }
}
