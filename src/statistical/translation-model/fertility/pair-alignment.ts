import { type Bitext, sentenceAt } from '../../../text/packed-text.js';
import { NULL_WORD } from '../alignment-model.js';
import { MAX_PAIR_LENGTH } from '../possible-links.js';
import { type Cept, centerOf, createCept } from './distortion.js';

const END = MAX_PAIR_LENGTH;

/** One pair's alignment, seen from both ends, in a form where a link is cheap to move. */
export class PairAlignment {
  source: Int32Array = new Int32Array(0);
  target: Int32Array = new Int32Array(0);
  /** The target position of each source word, or `NULL_WORD`. Changes write through to the corpus's array. */
  origins: Int32Array = new Int32Array(0);
  /** Each target word's source positions, as an ascending linked list. */
  private readonly firstChild = new Int32Array(MAX_PAIR_LENGTH);
  private readonly nextChild = new Int32Array(MAX_PAIR_LENGTH);
  private readonly cept = createCept(MAX_PAIR_LENGTH);

  load(bitext: Bitext, origins: Int32Array, pair: number): void {
    this.source = sentenceAt(bitext.source, pair);
    this.target = sentenceAt(bitext.target, pair);
    this.origins = sentenceAt({ words: origins, offsets: bitext.source.offsets }, pair);
    this.cept.sourceLength = this.source.length;
    this.firstChild.fill(END, 0, this.target.length);
    for (let position = this.source.length - 1; position >= 0; position--) this.link(position);
  }

  move(position: number, origin: number): void {
    const old = this.origins[position];
    if (old !== NULL_WORD) {
      let before = this.firstChild[old];
      if (before === position) this.firstChild[old] = this.nextChild[position];
      else {
        while (this.nextChild[before] !== position) before = this.nextChild[before];
        this.nextChild[before] = this.nextChild[position];
      }
    }
    this.origins[position] = origin;
    this.link(position);
  }

  /** The next target position after `origin` that produces something, or `NULL_WORD`. */
  nextFertile(origin: number): number {
    for (let next = origin + 1; next < this.target.length; next++) if (this.firstChild[next] !== END) return next;
    return NULL_WORD;
  }

  /** Valid until the next call. */
  ceptAt(origin: number): Cept {
    const { cept } = this;
    let previous = origin - 1;
    while (previous >= 0 && this.firstChild[previous] === END) previous--;
    cept.previousCenter = previous < 0 ? -1 : centerOf(this.gather(previous));
    cept.word = this.target[origin];
    cept.targetPosition = origin;
    return this.gather(origin);
  }

  private gather(origin: number): Cept {
    const { cept } = this;
    cept.fertility = 0;
    for (let at = this.firstChild[origin]; at !== END; at = this.nextChild[at]) cept.positions[cept.fertility++] = at;
    return cept;
  }

  private link(position: number): void {
    const origin = this.origins[position];
    if (origin === NULL_WORD) return;
    let before = this.firstChild[origin];
    if (before > position) {
      this.nextChild[position] = before;
      this.firstChild[origin] = position;
      return;
    }
    while (this.nextChild[before] < position) before = this.nextChild[before];
    this.nextChild[position] = this.nextChild[before];
    this.nextChild[before] = position;
  }
}
