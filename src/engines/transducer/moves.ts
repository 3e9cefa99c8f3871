/**
 * The transitions of a head transducer. Each reads a dependent from the next free position on one side of the source
 * head, and writes one to the next free position on one side of the target head. A transducer's state is its last move.
 */
export const [INSERT_LEFT, INSERT_RIGHT, DELETE_LEFT, DELETE_RIGHT] = [0, 1, 2, 3];
/** The side in the source; a swap takes the other side in the target. */
export const [KEEP_LEFT, KEEP_RIGHT, SWAP_LEFT, SWAP_RIGHT] = [4, 5, 6, 7];
export const STOP = 8;
export const MOVES = 9;
/** No move follows a stop, so its number also serves for the state before the first move, and for choosing a root. */
export const [START, ROOT] = [STOP, STOP];

export const isInsertion = (move: number): boolean => move <= INSERT_RIGHT;
export const isDeletion = (move: number): boolean => move === DELETE_LEFT || move === DELETE_RIGHT;
export const isSwap = (move: number): boolean => move === SWAP_LEFT || move === SWAP_RIGHT;
/** Whether the dependent is on the left in the source, or for an insertion in the target. */
export const isLeft = (move: number): boolean => move % 2 === 0;
