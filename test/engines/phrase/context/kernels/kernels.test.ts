import { beforeEach, expect, it } from 'vitest';
import { Floats } from '../../../../../src/engines/phrase/context/kernels/floats.js';
import { expectAllClose } from '../../../../platform/collections/closeness.js';
import { range, total } from '../../../../platform/collections/enumeration.js';
import { Random } from '../../../../platform/collections/random.js';

const random = new Random(1);
let floats: Floats;
beforeEach(() => {
  floats = new Floats();
});

function array(length, value = () => random.between(-1, 1)) {
  const at = floats.allocate(length);
  floats.values.set(range(0, length).map(value), at);
  return { at, was: [...floats.values.subarray(at, at + length)], now: () => floats.values.slice(at, at + length) };
}

it.each([
  [false, false],
  [true, false],
  [false, true],
])('multiplies matrices (transposed: %s, %s)', (turnsA, turnsB) => {
  const [rows, depth, columns] = [8, 5, 24];
  const [a, b, c] = [array(rows * depth), array(depth * columns), array(rows * columns)];
  const [aRow, aStep] = turnsA ? [1, rows] : [depth, 1];
  const [bStep, bColumn] = turnsB ? [1, depth] : [columns, 1];
  floats.kernels.multiply(
    c.at,
    a.at,
    aRow,
    aStep,
    b.at,
    bStep,
    bColumn,
    rows,
    depth,
    columns,
    floats.allocate(8 * depth),
  );
  const cell = (row, column) =>
    total(range(0, depth).map((k) => a.was[row * aRow + k * aStep] * b.was[k * bStep + column * bColumn]));
  expectAllClose(
    c.now(),
    range(0, rows).flatMap((row) => range(0, columns).map((column) => cell(row, column))),
    1e-5,
  );
});

it('transforms a vector with zeros', () => {
  const [vector, matrix, to] = [array(9, () => Math.max(0, random.between(-1, 1))), array(9 * 64), array(64)];
  floats.kernels.transform(to.at, vector.at, matrix.at, 9, 64, floats.allocate(20));
  expectAllClose(
    to.now(),
    range(0, 64).map((column) => total(vector.was.map((value, k) => value * matrix.was[64 * k + column]))),
    1e-5,
  );
});

it('adds, gates and sums vectors', () => {
  const [a, b, to, list] = [array(32), array(32), array(32), floats.allocate(2)];
  const { add, dot, gate, sumRectified } = floats.kernels;
  expect(dot(a.at, b.at, 32)).toBeCloseTo(total(a.was.map((value, at) => value * b.was[at])), 5);
  add(to.at, a.at, b.at, -2, 32);
  gate(to.at, b.at, 32);
  expectAllClose(
    to.now(),
    a.was.map((value, at) => (b.was[at] > 0 ? value - 2 * b.was[at] : 0)),
    1e-6,
  );
  floats.integers.set([a.at, b.at], list);
  sumRectified(to.at, list, 2, 32);
  expectAllClose(
    to.now(),
    a.was.map((value, at) => Math.max(0, value + b.was[at])),
    1e-6,
  );
});

it.each([0, 500, -500])('sums exponentials around %i', (centre) => {
  const [a, b] = [array(12, () => random.between(-5, 5)), array(12, () => centre)];
  expect(floats.kernels.logSumExp(a.at, b.at, 12)).toBeCloseTo(centre + Math.log(total(a.was.map(Math.exp))), 3);
});

it("takes Adam's step", () => {
  const [weights, slopes, means, squares] = [array(8), array(8), array(8), array(8, () => random.between(0.1, 1))];
  floats.kernels.adam(weights.at, slopes.at, means.at, squares.at, 0.5, 8);
  const step = (at) =>
    (0.9 * means.was[at] + 0.1 * slopes.was[at]) /
    (Math.sqrt(0.999 * squares.was[at] + 0.001 * slopes.was[at] ** 2) + 1e-4);
  expectAllClose(
    weights.now(),
    weights.was.map((weight, at) => weight - 0.5 * step(at)),
    1e-5,
  );
});
