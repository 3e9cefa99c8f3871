/** What the chart holds, and the steps that join two of its items. */
import type { Arc } from '../../../statistical/decoder/lattice-decoder.js';
import { leftIsHead } from '../../../statistical/translation-model/trees/builder.js';
import { PLACEHOLDER } from '../../../text/token-kinds.js';
import type { LexicalHead } from '../lexical-heads.js';
import { isSwap, KEEP_LEFT, ROOT, SWAP_LEFT } from '../moves.js';
import type { TransducerScorer } from '../score.js';

export const NO_PAIRING = -1;

/** A tree whose head may still take dependents, or a chain of finished trees from the start of the input. */
export class Item {
  /** `score`, plus the score of its head's stop move. */
  closed = 0;
  /** `closed` plus an estimate for attaching its head. The items of a cell are ranked by it. */
  merit = 0;
  /** The number of its target words. */
  length = 0;
  /** Set once the item is in the chart. A chain has none. */
  words: number[] = [];
  /** The pairing of the word that its last move deletes. */
  deletion: number = NO_PAIRING;
  /** The items that were recombined with this one and scored worse. */
  rivals: Item[] | undefined = undefined;

  constructor(
    readonly score: number,
    readonly head: number,
    /** The move that made it; `ROOT` for a chain. */
    readonly state: number,
    readonly languageState: number,
    readonly hasPlaceholder: boolean,
    /** In source order. A deletion has only `left`, and a leaf neither. */
    readonly left: Item | undefined,
    readonly right: Item | undefined,
    /** The arcs of a leaf, or the arc that is deleted. */
    readonly arcs: Arc[] | undefined,
    readonly lexical: LexicalHead | undefined,
  ) {}
}

function settled(item: Item, scorer: TransducerScorer, length: number): Item {
  item.closed = item.score + scorer.stop(item.head, item.state);
  item.merit = item.closed + scorer.headEstimate(item.head);
  item.length = length;
  return item;
}

export function leaf(scorer: TransducerScorer, lexical: LexicalHead, arcs: Arc[]): Item {
  const { pairing, state, languageState, words } = lexical;
  const score = arcs.reduce((sum, arc) => sum + arc.score, lexical.score);
  const isPlaceholder = arcs[0].kind === PLACEHOLDER;
  const item = new Item(score, pairing, state, languageState, isPlaceholder, undefined, undefined, arcs, lexical);
  return settled(item, scorer, words.length);
}

export function withDeletion(scorer: TransducerScorer, item: Item, move: number, arc: Arc, deletion: number): Item {
  const { head, languageState, hasPlaceholder } = item;
  const score = item.score + arc.score + scorer.transition(head, item.state, move, deletion) + scorer.pairing(deletion);
  const wider = new Item(score, head, move, languageState, hasPlaceholder, item, undefined, [arc], undefined);
  wider.deletion = deletion;
  return settled(wider, scorer, item.length);
}

/** Makes one of two adjacent trees a dependent of the other's head, chosen as in training. */
export function attached(scorer: TransducerScorer, left: Item, right: Item, swaps: boolean): Item {
  const { correlation } = scorer.tables.pairings;
  const isRightDependent = leftIsHead(correlation[left.head], correlation[right.head]);
  const head = isRightDependent ? left : right;
  const dependent = isRightDependent ? right : left;
  const move = (swaps ? SWAP_LEFT : KEEP_LEFT) + +isRightDependent;
  const first = swaps ? right : left;
  const second = swaps ? left : right;
  const hasPlaceholder = left.hasPlaceholder || right.hasPlaceholder;
  const score =
    swaps && left.hasPlaceholder && right.hasPlaceholder
      ? -Infinity
      : head.score +
        dependent.closed +
        scorer.transition(head.head, head.state, move, dependent.head) +
        scorer.continuation(first.languageState, second.words, second.languageState);
  const item = new Item(score, head.head, move, scorer.state, hasPlaceholder, left, right, undefined, undefined);
  return settled(item, scorer, left.length + right.length);
}

export function chain(score: number, languageState: number, before?: Item, tree?: Item): Item {
  const item = new Item(score, NO_PAIRING, ROOT, languageState, false, before, tree, undefined, undefined);
  item.merit = score;
  item.length = (before?.length ?? 0) + (tree?.length ?? 0);
  return item;
}

export function chained(scorer: TransducerScorer, before: Item, tree: Item): Item {
  const context = scorer.continuation(before.languageState, tree.words, tree.languageState);
  return chain(before.score + tree.closed + scorer.root(tree.head) + context, scorer.state, before, tree);
}

export function wordsOf({ head, state, left, right, lexical, words }: Item): number[] {
  if (head === NO_PAIRING) return words;
  if (left === undefined) return lexical?.words ?? words;
  if (right === undefined) return left.words;
  return isSwap(state) ? right.words.concat(left.words) : left.words.concat(right.words);
}
