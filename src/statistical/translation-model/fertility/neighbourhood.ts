/**
 * The fertility model's E-step (Brown et al. 1993, appendix B). Its sum over alignments has no closed form, so the step
 * hill-climbs to a best alignment and sums over that one and its neighbours: those one move or one swap away. A
 * neighbour differs in at most four cepts, and only those are rescored or recounted.
 */
import { grown } from '../../../platform/collections/int-list.js';
import { NULL_WORD } from '../alignment-model.js';
import { exact } from '../em.js';
import { type LexiconCounts, SOURCE } from '../lexicon.js';
import { MAX_PAIR_LENGTH } from '../possible-links.js';
import type { DistortionForm } from './distortion.js';
import { DISTORTION_FORMS, type FertilityModel, fertilityCell, scoreFertility } from './model.js';
import { PairAlignment } from './pair-alignment.js';

export interface FertilityCounts extends LexiconCounts {
  fertility: Float64Array;
  distortion: Float64Array;
  logLikelihood: Float64Array;
}

const NO_PARTNER = -1;
/** The probability of a link whose word pair was pruned from the lexicon. */
const MIN_PROBABILITY = 1e-12;
/** The least gain that counts, so the climb cannot circle between alignments that differ by rounding alone. */
const MIN_GAIN = 1e-6;

// A neighbour is a source position, its new origin, and the position that takes its old origin, if any.
const [POSITION, ORIGIN, PARTNER, NEIGHBOUR_FIELDS] = [0, 1, 2, 3];

export class Neighbourhood {
  readonly alignment = new PairAlignment();
  private readonly form: DistortionForm;
  private slots: Int32Array = new Int32Array(0);
  private firstCell = 0;
  /** Log-probabilities of the links, with the null word first in each row; -Infinity for one not worth trying. */
  private linkScores: Float64Array = new Float64Array(0);
  private readonly ceptScores = new Float64Array(MAX_PAIR_LENGTH);
  /** A record for each neighbour. */
  private neighbours: Int32Array = new Int32Array(0);
  private gains: Float64Array = new Float64Array(0);
  private size = 0;
  private readonly affected = new Int32Array(4);
  private affectedCount = 0;

  /** Links under `beam` times as likely as their word's best, and neighbours with under that share, are left out. */
  constructor(
    private readonly model: FertilityModel,
    private readonly counts: FertilityCounts,
    private readonly beam: number,
  ) {
    this.form = DISTORTION_FORMS[model.distortionName];
  }

  /** Readies the pair that `alignment` holds, and returns the log-probability of that alignment. */
  score(slots: Int32Array, firstCell: number): number {
    const { source, target, origins } = this.alignment;
    this.slots = slots;
    this.firstCell = firstCell;
    this.linkScores = grown(this.linkScores, source.length * (target.length + 1));
    for (let position = 0; position < source.length; position++) this.scoreLinks(position);
    let score = 0;
    for (let position = 0; position < source.length; position++) score += this.linkScore(position, origins[position]);
    for (let origin = 0; origin < target.length; origin++) {
      this.ceptScores[origin] = this.scoreCept(origin);
      score += this.ceptScores[origin];
    }
    return score;
  }

  /** Moves to a local best, lists its neighbours, and returns the gain in log-probability. */
  climb(): number {
    for (let total = 0; ; ) {
      const gain = this.sweep();
      if (gain === 0) return total;
      total += gain;
    }
  }

  /** Adds the counts. Returns the logarithm of the neighbourhood's probability over that of its center. */
  count(): number {
    const { gains, neighbours } = this;
    let total = 1;
    for (let index = 0; index < this.size; index++) {
      gains[index] = Math.exp(gains[index]);
      total += gains[index];
    }
    this.countAlignment();
    for (let index = 0; index < this.size; index++) {
      const weight = exact(gains[index] / total);
      if (weight <= this.beam) continue;
      const position = neighbours[NEIGHBOUR_FIELDS * index + POSITION];
      const partner = neighbours[NEIGHBOUR_FIELDS * index + PARTNER];
      const old = this.alignment.origins[position];
      this.findAffected(old, neighbours[NEIGHBOUR_FIELDS * index + ORIGIN]);
      this.countChanged(position, partner, -weight);
      this.apply(position, neighbours[NEIGHBOUR_FIELDS * index + ORIGIN], partner);
      this.countChanged(position, partner, weight);
      this.apply(position, old, partner);
    }
    return Math.log(total);
  }

  /** Adds the counts of the current alignment alone. */
  countAlignment(): void {
    for (let position = 0; position < this.alignment.source.length; position++) this.countLink(position, 1);
    for (let origin = 0; origin < this.alignment.target.length; origin++) this.countCept(origin, 1);
  }

  private slotOf(position: number, origin: number): number {
    return this.slots[this.firstCell + position * this.alignment.target.length + origin];
  }

  private linkScore(position: number, origin: number): number {
    return this.linkScores[position * (this.alignment.target.length + 1) + origin + 1];
  }

