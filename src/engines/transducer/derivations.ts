/** The best derivations of a chart item that differ in their words, found lazily. */
import { hashPair } from '../../platform/collections/pair-index.js';
import type { Item } from './chart/items.js';
import { isSwap } from './moves.js';

export interface Derivation {
  /** The item, or the rival of it, whose step this takes. */
  item: Item;
  left: Derivation | undefined;
  right: Derivation | undefined;
  /** The ranks of `left` and `right` among the derivations of their items. */
  row: number;
  column: number;
  score: number;
  /** A polynomial hash of the words, and its base to the power of their number. */
  hash: number;
  shift: number;
}

interface Ranking {
  found: Derivation[];
  frontier: Derivation[];
  hashes: Set<number>;
  /** The last one taken from the frontier, whose neighbours are yet to join it. */
  taken: Derivation | undefined;
}

const BASE = 0x01000193;

function derive(
  item: Item,
  left: Derivation | undefined,
  right: Derivation | undefined,
  row: number,
  column: number,
): Derivation {
  let { score } = item;
  let [hash, shift] = [0, 1];
  for (const word of item.lexical?.words ?? []) {
    hash = (Math.imul(hash, BASE) + hashPair(word, 0)) | 0;
    shift = Math.imul(shift, BASE);
  }
  if (left && item.left) score += left.score - item.left.score;
  if (right && item.right) score += right.score - item.right.score;
  for (const part of isSwap(item.state) ? [right, left] : [left, right]) {
    if (part === undefined) continue;
    hash = (Math.imul(hash, part.shift) + part.hash) | 0;
    shift = Math.imul(shift, part.shift);
  }
  return { item, left, right, row, column, score, hash, shift };
}

export class Derivations {
  private readonly rankings = new Map<Item, Ranking>();

  /** The item's derivation of this rank, from 0, or undefined if it has no more. */
  at(item: Item, rank: number): Derivation | undefined {
    const ranking = this.rankings.get(item) ?? this.begin(item);
    const { found, frontier, hashes } = ranking;
    while (found.length <= rank) {
      if (ranking.taken !== undefined) {
        const { item: step, row, column } = ranking.taken;
        if (step.right !== undefined) this.offer(frontier, step, row, column + 1);
        if (step.left !== undefined && column === 0) this.offer(frontier, step, row + 1, 0);
        if (step === item && row + column === 0)
          for (const rival of item.rivals ?? []) this.offer(frontier, rival, 0, 0);
      }
      ranking.taken = frontier.pop();
      if (ranking.taken === undefined) return undefined;
      if (hashes.size < hashes.add(ranking.taken.hash).size) found.push(ranking.taken);
    }
    return found[rank];
  }

  private begin(item: Item): Ranking {
    const ranking: Ranking = { found: [], frontier: [], hashes: new Set(), taken: undefined };
    this.rankings.set(item, ranking);
    this.offer(ranking.frontier, item, 0, 0);
    return ranking;
  }

  /** Adds a derivation to the frontier, which stays sorted with the best last. */
  private offer(frontier: Derivation[], item: Item, row: number, column: number): void {
    const [left, right] = [item.left && this.at(item.left, row), item.right && this.at(item.right, column)];
    if ((item.left && !left) || (item.right && !right)) return;
    const derivation = derive(item, left, right, row, column);
    let at = frontier.length;
    for (; at > 0 && frontier[at - 1].score >= derivation.score; at--) frontier[at] = frontier[at - 1];
    frontier[at] = derivation;
  }
}
