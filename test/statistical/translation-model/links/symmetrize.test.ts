import { expect, it } from 'vitest';
import {
  SYMMETRIZATIONS,
  type Symmetrization,
} from '../../../../src/statistical/translation-model/links/symmetrization-names.js';
import { Symmetrizer } from '../../../../src/statistical/translation-model/links/symmetrize.js';
import { Lattice } from '../../../../src/statistical/translation-model/possible-links.js';
import { choices, range } from '../../../platform/collections/enumeration.js';
import { Random } from '../../../platform/collections/random.js';

type Cell = number[];

/** Every cell of a small grid, in random order, with random posteriors. */
function randomLattice(random: Random) {
  const lengths = [random.integer(1, 8), random.integer(1, 8)];
  const cells = choices(lengths.map((length) => range(0, length)))
    .map((cell) => ({ cell, key: random.between(0, 1) }))
    .sort((a, b) => a.key - b.key)
    .map(({ cell }) => cell);
  const shared = cells.map(() => random.between(0, 1));
  const lattice = new Lattice();
  lattice.size = cells.length;
  for (const [at, side] of lattice.sides.entries()) {
    side.reset(new Int32Array(8), 0, lengths[at], new Float32Array(1), cells.length);
    side.position.set(cells.map((cell) => cell[at]));
    side.posterior.set(shared.map((share) => share * random.between(0.5, 1)));
    side.nullPosterior.set(range(0, 8).map(() => random.between(0, 0.7)));
    side.groupLinks(cells.length);
  }
  return { lattice, cells };
}

/** Each method from its definition, on plain lists of cells. */
function slowly(method: Symmetrization, lattice: Lattice, cells: Cell[]): Cell[] {
  const posterior = (side: number, cell: Cell) => lattice.sides[side].posterior[cells.indexOf(cell)];
  const sorted = cells.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  const [reverse, forward] = [0, 1].map((side) =>
    sorted.filter(
      (cell) =>
        posterior(side, cell) > lattice.sides[side].nullPosterior[cell[side]] &&
        cells.every((other) => other[side] !== cell[side] || posterior(side, other) <= posterior(side, cell)),
    ),
  );
  const union = sorted.filter((cell) => forward.includes(cell) || reverse.includes(cell));
  const intersect = forward.filter((cell) => reverse.includes(cell));
  const grown = [...intersect];
  const isFree = (cell: Cell, side: number) => grown.every((other) => other[side] !== cell[side]);
  const touches = (a: Cell, b: Cell) => Math.abs(a[0] - b[0]) <= 1 && Math.abs(a[1] - b[1]) <= 1;
  for (const _ of union) {
    for (const cell of union) {
      if ((isFree(cell, 0) || isFree(cell, 1)) && grown.some((other) => touches(cell, other))) grown.push(cell);
    }
  }
  const diagonal = sorted.filter((cell) => grown.includes(cell));
  for (const cell of [...forward, ...reverse]) if (isFree(cell, 0) && isFree(cell, 1)) grown.push(cell);
  return {
    posterior: sorted.filter((cell) => posterior(0, cell) * posterior(1, cell) > 0.25),
    intersect,
    union,
    forward,
    reverse,
    'grow-diag': diagonal,
    'grow-diag-final-and': sorted.filter((cell) => grown.includes(cell)),
  }[method];
}

it.each(SYMMETRIZATIONS)('%s agrees with its definition', (method) => {
  const random = new Random(4);
  const symmetrizer = new Symmetrizer(method);
  for (let trial = 0; trial < 300; trial++) {
    const { lattice, cells } = randomLattice(random);
    expect(symmetrizer.choose(lattice).map((link) => cells[link])).toEqual(slowly(method, lattice, cells));
  }
});
