import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** With fewer, there is too little to be worth the time. */
export const isWorthCollecting = (tokens: number): boolean => tokens >= 4_000_000;

let collect: (() => void) | undefined;

/** Frees the large arrays of a finished step. Left to itself, V8 often keeps them until well into the next one. */
export function collectGarbage(tokens: number): void {
  if (!isWorthCollecting(tokens)) return;
  if (collect === undefined) {
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('gc') as () => void;
  }
  collect();
  // Arrays are freed in the background, and a second collection waits for that.
  collect();
}
