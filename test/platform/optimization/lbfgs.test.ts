import { expect, it } from 'vitest';
import { minimize, type Objective } from '../../../src/platform/optimization/lbfgs.js';
import { expectAllClose, expectRising } from '../collections/closeness.js';
import { range, total } from '../collections/enumeration.js';
import { Random } from '../collections/random.js';

function rosenbrock([x, y]: Float64Array, gradient: Float64Array = new Float64Array(2)): number {
  gradient.set([2 * (x - 1) - 400 * x * (y - x * x), 200 * (y - x * x)]);
  return (1 - x) ** 2 + 100 * (y - x * x) ** 2;
}

it('follows the curved valley of the Rosenbrock function to its minimum', async () => {
  expectAllClose(await minimize(rosenbrock, [-1.2, 1], 1000, 1e-16), [1, 1], 1e-5);
});

it('solves a badly scaled quadratic in far fewer steps than steepest descent would need', async () => {
  const random = new Random(1);
  const center = range(0, 15).map(() => random.between(-5, 5));
  const steepness = center.map((_, at) => 1000 ** (at / 14));
  const bowl: Objective = async (point, gradient) => {
    gradient.set(center.map((value, at) => 2 * steepness[at] * (point[at] - value)));
    return total(center.map((value, at) => steepness[at] * (point[at] - value) ** 2));
  };
  expectAllClose(await minimize(bowl, new Float64Array(15), 200, 0), center, 1e-4);
});

it('lowers the value with every iteration, and leaves the start as it was', async () => {
  const start = Float64Array.of(-1.2, 1);
  const points = await Promise.all(range(0, 15).map((iterations) => minimize(rosenbrock, start, iterations, 0)));
  expectRising(
    points.map((point) => -rosenbrock(point)),
    0,
  );
  expect([...start]).toEqual([-1.2, 1]);
});

it('stops once an iteration gains under the tolerance', async () => {
  expect(await minimize(rosenbrock, [-1.2, 1], 100, 1e6)).toEqual(await minimize(rosenbrock, [-1.2, 1], 1, 0));
});

it('stays at a minimum', async () => {
  expect([...(await minimize(rosenbrock, [1, 1], 10, 0))]).toEqual([1, 1]);
});

it('backs away from where the function is undefined', async () => {
  const barrier: Objective = ([x], gradient) => {
    gradient[0] = 10 - 1 / x;
    return 10 * x - Math.log(x);
  };
  expectAllClose(await minimize(barrier, [0.5], 50, 1e-14), [0.1], 1e-6);
});

it('keeps its point when no step helps', async () => {
  const misleading: Objective = ([x], gradient) => {
    gradient[0] = -1;
    return x;
  };
  expect([...(await minimize(misleading, [3], 10, 0))]).toEqual([3]);
});
