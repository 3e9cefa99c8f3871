// Plans how many refinement passes a corpus gets, and the memory that they need.

const MAX_PASSES = 4;
/** Further passes make better links, but no better translations. */
export const MIN_PASSES = 2;
/** The budget of cells for all passes together. A cell is a source token with a target token of its pair. */
const MAX_VISITS = 16_000_000;
const BYTES_PER_CELL = 20;

/** No passes and no bytes for a large corpus. */
export function planRefinement(cells: number, most: number = MAX_PASSES): { passes: number; bytes: number } {
  const passes = Math.min(most, Math.floor(MAX_VISITS / cells));
  return passes < MIN_PASSES ? { passes: 0, bytes: 0 } : { passes, bytes: BYTES_PER_CELL * cells };
}
