/** How much refinement a corpus gets. It runs on one thread, and pays less the more text there is. */
import { type Bitext, sentenceCount, sentenceLength } from '../../text/packed-text.js';

const MAX_PASSES = 4;
const MIN_PASSES = 2;
/** Cells, each a source token with a target token of its pair, visited in all passes together. */
const MAX_VISITS = 16_000_000;
const BYTES_PER_CELL = 20;

/** No passes and no bytes for a large corpus. */
export function planRefinement({ source, target }: Bitext): { passes: number; bytes: number } {
  let cells = 0;
  for (let pair = 0; pair < sentenceCount(source); pair++)
    cells += sentenceLength(source, pair) * sentenceLength(target, pair);
  const passes = Math.min(MAX_PASSES, Math.floor(MAX_VISITS / cells));
  return passes < MIN_PASSES ? { passes: 0, bytes: 0 } : { passes, bytes: BYTES_PER_CELL * cells };
}
