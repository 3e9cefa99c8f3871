/**
 * The middle-out search (Alshawi and Douglas 2002, section 3.2). A cell holds the best trees between two nodes of the
 * lattice, each grown outwards from its head. The input is covered by a chain of trees, which is a single one where that
 * scores best.
 */

import { SENTENCE_END } from '../../../platform/collections/vocabulary.js';
import type { Arc, SourceLattice } from '../../../statistical/decoder/lattice-decoder.js';
import { ORDINARY } from '../../../text/token-kinds.js';
import { NO_WORD } from '../counts.js';
import { type LexicalHead, LexicalHeads } from '../lexical-heads.js';
import { DELETE_LEFT, DELETE_RIGHT, KEEP_LEFT, START } from '../moves.js';
import type { TransducerScorer } from '../score.js';
import { CellFiller, type ChartLimits, type ItemFilter } from './cell.js';
import { chain, type Item, leaf, withDeletion } from './items.js';

interface Cell {
  from: number;
  /** The fewest words on a path through it. */
  width: number;
  items: Item[];
}

/** What a cell can be made of. */
interface CellInputs {
  width: number;
  /** Leaves, and trees widened by a deleted word. */
  ready: Item[];
  splits: [left: Cell, right: Cell][];
}

/** Bounds the work on a dense lattice: a tree spans at most this many nodes for each word that it may have. */
const NODES_PER_WORD = 5;

/** Whether an item may still delete a word. Pairings with the empty word are attached before all others. */
const takesDeletion = ({ state }: Item): boolean => state < KEEP_LEFT || state === START;

export class ChartSearch {
  private readonly heads: LexicalHeads;
  private readonly filler: CellFiller;

  constructor(
    private readonly scorer: TransducerScorer,
    private readonly limits: ChartLimits,
    languageModelOrder: number,
  ) {
    this.heads = new LexicalHeads(scorer, limits.heads);
    this.filler = new CellFiller(scorer, limits, languageModelOrder - 1);
  }

  /** The chains that cover the lattice, each with the end of the sentence, best first. */
  search({ nodes, arcs }: SourceLattice, filter?: ItemFilter): Item[] {
    this.filler.filter = filter;
    const arriving = Array.from({ length: nodes }, (): Arc[] => []);
    for (const arc of arcs) arriving[arc.to].push(arc);
    const ending: Cell[][] = [[]];
    const chains = [[chain(0, this.scorer.languageModel.startState)]];
    for (let node = 1; node < nodes; node++) {
      ending.push(this.cellsEndingAt(node, arriving, ending));
      for (const { from, items } of ending[node]) this.filler.offerGrid(chains[from], items, false);
      chains.push(this.filler.take());
    }
    return chains[nodes - 1]
      .map((last) => chain(last.score + this.scorer.start(last.languageState, [SENTENCE_END]), 0, last))
      .sort((a, b) => b.score - a.score);
  }

  /** The cells that end at a node, from the narrowest to the widest. */
  private cellsEndingAt(end: number, arriving: Arc[][], ending: Cell[][]): Cell[] {
    const { span } = this.limits;
    /** By distance from `end`. */
    const pending: (CellInputs | undefined)[] = [];
    const inputsFrom = (from: number, width: number): CellInputs => {
      const inputs = pending[end - from] ?? { width, ready: [], splits: [] };
      inputs.width = Math.min(inputs.width, width);
      pending[end - from] = inputs;
      return inputs;
    };
    for (const arc of arriving[end]) {
      for (const head of this.headsOf(arc)) inputsFrom(arc.from, 1).ready.push(leaf(this.scorer, head, [arc]));
      for (const before of arriving[arc.from]) {
        if (before.kind !== ORDINARY || arc.kind !== ORDINARY) continue;
        for (const head of this.heads.of(before.word, arc.word).heads)
          inputsFrom(before.from, 2).ready.push(leaf(this.scorer, head, [before, arc]));
      }
      for (const cell of ending[arc.from]) {
        if (cell.width < span) this.delete(cell, DELETE_RIGHT, arc, () => inputsFrom(cell.from, cell.width + 1));
      }
    }
    const cells: Cell[] = [];
    for (let distance = 1; distance < pending.length; distance++) {
      const inputs = pending[distance];
      if (inputs === undefined) continue;
      const cell = { from: end - distance, width: inputs.width, items: this.fill(inputs) };
      cells.push(cell);
      if (cell.width >= span || distance >= NODES_PER_WORD * span) continue;
      for (const arc of arriving[cell.from])
        this.delete(cell, DELETE_LEFT, arc, () => inputsFrom(arc.from, cell.width + 1));
      for (const left of ending[cell.from]) {
        const width = left.width + cell.width;
        if (width <= span && end - left.from <= NODES_PER_WORD * span)
          inputsFrom(left.from, width).splits.push([left, cell]);
      }
    }
    return cells;
  }

  private fill({ ready, splits }: CellInputs): Item[] {
    const { filler } = this;
    for (const item of ready) filler.offer(item);
    for (const [left, right] of splits) {
      filler.offerGrid(left.items, right.items, false);
      filler.offerGrid(left.items, right.items, true);
    }
    return filler.take();
  }

  private headsOf({ word, copy, kind }: Arc): LexicalHead[] {
    const heads = kind === ORDINARY ? this.heads.of(word, NO_WORD).heads : [];
    return heads.length > 0 ? heads : this.heads.copy(copy);
  }

  private delete({ items }: Cell, move: number, arc: Arc, inputs: () => CellInputs): void {
    const deletion = arc.kind === ORDINARY ? this.heads.of(arc.word, NO_WORD).deletion : -1;
    if (deletion < 0) return;
    for (const item of items) {
      if (takesDeletion(item)) inputs().ready.push(withDeletion(this.scorer, item, move, arc, deletion));
    }
  }
}
