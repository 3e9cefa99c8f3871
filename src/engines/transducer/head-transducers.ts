/**
 * The probabilities of the head transducers (Alshawi and Douglas 2002, section 3.2), for a head h in state q:
 *
 *   Pr(move, dependent | h, q) = Pr(move | h, q) Pr(dependent | h, move)
 *
 * The first factor backs off to Pr(move | q), and the second to Pr(dependent | move) and then Pr(dependent). Each step is
 * Witten-Bell's: (count + K types * backed-off probability) / (total + K types).
 */
import { logarithms } from '../../platform/collections/logarithms.js';
import { findPair, PairIndex } from '../../platform/collections/pair-index.js';
import { sharedFloat32 } from '../../platform/collections/shared.js';
import type { TransducerCounts } from './counts.js';
import { isDeletion, isInsertion, MOVES, ROOT, STOP } from './moves.js';

/** The smoothed tables. All probabilities are natural logarithms. */
export interface HeadTransducers {
  /** Numbers the (head, state) pairs that were seen. */
  states: Int32Array;
  /** A row of moves for each state without a head, then one for each number in `states`. */
  moves: Float32Array;
  /** Numbers the (head * MOVES + move, dependent) pairs that were seen. */
  attachments: Int32Array;
  attached: Float32Array;
  /** At head * MOVES + move: the share left for backing off. */
  rest: Float32Array;
  /** At dependent * MOVES + move: Pr(dependent | move). */
  afterMove: Float32Array;
  /** Each pairing's probability among those of its kind: insertions, deletions, or the others. */
  prior: Float32Array;
}

/** The weight of the types. Plain Witten-Bell has 1; alignment errors make these counts less trustworthy. */
const K = 2;

export function moveScore({ states, moves }: HeadTransducers, head: number, state: number, move: number): number {
  const row = findPair(states, head, state);
  return moves[MOVES * (row < 0 ? state : MOVES + row) + move];
}

export function dependentScore(model: HeadTransducers, head: number, move: number, dependent: number): number {
  const context = head * MOVES + move;
  const rest = model.rest[context];
  const row = rest === 0 ? -1 : findPair(model.attachments, context, dependent);
  return row < 0 ? rest + model.afterMove[dependent * MOVES + move] : model.attached[row];
}

export const rootScore = ({ afterMove }: HeadTransducers, head: number): number => afterMove[head * MOVES + ROOT];

/** Smooths the counts of events, each of which has a context. Also gives each context's share for backing off. */
function wittenBell(
  counts: ArrayLike<number>,
  contextOf: (event: number) => number,
  contexts: number,
  backedOff: (event: number) => number,
): { smoothed: Float32Array; rest: Float32Array } {
  const [totals, types] = [new Float64Array(contexts), new Float64Array(contexts)];
  for (let event = 0; event < counts.length; event++) {
    totals[contextOf(event)] += counts[event];
    if (counts[event] > 0) types[contextOf(event)] += K;
  }
  const [smoothed, rest] = [sharedFloat32(counts.length), sharedFloat32(contexts)];
  for (let context = 0; context < contexts; context++) {
    if (totals[context] > 0) rest[context] = Math.log(types[context] / (totals[context] + types[context]));
  }
  for (let event = 0; event < counts.length; event++) {
    const context = contextOf(event);
    const reserved = rest[context] + backedOff(event);
    smoothed[event] =
      counts[event] === 0
        ? reserved
        : Math.log(counts[event] / (totals[context] + types[context]) + Math.exp(reserved));
  }
  return { smoothed, rest };
}

function estimateMoves({ transitions }: TransducerCounts): Pick<HeadTransducers, 'states' | 'moves'> {
  const states = new PairIndex();
  const rows = transitions.head.map((head, at) => states.add(head, transitions.state[at]));
  const [general, specific] = [new Int32Array(MOVES * MOVES), new Int32Array(MOVES * states.size)];
  for (let at = 0; at < rows.length; at++) {
    general[MOVES * transitions.state[at] + transitions.move[at]] += transitions.count[at];
    specific[MOVES * rows[at] + transitions.move[at]] += transitions.count[at];
  }
  const rowOf = (event: number): number => (event / MOVES) | 0;
  const stateOf = states.pairs().second;
  const byState = wittenBell(general, rowOf, MOVES, () => -Math.log(MOVES)).smoothed;
  const backedOff = (event: number): number => byState[MOVES * stateOf[rowOf(event)] + (event % MOVES)];
  const moves = sharedFloat32(general.length + specific.length);
  moves.set(byState);
  moves.set(wittenBell(specific, rowOf, states.size, backedOff).smoothed, general.length);
  return { states: states.toShared(), moves };
}

export function estimateHeadTransducers(counts: TransducerCounts): HeadTransducers {
  const { pairings, transitions } = counts;
  const size = pairings.count.length;
  const kinds = pairings.sourceLength.map((length, at) => (length === 0 ? 0 : pairings.targetLength[at] === 0 ? 1 : 2));
  const totals = [0, 0, 0];
  for (let at = 0; at < size; at++) totals[kinds[at]] += pairings.count[at];
  const prior = logarithms(size, (at) => pairings.count[at] / totals[kinds[at]]);

  const attachments = new PairIndex(transitions.count.length);
  const [byHead, byMove] = [new Int32Array(transitions.count.length), new Int32Array(MOVES * size)];
  for (let at = 0; at < size; at++) byMove[at * MOVES + ROOT] = pairings.roots[at];
  for (let at = 0; at < transitions.count.length; at++) {
    const [move, dependent] = [transitions.move[at], transitions.dependent[at]];
    if (move === STOP) continue;
    byMove[dependent * MOVES + move] += transitions.count[at];
    byHead[attachments.add(transitions.head[at] * MOVES + move, dependent)] += transitions.count[at];
  }
  const priorOf = (event: number): number => {
    const [pairing, move] = [(event / MOVES) | 0, event % MOVES];
    return kinds[pairing] === (isInsertion(move) ? 0 : isDeletion(move) ? 1 : 2) ? prior[pairing] : -Infinity;
  };
  const afterMove = wittenBell(byMove, (event) => event % MOVES, MOVES, priorOf).smoothed;
  const { first: contexts, second: dependents } = attachments.pairs();
  const { smoothed: attached, rest } = wittenBell(
    byHead.subarray(0, attachments.size),
    (event) => contexts[event],
    MOVES * size,
    (event) => afterMove[dependents[event] * MOVES + (contexts[event] % MOVES)],
  );
  return { ...estimateMoves(counts), attachments: attachments.toShared(), attached, rest, afterMove, prior };
}