  private scoreLinks(position: number): void {
    const { source, target, origins } = this.alignment;
    const { lexicon, nullRate } = this.model;
    const { linkScores } = this;
    const row = position * (target.length + 1) + 1;
    let best = 0;
    for (let origin = 0; origin < target.length; origin++) {
      const slot = this.slotOf(position, origin);
      linkScores[row + origin] = slot < 0 ? 0 : lexicon.probability[2 * slot + SOURCE];
      best = Math.max(best, linkScores[row + origin]);
    }
    for (let origin = 0; origin < target.length; origin++) {
      const probability = linkScores[row + origin];
      const isTried = probability > this.beam * best || origin === origins[position];
      linkScores[row + origin] = isTried
        ? Math.log((1 - nullRate) * Math.max(probability, MIN_PROBABILITY))
        : -Infinity;
    }
    linkScores[row + NULL_WORD] = Math.log(nullRate * lexicon.fromNull[SOURCE][source[position]]);
  }

  private scoreCept(origin: number): number {
    const cept = this.alignment.ceptAt(origin);
    return scoreFertility(this.model, cept.word, cept.fertility) + this.form.score(this.model.logDistortion, cept);
  }

  /** Tries every neighbour and takes each improvement at once. If none is found, the list is that of a local best. */
  private sweep(): number {
    const { source, target, origins } = this.alignment;
    let gain = 0;
    this.size = 0;
    for (let position = 0; position < source.length; position++) {
      for (let origin = NULL_WORD; origin < target.length; origin++) {
        if (origin !== origins[position]) gain += this.consider(position, origin, NO_PARTNER);
      }
      for (let partner = position + 1; partner < source.length; partner++) {
        if (origins[partner] !== origins[position]) gain += this.consider(position, origins[partner], partner);
      }
    }
    return gain;
  }

  private consider(position: number, origin: number, partner: number): number {
    const old = this.alignment.origins[position];
    let gain = this.linkScore(position, origin) - this.linkScore(position, old);
    if (partner !== NO_PARTNER) gain += this.linkScore(partner, old) - this.linkScore(partner, origin);
    return gain === -Infinity ? 0 : this.tryNeighbour(position, origin, partner, gain);
  }

  private tryNeighbour(position: number, origin: number, partner: number, linkGain: number): number {
    const { affected, ceptScores } = this;
    const old = this.alignment.origins[position];
    let gain = linkGain;
    this.findAffected(old, origin);
    this.apply(position, origin, partner);
    for (let at = 0; at < this.affectedCount; at++) gain += this.scoreCept(affected[at]) - ceptScores[affected[at]];
    if (gain > MIN_GAIN) {
      for (let at = 0; at < this.affectedCount; at++) ceptScores[affected[at]] = this.scoreCept(affected[at]);
      return gain;
    }
    this.apply(position, old, partner);
    if (this.size === this.gains.length) {
      this.gains = grown(this.gains, this.size + 1);
      this.neighbours = grown(this.neighbours, NEIGHBOUR_FIELDS * this.gains.length);
    }
    this.neighbours[NEIGHBOUR_FIELDS * this.size + POSITION] = position;
    this.neighbours[NEIGHBOUR_FIELDS * this.size + ORIGIN] = origin;
    this.neighbours[NEIGHBOUR_FIELDS * this.size + PARTNER] = partner;
    this.gains[this.size++] = gain;
    return 0;
  }

  private apply(position: number, origin: number, partner: number): void {
    if (partner !== NO_PARTNER) this.alignment.move(partner, this.alignment.origins[position]);
    this.alignment.move(position, origin);
  }

  /** The two cepts that change, and the two that are placed relative to them. */
  private findAffected(first: number, second: number): void {
    this.affectedCount = 0;
    for (let which = 0; which < 2; which++) {
      const origin = which === 0 ? first : second;
      if (origin === NULL_WORD) continue;
      this.addAffected(origin);
      this.addAffected(this.alignment.nextFertile(origin));
    }
  }

  private addAffected(origin: number): void {
    for (let at = 0; at < this.affectedCount; at++) if (this.affected[at] === origin) return;
    if (origin !== NULL_WORD) this.affected[this.affectedCount++] = origin;
  }

  private countChanged(position: number, partner: number, weight: number): void {
    this.countLink(position, weight);
    if (partner !== NO_PARTNER) this.countLink(partner, weight);
    for (let at = 0; at < this.affectedCount; at++) this.countCept(this.affected[at], weight);
  }

  private countLink(position: number, weight: number): void {
    const origin = this.alignment.origins[position];
    if (origin === NULL_WORD) this.counts.sourceFromNull[this.alignment.source[position]] += weight;
    else if (this.slotOf(position, origin) >= 0)
      this.counts.links[2 * this.slotOf(position, origin) + SOURCE] += weight;
  }

  private countCept(origin: number, weight: number): void {
    const cept = this.alignment.ceptAt(origin);
    this.counts.fertility[fertilityCell(cept.word, cept.fertility)] += weight;
    this.form.count(this.counts.distortion, cept, weight);
  }
}
