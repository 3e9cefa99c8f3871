/** Turns the posteriors of the two directions into one set of links. */
import { grown } from '../../../platform/collections/int-list.js';
import { DIRECTIONS, type Direction, SOURCE, TARGET } from '../lexicon.js';
import type { Lattice } from '../possible-links.js';
import type { Symmetrization } from './symmetrization-names.js';

const MIN_PROBABILITY = 0.5;
/** Marks on a link: the best of its source word, the best of its target word, and part of the result. */
const BEST = [1, 2];
const BOTH_BEST = 3;
const CHOSEN = 4;

export const linkProbability = ({ sides }: Lattice, link: number): number =>
  Math.sqrt(sides[SOURCE].posterior[link] * sides[TARGET].posterior[link]);

export class Symmetrizer {
  private marks: Int32Array = new Int32Array(0);

  constructor(private readonly method: Symmetrization) {}

  /** The chosen links of `lattice`, by source and then by target position. */
  choose(lattice: Lattice): number[] {
    const links: number[] = [];
    if (this.method === 'posterior') {
      for (let link = 0; link < lattice.size; link++)
        if (linkProbability(lattice, link) > MIN_PROBABILITY) links.push(link);
    } else {
      this.marks = grown(this.marks, lattice.size).fill(0, 0, lattice.size);
      for (const direction of DIRECTIONS) this.markBest(lattice, direction);
      for (let link = 0; link < lattice.size; link++) if (this.marks[link] !== 0) links.push(link);
    }
    const [rows, columns] = lattice.sides.map(({ position }) => position);
    links.sort((a, b) => rows[a] - rows[b] || columns[a] - columns[b]);
    const { marks, method } = this;
    if (method === 'posterior' || method === 'union') return links;
    // As in fast_align, `forward` gives each target word at most one link.
    if (method === 'forward') return links.filter((link) => marks[link] & BEST[TARGET]);
    if (method === 'reverse') return links.filter((link) => marks[link] & BEST[SOURCE]);
    if (method === 'intersect') return links.filter((link) => marks[link] === BOTH_BEST);
    this.growDiagonally(lattice, links);
    return links.filter((link) => marks[link] & CHOSEN);
  }

  private markBest({ sides }: Lattice, direction: Direction): void {
    const { length, starts, grouped, posterior, nullPosterior } = sides[direction];
    for (let position = 0; position < length; position++) {
      let best = -1;
      for (let at = starts[position], highest = nullPosterior[position]; at < starts[position + 1]; at++) {
        if (posterior[grouped[at]] <= highest) continue;
        best = grouped[at];
        highest = posterior[best];
      }
      if (best >= 0) this.marks[best] |= BEST[direction];
    }
  }

  /** Koehn, Och and Marcu 2003: from the intersection, add neighbours from the union that link an unlinked word. */
  private growDiagonally({ sides: [source, target] }: Lattice, union: number[]): void {
    const { marks } = this;
    const linkedRows = new Array<boolean>(source.length).fill(false);
    const linkedColumns = new Array<boolean>(target.length).fill(false);
    const add = (link: number): void => {
      marks[link] |= CHOSEN;
      linkedRows[source.position[link]] = true;
      linkedColumns[target.position[link]] = true;
    };
    const unlinkedEnds = (link: number): number =>
      +!linkedRows[source.position[link]] + +!linkedColumns[target.position[link]];
    const touchesChosen = (index: number): boolean => {
      const row = source.position[union[index]];
      const column = target.position[union[index]];
      for (let step = -1; step <= 1; step += 2) {
        for (let at = index + step; at >= 0 && at < union.length; at += step) {
          if (Math.abs(source.position[union[at]] - row) > 1) break;
          if (marks[union[at]] & CHOSEN && Math.abs(target.position[union[at]] - column) <= 1) return true;
        }
      }
      return false;
    };
    for (const link of union) if (marks[link] === BOTH_BEST) add(link);
    for (let grew = true; grew; ) {
      grew = false;
      for (let index = 0; index < union.length; index++) {
        if (unlinkedEnds(union[index]) === 0 || !touchesChosen(index)) continue;
        add(union[index]);
        grew = true;
      }
    }
    if (this.method !== 'grow-diag-final-and') return;
    for (const direction of [TARGET, SOURCE]) {
      for (const link of union) if (marks[link] & BEST[direction] && unlinkedEnds(link) === 2) add(link);
    }
  }
}
