/** Fills one cell of the chart by cube pruning: the best joins of sorted lists are found without trying them all. */
import { MaxHeap } from '../../../platform/collections/max-heap.js';
import type { TransducerScorer } from '../score.js';
import { attached, chained, type Item, NO_PAIRING, wordsOf } from './items.js';

export interface ChartLimits {
  /** Items kept in each cell. */
  beam: number;
  /** Items taken for each cell, counting those that merge. */
  steps: number;
  /** How far behind the best of its cell an item may be. */
  margin: number;
  /** Translations tried for each word or compound, counting each way of inserting words around one. */
  heads: number;
  /** The most source words under one tree. */
  span: number;
}

export const chartLimits = (beam: number): ChartLimits => ({
  beam,
  steps: 2 * beam,
  margin: 8 + beam / 4,
  heads: 2 * beam,
  span: 8,
});

/** Every left item may be joined with every right item. */
interface Grid {
  left: Item[];
  right: Item[];
  swaps: boolean;
}

/** For forced decoding: which items may stay, and whether two with the same future may merge. */
export interface ItemFilter {
  admits(item: Item): boolean;
  sameWording(a: Item, b: Item): boolean;
}

/** `places` has a record for each waiting item: its row and column in its grid. */
const [ROW, COLUMN, PLACE_SIZE] = [0, 1, 2];

export class CellFiller {
  filter: ItemFilter | undefined;
  /** Holds indexes into `waiting`, which serve for `grids` and `places` too. */
  private readonly heap = new MaxHeap();
  private readonly waiting: Item[] = [];
  private readonly grids: (Grid | undefined)[] = [];
  private readonly places: number[] = [];

  /** `context` is the number of words before a word that the language model looks at. */
  constructor(
    private readonly scorer: TransducerScorer,
    private readonly limits: ChartLimits,
    private readonly context: number,
  ) {}

  offer(item: Item, grid?: Grid, row = 0, column = 0): void {
    this.heap.push(this.waiting.length, item.merit);
    this.waiting.push(item);
    this.grids.push(grid);
    this.places.push(row, column);
  }

  offerGrid(left: Item[], right: Item[], swaps: boolean): void {
    if (left.length > 0 && right.length > 0) this.offerJoin({ left, right, swaps }, 0, 0);
  }

  /** The best of what was offered since the last call, best first. */
  take(): Item[] {
    const { heap, waiting, grids, places, limits } = this;
    const cell: Item[] = [];
    let threshold = -Infinity;
    for (let step = 0; step < limits.steps && heap.size > 0 && heap.topPriority >= threshold; step++) {
      const next = heap.pop();
      const [item, grid] = [waiting[next], grids[next]];
      item.words = wordsOf(item);
      if (item.merit > -Infinity && (this.filter?.admits(item) ?? true)) {
        this.merge(item, cell);
        threshold = Math.max(threshold, item.merit - limits.margin);
      }
      if (grid === undefined) continue;
      const [row, column] = [places[PLACE_SIZE * next + ROW], places[PLACE_SIZE * next + COLUMN]];
      // Only the first column leads downwards, so that no join is offered twice.
      if (column + 1 < grid.right.length) this.offerJoin(grid, row, column + 1);
      if (column === 0 && row + 1 < grid.left.length) this.offerJoin(grid, row + 1, 0);
    }
    heap.size = waiting.length = grids.length = places.length = 0;
    cell.sort((a, b) => b.merit - a.merit);
    return cell.length > limits.beam ? cell.slice(0, limits.beam) : cell;
  }

  private offerJoin(grid: Grid, row: number, column: number): void {
    const [left, right] = [grid.left[row], grid.right[column]];
    const { scorer } = this;
    const item = left.head === NO_PAIRING ? chained(scorer, left, right) : attached(scorer, left, right, grid.swaps);
    this.offer(item, grid, row, column);
  }

  private merge(item: Item, cell: Item[]): void {
    let at = 0;
    while (at < cell.length && !this.haveSameFuture(item, cell[at])) at++;
    const other = cell[at];
    if (other === undefined) cell.push(item);
    else {
      const rivals = other.rivals ?? [];
      other.rivals = undefined;
      cell[at] = item.score > other.score ? item : other;
      cell[at].rivals = rivals;
      rivals.push(cell[at] === item ? other : item);
    }
  }

  private haveSameFuture(a: Item, b: Item): boolean {
    if (a.languageState !== b.languageState || a.head !== b.head || a.state !== b.state) return false;
    for (let at = 0; at < this.context && (at < a.words.length || at < b.words.length); at++) {
      if (a.words[at] !== b.words[at]) return false;
    }
    return a.hasPlaceholder === b.hasPlaceholder && (this.filter?.sameWording(a, b) ?? true);
  }
}
