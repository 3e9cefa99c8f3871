/** One sentence pair's generation pattern, with the edits that a search makes and a running score. */
import { grown, IntList } from '../../../platform/collections/int-list.js';
import { MAX_PAIR_LENGTH } from '../../../statistical/translation-model/possible-links.js';
import type { CandidateLinks } from './candidate-links.js';
import { BROOD_SIZES, flankOf, type GenerationModel, NONE, REACH, STRAY, secondaryScore } from './model.js';

const WINDOW = 2 * REACH + 1;
/** The parent of a word that is waiting for one, and is not part of the score. */
const LOOSE = -2;
const [LINK, PARENT, LEFT_BROOD, SOURCE_LINK] = [0, 1, 2, 4];
const FIELDS = 5;

export class Pattern {
  /** The log-probability, less that of a null for every source word. */
  score = 0;
  private savedScore = 0;
  /** `FIELDS` numbers for each position. */
  private readonly state = new Int32Array(FIELDS * MAX_PAIR_LENGTH);
  /** The places written since `keep`, each with its value before. */
  private readonly journal = new IntList();
  private readonly words = new Int32Array(MAX_PAIR_LENGTH);
  /** The scores of secondary words, looked up on first use; 1 until then. */
  private attachments: Float64Array = new Float64Array(0);

  constructor(
    private readonly model: GenerationModel,
    private readonly links: CandidateLinks,
  ) {}

  /** Starts on the pair that `links` holds, with every target word loose. */
  reset(words: Int32Array, start: number): void {
    const { state } = this;
    const { sourceLength, targetLength } = this.links;
    for (let at = 0; at < sourceLength; at++) state[FIELDS * at + SOURCE_LINK] = NONE;
    for (let at = 0; at < targetLength; at++) {
      this.words[at] = words[start + at];
      state[FIELDS * at + LINK] = NONE;
      state[FIELDS * at + PARENT] = LOOSE;
      state[FIELDS * at + LEFT_BROOD] = 0;
      state[FIELDS * at + LEFT_BROOD + 1] = 0;
    }
    this.attachments = grown(this.attachments, WINDOW * targetLength).fill(1, 0, WINDOW * targetLength);
    this.score = 0;
    this.keep();
  }

  linkOfSource(position: number): number {
    return this.state[FIELDS * position + SOURCE_LINK];
  }

  linkOfTarget(position: number): number {
    return this.state[FIELDS * position + LINK];
  }

  parentOf(position: number): number {
    return Math.max(NONE, this.state[FIELDS * position + PARENT]);
  }

  keep(): void {
    this.journal.length = 0;
    this.savedScore = this.score;
  }

  /** Keeps the edits since the last `keep` if they raised the score, and undoes them otherwise. */
  keepIfBetter(): boolean {
    const isBetter = this.score > this.savedScore + 1e-6;
    if (!isBetter) {
      const { values, length } = this.journal;
      for (let at = length - 2; at >= 0; at -= 2) this.state[values[at]] = values[at + 1];
      this.score = this.savedScore;
    }
    this.keep();
    return isBetter;
  }

  /** Makes a link. Both its words must be without one. */
  link(link: number): void {
    const target = this.links.target[link];
    this.loosen(target);
    this.write(FIELDS * target + LINK, link);
    this.write(FIELDS * this.links.source[link] + SOURCE_LINK, link);
    this.score += this.links.score[link] + this.childless(target);
  }

  /** Removes a link, and leaves its target word and that word's secondary words loose. */
  unlink(link: number): void {
    const target = this.links.target[link];
    const end = Math.min(this.links.targetLength, target + REACH + 1);
    for (let at = Math.max(0, target - REACH); at < end; at++) if (this.parentOf(at) === target) this.loosen(at);
    this.write(FIELDS * target + LINK, NONE);
    this.write(FIELDS * this.links.source[link] + SOURCE_LINK, NONE);
    this.score -= this.links.score[link] + this.childless(target);
  }

  /** Gives each word from `from` up to `to` that is not primary its best parent, in turn. */
  settle(from: number, to: number): void {
    const end = Math.min(this.links.targetLength, to);
    for (let at = Math.max(0, from); at < end; at++) {
      if (this.linkOfTarget(at) !== NONE) continue;
      this.loosen(at);
      this.attach(at);
    }
  }

  private attach(child: number): void {
    let best = this.stray(child);
    let parent = NONE;
    const end = Math.min(this.links.targetLength, child + REACH + 1);
    for (let at = Math.max(0, child - REACH); at < end; at++) {
      if (this.linkOfTarget(at) === NONE) continue;
      const score = this.adoption(at, child);
      if (score <= best) continue;
      best = score;
      parent = at;
    }
    this.score += best;
    this.write(FIELDS * child + PARENT, parent);
    if (parent !== NONE) this.resizeBrood(parent, child, 1);
  }

  private loosen(child: number): void {
    const parent = this.state[FIELDS * child + PARENT];
    if (parent === LOOSE) return;
    if (parent !== NONE) this.resizeBrood(parent, child, -1);
    this.score -= parent === NONE ? this.stray(child) : this.adoption(parent, child);
    this.write(FIELDS * child + PARENT, LOOSE);
  }

  /** The change in score if `child` joins the secondary words of `parent`. */
  private adoption(parent: number, child: number): number {
    const { model, attachments, words } = this;
    const flank = flankOf(words[parent], child > parent);
    const offset = REACH + child - parent;
    const cell = WINDOW * parent + offset;
    if (attachments[cell] > 0) attachments[cell] = secondaryScore(model, flank, words[child]) + model.distance[offset];
    const size = BROOD_SIZES * flank + this.state[FIELDS * parent + LEFT_BROOD + +(child > parent)];
    return attachments[cell] + model.brood[size + 1] - model.brood[size];
  }

  private resizeBrood(parent: number, child: number, change: number): void {
    const place = FIELDS * parent + LEFT_BROOD + +(child > parent);
    this.write(place, this.state[place] + change);
  }

  private childless(position: number): number {
    const left = BROOD_SIZES * flankOf(this.words[position], false);
    return this.model.brood[left] + this.model.brood[left + BROOD_SIZES];
  }

  private stray(position: number): number {
    return STRAY + this.model.background[this.words[position]];
  }

  private write(place: number, value: number): void {
    this.journal.push(place);
    this.journal.push(this.state[place]);
    this.state[place] = value;
  }
}
