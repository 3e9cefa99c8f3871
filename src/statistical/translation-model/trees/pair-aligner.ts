/** Aligns the pairs of a shard with given correlations. */
import { IntList } from '../../../platform/collections/int-list.js';
import type { Task } from '../../../platform/parallel/pool.js';
import { type Bitext, sentenceLength } from '../../../text/packed-text.js';
import { CellSlots, NO_SLOT } from '../word-pairs.js';
import { FREE } from './anchors.js';
import type { Correlations } from './correlation.js';
import { distortionOf, EMPTY_COST, pairingCost } from './pairing-costs.js';
import { PairingSearch, SPAN_FIELDS } from './pairing-search.js';

/** The pairings without the empty word, in source order. */
export interface PairingShard {
  /** How many each pair has. */
  sizes: Int32Array;
  /** For each: its source start and end, its target start and end, and its slot, `NO_SLOT` or `TWINS`. */
  pairings: Int32Array;
}

export const [SLOT, PAIRING_FIELDS] = [4, 5];

/** In place of a slot: the same number or placeholder on both sides. */
const TWINS = -2;

export const phiAt = (phi: Float32Array, slot: number): number => (slot >= 0 ? phi[slot] : +(slot === TWINS));

export interface PairingModel extends Correlations {
  /** The sentences as `Units` has them. */
  units: Bitext;
  anchors: [Int32Array, Int32Array];
}

export const pairingTask: Task<PairingModel, [from: number, to: number], PairingShard> = {
  module: import.meta.url,
  name: 'pairingTask',
  start({ units, anchors: [sourceAnchors, targetAnchors], pairs, phi }) {
    const cells = new CellSlots(pairs);
    const search = new PairingSearch();
    const slots = new IntList();
    const { source, target } = units;
    const offerPairings = (pair: number, height: number, width: number): void => {
      search.clear();
      slots.length = 0;
      // Row 2i is source word i, and row 2i + 1 the compound that starts there. The columns are the target's.
      for (let row = 0, cell = cells.start(pair); row < 2 * height; row++) {
        const anchor = sourceAnchors[source.offsets[pair] + row];
        for (let column = 0; column < 2 * width; column++, cell++) {
          const slot = anchor > FREE ? TWINS : cells.slots[cell];
          if (slot === NO_SLOT || anchor !== targetAnchors[target.offsets[pair] + column]) continue;
          const distortion = distortionOf((row + 1) / 2, height, (column + 1) / 2, width);
          const words = 2 + (row & 1) + (column & 1);
          const gain = words * EMPTY_COST - pairingCost(phiAt(phi, slot), words, distortion);
          if (gain <= 0) continue;
          search.offer(row >> 1, (row + 3) >> 1, column >> 1, (column + 3) >> 1, gain);
          slots.push(slot);
        }
      }
    };
    return ([from, to]) => {
      cells.fill(units, from, to);
      const sizes = new Int32Array(to - from);
      const pairings = new IntList();
      for (let pair = from; pair < to; pair++) {
        const [height, width] = [sentenceLength(source, pair) / 2, sentenceLength(target, pair) / 2];
        offerPairings(pair, height, width);
        const chosen = search.search(height, width);
        for (const pairing of chosen) {
          for (let field = 0; field < SPAN_FIELDS; field++)
            pairings.push(search.spans.values[SPAN_FIELDS * pairing + field]);
          pairings.push(slots.values[pairing]);
        }
        // A tree needs a root with words on both sides.
        if (chosen.length === 0) for (const field of [0, 1, 0, 1, NO_SLOT]) pairings.push(field);
        sizes[pair - from] = Math.max(chosen.length, 1);
      }
      return { sizes, pairings: pairings.view().slice() };
    };
  },
};
