import { grown } from '../../platform/collections/int-list.js';
import { KEY_STATE } from './search-space.js';

export const NONE = -1;

/** The arena of partial translations, reused from sentence to sentence. A hypothesis is an index into its arrays. */
export class Hypotheses {
  size = 0;
  keySize: number = KEY_STATE;
  private comparedSize: number = KEY_STATE;
  /** The key of hypothesis `h` starts at `h * keySize`: its coverage, then the engine's state. See `KEY_GAP`. */
  keys: Int32Array = new Int32Array(0);
  score: Float64Array = new Float64Array(0);
  /** The score plus the future cost estimate. Stacks are ranked by it. */
  priority: Float64Array = new Float64Array(0);
  /** The step that made it: the hypothesis that it extends, the index of the span, and that of the span's option. */
  previous: Int32Array = new Int32Array(0);
  span: Int32Array = new Int32Array(0);
  option: Int32Array = new Int32Array(0);
  /** The next best hypothesis that was recombined with this one, or `NONE`. */
  runnerUp: Int32Array = new Int32Array(0);

  reset(stateSize: number, looseSize = 0): void {
    this.comparedSize = KEY_STATE + stateSize - looseSize;
    this.size = 0;
    this.keySize = KEY_STATE + stateSize;
  }

  /** Makes room for one more, and returns its index. It exists once `size` is raised. */
  reserve(): number {
    const needed = this.size + 1;
    if (needed * this.keySize > this.keys.length) this.keys = grown(this.keys, needed * this.keySize);
    if (needed > this.score.length) {
      this.score = grown(this.score, needed);
      this.priority = grown(this.priority, needed);
      this.previous = grown(this.previous, needed);
      this.span = grown(this.span, needed);
      this.option = grown(this.option, needed);
      this.runnerUp = grown(this.runnerUp, needed);
    }
    this.runnerUp[this.size] = NONE;
    return this.size;
  }

  hashKey(hypothesis: number): number {
    const { keys, keySize } = this;
    let hash = 0;
    for (let at = hypothesis * keySize, end = at + this.comparedSize; at < end; at++) {
      hash = Math.imul(hash ^ keys[at], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return hash;
  }

  haveSameKey(first: number, second: number): boolean {
    const { keys, keySize } = this;
    for (let at = 0; at < this.comparedSize; at++)
      if (keys[first * keySize + at] !== keys[second * keySize + at]) return false;
    return true;
  }

  /** Puts `newcomer` into the chain of runners-up that starts at `best`, and returns the chain's new start. */
  merge(best: number, newcomer: number): number {
    const { score, runnerUp } = this;
    if (score[newcomer] > score[best]) {
      runnerUp[newcomer] = best;
      return newcomer;
    }
    let before = best;
    while (runnerUp[before] !== NONE && score[runnerUp[before]] >= score[newcomer]) before = runnerUp[before];
    runnerUp[newcomer] = runnerUp[before];
    runnerUp[before] = newcomer;
    return best;
  }
}
