/**
 * The HMM alignment model (Vogel, Ney and Tillmann 1996). From place p on the generating side, the next word comes
 *
 *   from the null word, and the place stays p,    with probability  NULL_RATE
 *   from place q,                                 with probability  (1 - NULL_RATE) jump(q - p) / Z(p)
 *
 * Places are positions + 1. A sentence starts at place 0 and ends with a jump to place length + 1, and Z(p) sums the
 * jumps from p to every place after 0. Forward-backward visits only the links of the lattice and the places that
 * hold some probability, so its cost is near linear in the sentence's length.
 */
import { grown } from '../../platform/collections/int-list.js';
import { sharedFloat64 } from '../../platform/collections/shared.js';
import { exact } from './em.js';
import type { Direction } from './lexicon.js';
import { type Lattice, type LatticeSide, MAX_PAIR_LENGTH } from './possible-links.js';

export const NULL_RATE = 0.2;
/** The index of a jump of zero in a table of jump weights. */
export const NO_JUMP = MAX_PAIR_LENGTH + 1;
export const JUMP_TABLE_SIZE = 2 * NO_JUMP + 2;
/** The counts of an E-step are two such tables end to end: the jumps made, and from here the changes in exposure. */
const EXPOSURES = JUMP_TABLE_SIZE;
/** Longer jumps share the weight of this one. */
export const MAX_JUMP = 20;
const JUMP_BUCKETS = 2 * MAX_JUMP + 1;

/** Spreads weights for the jumps from -MAX_JUMP to MAX_JUMP over the whole table. */
export function jumpTable(weights: ArrayLike<number>): Float64Array {
  const table = sharedFloat64(JUMP_TABLE_SIZE);
  for (let at = 0; at < table.length; at++) table[at] = weights[jumpBucket(at)];
  return table;
}

const jumpBucket = (at: number): number => MAX_JUMP + Math.max(-MAX_JUMP, Math.min(MAX_JUMP, at - NO_JUMP));

/** The prior on jumps: a mild preference for the next place. */
const nearness = (bucket: number): number => 1 / (1 + Math.abs(bucket - MAX_JUMP - 1));

export function initialJumps(): Float64Array {
  return jumpTable(Array.from({ length: JUMP_BUCKETS }, (_, at) => nearness(at)));
}

/**
 * The M-step. `counts` has the expected jumps, then the changes in exposure from one jump to the next, where a jump's
 * exposure is the sum of 1 / Z over the times it could have been made. Their ratio never lowers the likelihood; bare
 * counts would, as long jumps are seldom possible. The prior on jumps counts as `priorTokens` more tokens.
 */
export function reestimateJumps(counts: Float64Array, priorTokens = 0): Float64Array {
  const made = Float64Array.from({ length: JUMP_BUCKETS }, (_, at) => 1e-3 + priorTokens * nearness(at) ** 2);
  const offered = new Float64Array(JUMP_BUCKETS).fill(1 + priorTokens);
  for (let at = 0, exposure = 0; at < JUMP_TABLE_SIZE; at++) {
    exposure += counts[EXPOSURES + at];
    made[jumpBucket(at)] += counts[at];
    offered[jumpBucket(at)] += exposure;
  }
  const weights = made.map((count, bucket) => count / offered[bucket]);
  const largest = Math.max(...weights);
  return jumpTable(weights.map((weight) => weight / largest));
}

export class Hmm {
  /** `cumulative[at]` sums the jump weights before `at`. */
  private readonly cumulative = new Float64Array(JUMP_TABLE_SIZE + 1);
  private readonly inverseZ = new Float64Array(MAX_PAIR_LENGTH + 1);
  /** The live places before word `t`, and their forward probabilities, are entries `starts[t]` to `starts[t + 1]`. */
  private readonly starts = new Int32Array(MAX_PAIR_LENGTH + 2);
  private places: Int32Array = new Int32Array(0);
  private masses: Float64Array = new Float64Array(0);
  private readonly scales = new Float64Array(MAX_PAIR_LENGTH);
  /** By place, and all zero between uses. */
  private readonly byPlace = new Float64Array(MAX_PAIR_LENGTH + 2);
  private readonly departures = new Float64Array(MAX_PAIR_LENGTH + 2);
  /** By link of the current word. */
  private readonly linkPlaces = new Int32Array(MAX_PAIR_LENGTH);
  private readonly linkFutures = new Float64Array(MAX_PAIR_LENGTH);

  /** Places with under `minMass` of the forward probability are dropped. Jumps are added to `counts`. */
  constructor(
    private readonly direction: Direction,
    private readonly jumps: Float64Array,
    private readonly minMass: number,
    private readonly counts: Float64Array = new Float64Array(2 * JUMP_TABLE_SIZE),
  ) {
    for (let at = 0; at < JUMP_TABLE_SIZE; at++) this.cumulative[at + 1] = this.cumulative[at] + jumps[at];
  }

