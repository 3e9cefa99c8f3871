/** Aligns one pair at a time. A correction is just where the saved lexicon is wrong, so any two words may be linked here. */

import { grown } from '../../../platform/collections/int-list.js';
import { sum } from '../../../platform/collections/sums.js';
import { UNKNOWN } from '../../../platform/collections/vocabulary.js';
import { Hmm } from '../hmm.js';
import type { Direction } from '../lexicon.js';
import { DIRECTIONS, SOURCE, TARGET } from '../lexicon.js';
import { Lattice } from '../possible-links.js';
import { spellingKey, stemIn } from '../stems.js';
import { findSlot } from '../word-pairs.js';
import { Agreement } from './agreement.js';
import { Symmetrizer } from './symmetrize.js';
import type { WordAligner } from './word-aligner.js';

/** The emission of a link with no evidence, as a share of the word's frequency. */
const WEAK = 0.3;
const ALIKE = 0.2;
/** How far from the diagonal a word is tried on position alone. */
const REACH = 15;

export class OnlineAligner {
  private readonly lattice = new Lattice();
  private readonly hmms: Hmm[];
  private readonly agreement: Agreement;
  private readonly symmetrizer = new Symmetrizer('grow-diag-final-and');
  private readonly totals: number[];

  constructor(private readonly aligner: WordAligner) {
    this.hmms = DIRECTIONS.map((direction) => new Hmm(direction, aligner.model.jumps[direction], 1e-3));
    this.agreement = new Agreement(this.hmms);
    this.totals = aligner.counts.map(sum);
  }

  /** Each side has from 1 to `MAX_PAIR_LENGTH` words, as a vocabulary spells them. */
  align(sides: string[][]): [number, number][] {
    const { lattice } = this;
    this.fill(sides);
    for (const hmm of this.hmms) hmm.infer(lattice);
    this.agreement.reach(lattice);
    return this.symmetrizer
      .choose(lattice)
      .map((link) => [lattice.sides[SOURCE].position[link], lattice.sides[TARGET].position[link]]);
  }

  private fill(sides: string[][]): void {
    const {
      lattice,
      aligner: {
        model: { lexicon },
        stems,
        counts,
        knowsParts,
      },
    } = this;
    const [height, width] = sides.map(({ length }) => length);
    const ids = DIRECTIONS.map((side) => Int32Array.from(sides[side], (word) => stemIn(stems[side], word, knowsParts)));
    const keys = sides.map((words) => words.map((word) => spellingKey(word, knowsParts)));
    const weak = DIRECTIONS.map((side) =>
      Array.from(ids[side], (id) => (WEAK * (counts[side][id] + 1)) / this.totals[side]),
    );
    for (const side of DIRECTIONS) {
      const own = lattice.sides[side];
      own.reset(ids[side], 0, ids[side].length, lexicon.fromNull[side], height * width);
      for (let at = 0; at < own.length; at++) if (ids[side][at] === UNKNOWN) own.nullEmission[at] = weak[side][at] / 10;
    }
    lattice.slot = grown(lattice.slot, height * width);
    lattice.size = 0;
    for (let row = 0; row < height; row++) {
      for (let column = 0; column < width; column++) {
        const slot = findSlot(lexicon.pairs, ids[SOURCE][row], ids[TARGET][column]);
        const alike = keys[SOURCE][row] !== 0 && keys[SOURCE][row] === keys[TARGET][column] ? ALIKE : 0;
        if (slot < 0 && alike === 0 && Math.abs((row * width) / height - column) > REACH) continue;
        const emission = (side: Direction, at: number): number =>
          Math.max(slot < 0 ? 0 : lexicon.probability[2 * slot + side], alike, weak[side][at]);
        lattice.add(row, column, emission(SOURCE, row), emission(TARGET, column));
      }
    }
  }
}
