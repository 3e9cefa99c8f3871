/** Finds a pair's likeliest generation pattern: the strongest links first, then climbing by one link at a time. */
import type { Bitext } from '../../../text/packed-text.js';
import { CandidateLinks } from './candidate-links.js';
import { type GenerationModel, NONE, REACH } from './model.js';
import { Pattern } from './pattern.js';

/** A move is scored in full only if its estimated loss is under this. */
const MARGIN = 5;
const MAX_SWEEPS = 4;

export class PatternSearch {
  readonly links: CandidateLinks;
  readonly pattern: Pattern;

  constructor(
    private readonly bitext: Bitext,
    model: GenerationModel,
    private readonly margin: number = MARGIN,
  ) {
    this.links = new CandidateLinks(bitext, model);
    this.pattern = new Pattern(model, this.links);
  }

  /** Leaves the result in `pattern`. */
  run(pair: number, slots: Int32Array, firstCell: number): void {
    const { links, pattern } = this;
    links.load(pair, slots, firstCell);
    pattern.reset(this.bitext.target.words, this.bitext.target.offsets[pair]);
    for (let link = this.bestFreeLink(); link !== NONE; link = this.bestFreeLink()) pattern.link(link);
    pattern.settle(0, links.targetLength);
    pattern.keep();
    for (let sweep = 0, improved = true; improved && sweep < MAX_SWEEPS; sweep++) {
      improved = false;
      for (let link = 0; link < links.size; link++) {
        const isMade = pattern.linkOfTarget(links.target[link]) === link;
        if (isMade ? this.tryRemoving(link) : this.tryMaking(link)) improved = true;
      }
    }
  }

  private bestFreeLink(): number {
    const { pattern } = this;
    const { size, gain, source, target } = this.links;
    let best = NONE;
    let bestGain = 0;
    for (let link = 0; link < size; link++) {
      if (gain[link] <= bestGain) continue;
      if (pattern.linkOfSource(source[link]) !== NONE || pattern.linkOfTarget(target[link]) !== NONE) continue;
      best = link;
      bestGain = gain[link];
    }
    return best;
  }

  private tryRemoving(link: number): boolean {
    if (this.links.gain[link] > this.margin) return false;
    this.pattern.unlink(link);
    this.settleAround(link);
    return this.pattern.keepIfBetter();
  }

  /** Makes the link in place of those that its two words have, whose other ends are then linked if they can be. */
  private tryMaking(link: number): boolean {
    const { links, pattern } = this;
    const ofSource = pattern.linkOfSource(links.source[link]);
    const ofTarget = pattern.linkOfTarget(links.target[link]);
    const swapped = ofSource === NONE || ofTarget === NONE ? NONE : this.find(ofTarget, links.target[ofSource]);
    const estimate = this.gain(link) + this.gain(swapped) - this.gain(ofSource) - this.gain(ofTarget);
    if (estimate < -this.margin) return false;
    if (ofSource !== NONE) pattern.unlink(ofSource);
    if (ofTarget !== NONE) pattern.unlink(ofTarget);
    pattern.link(link);
    if (swapped !== NONE) pattern.link(swapped);
    this.settleAround(link);
    if (ofSource !== NONE) this.settleAround(ofSource);
    return pattern.keepIfBetter();
  }

  /** The link from the source word of `sibling` to another target position. */
  private find(sibling: number, position: number): number {
    const { size, source, target } = this.links;
    const step = position > target[sibling] ? 1 : -1;
    for (let link = sibling; link >= 0 && link < size && source[link] === source[sibling]; link += step) {
      if (target[link] === position) return link;
    }
    return NONE;
  }

  private gain(link: number): number {
    return link === NONE ? 0 : this.links.gain[link];
  }

  private settleAround(link: number): void {
    this.pattern.settle(this.links.target[link] - REACH, this.links.target[link] + REACH + 1);
  }
}