  /** Sets the posteriors and returns the log-likelihood. */
  infer(lattice: Lattice): number {
    const side = lattice.sides[this.direction];
    const other = lattice.opposite(this.direction);
    const { cumulative, counts, departures, inverseZ } = this;
    const end = other.length + 1;
    for (let place = 0; place < end; place++) {
      inverseZ[place] = 1 / (cumulative[NO_JUMP + end - place + 1] - cumulative[NO_JUMP + 1 - place]);
    }
    side.groupLinks(lattice.size);
    this.places = grown(this.places, (side.length + 1) * end + 1);
    this.masses = grown(this.masses, (side.length + 1) * end + 1);
    const logLikelihood = this.forward(side, other) + Math.log((1 - NULL_RATE) * this.finish(side.length, end));
    this.backward(side, other);
    for (let place = 0; place < end; place++) {
      const exposure = exact(departures[place] * inverseZ[place]);
      // Every jump from here to the places 1 to `end` was possible, so mark only where that range starts and stops.
      counts[EXPOSURES + NO_JUMP + 1 - place] += exposure;
      counts[EXPOSURES + NO_JUMP + end - place + 1] -= exposure;
      departures[place] = 0;
    }
    return logLikelihood;
  }

  /** Leaves each link's forward probability in its posterior. */
  private forward(side: LatticeSide, other: LatticeSide): number {
    const { starts, places, masses, byPlace, jumps, inverseZ, minMass } = this;
    const { grouped, emission, posterior } = side;
    const { position } = other;
    let logLikelihood = 0;
    let product = 1;
    places[0] = 0;
    masses[0] = 1;
    starts[1] = 1;
    for (let word = 0; word < side.length; word++) {
      const from = starts[word];
      const to = starts[word + 1];
      const stay = NULL_RATE * side.nullEmission[word];
      let total = 0;
      for (let entry = from; entry < to; entry++) {
        byPlace[places[entry]] = stay * masses[entry];
        total += stay * masses[entry];
        // From here on the mass is kept divided by Z, as every jump needs it.
        masses[entry] *= inverseZ[places[entry]];
      }
      for (let at = side.starts[word]; at < side.starts[word + 1]; at++) {
        const link = grouped[at];
        const place = position[link] + 1;
        let arriving = 0;
        for (let entry = from; entry < to; entry++) arriving += masses[entry] * jumps[NO_JUMP + place - places[entry]];
        posterior[link] = (1 - NULL_RATE) * emission[link] * arriving;
        byPlace[place] += posterior[link];
        total += posterior[link];
      }
      const scale = 1 / total;
      const lastOld = to - from;
      let next = to;
      for (let at = 0, count = lastOld + side.starts[word + 1] - side.starts[word]; at < count; at++) {
        const place = at < lastOld ? places[from + at] : position[grouped[side.starts[word] + at - lastOld]] + 1;
        places[next] = place;
        masses[next] = byPlace[place] * scale;
        next += +(masses[next] > minMass);
        byPlace[place] = 0;
      }
      starts[word + 2] = next;
      this.scales[word] = scale;
      product *= total;
      if (product < 1e-200) {
        logLikelihood += Math.log(product);
        product = 1;
      }
    }
    return logLikelihood + Math.log(product);
  }

  /** The probability of the last jump. Leaves the backward probabilities of the last places in `byPlace`. */
  private finish(length: number, end: number): number {
    const { starts, places, masses, byPlace } = this;
    let total = 0;
    for (let entry = starts[length]; entry < starts[length + 1]; entry++) {
      byPlace[places[entry]] = this.inverseZ[places[entry]] * this.jumps[NO_JUMP + end - places[entry]];
      total += masses[entry] * byPlace[places[entry]];
    }
    for (let entry = starts[length]; entry < starts[length + 1]; entry++) {
      const place = places[entry];
      byPlace[place] /= total;
      this.departures[place] = masses[entry] * byPlace[place];
      this.counts[NO_JUMP + end - place] += exact(this.departures[place]);
    }
    return total;
  }

  private backward(side: LatticeSide, other: LatticeSide): void {
    const { starts, places, masses, byPlace, jumps, inverseZ, counts, departures, linkPlaces, linkFutures } = this;
    const { grouped, emission, posterior } = side;
    for (let word = side.length - 1; word >= 0; word--) {
      const scale = this.scales[word];
      let live = 0;
      let linked = 0;
      for (let at = side.starts[word]; at < side.starts[word + 1]; at++) {
        const link = grouped[at];
        const place = other.position[link] + 1;
        const future = byPlace[place] * scale;
        posterior[link] *= future;
        linked += posterior[link];
        linkPlaces[live] = NO_JUMP + place;
        linkFutures[live] = (1 - NULL_RATE) * emission[link] * future;
        live += +(future > 0);
      }
      side.nullPosterior[word] = Math.max(0, 1 - linked);
      const stay = NULL_RATE * side.nullEmission[word] * scale;
      for (let entry = starts[word]; entry < starts[word + 1]; entry++) {
        const place = places[entry];
        const mass = masses[entry];
        let leaving = 0;
        for (let at = 0; at < live; at++) {
          const flow = jumps[linkPlaces[at] - place] * linkFutures[at];
          counts[linkPlaces[at] - place] += exact(mass * flow);
          leaving += flow;
        }
        departures[place] += mass * leaving;
        masses[entry] = stay * byPlace[place] + inverseZ[place] * leaving;
      }
      for (let entry = starts[word + 1]; entry < starts[word + 2]; entry++) byPlace[places[entry]] = 0;
      for (let entry = starts[word]; entry < starts[word + 1]; entry++) byPlace[places[entry]] = masses[entry];
    }
    byPlace[0] = 0;
  }
}
