/** Limited-memory BFGS (Liu and Nocedal 1989) with a backtracking line search. */

import { dot } from '../collections/sums.js';

/** Returns the value at `point` and writes the gradient there. */
export type Objective = (point: Float64Array, gradient: Float64Array) => number | Promise<number>;

/** Multiplies by a guess at the inverse Hessian, up to a factor. A good guess saves most of the iterations. */
export type Preconditioner = (vector: Float64Array) => Float64Array;

const MEMORY = 10;
const SUFFICIENT_DECREASE = 1e-4;
const MAX_BACKTRACKS = 20;

function addScaled(target: Float64Array, factor: number, values: Float64Array): void {
  for (let at = 0; at < target.length; at++) target[at] += factor * values[at];
}

interface Correction {
  step: Float64Array;
  change: Float64Array;
  curvature: number;
}

/** The gradient times the inverse Hessian that the corrections imply, by the two-loop recursion. */
function ascentDirection(
  gradient: Float64Array,
  corrections: Correction[],
  precondition: Preconditioner,
): Float64Array {
  let direction = gradient.slice() as Float64Array;
  const shares = corrections.map(() => 0);
  for (let at = corrections.length - 1; at >= 0; at--) {
    shares[at] = dot(corrections[at].step, direction) / corrections[at].curvature;
    addScaled(direction, -shares[at], corrections[at].change);
  }
  const last = corrections.at(-1);
  const scale = last
    ? last.curvature / dot(last.change, precondition(last.change))
    : 1 / Math.sqrt(dot(gradient, precondition(gradient)));
  direction = precondition(direction);
  addScaled(direction, scale - 1, direction);
  for (const [at, { step, change, curvature }] of corrections.entries()) {
    addScaled(direction, shares[at] - dot(change, direction) / curvature, step);
  }
  return direction;
}

/** Minimizes `objective` from `start`. Stops after `iterations`, or when one of them gains under `tolerance`. */
export async function minimize(
  objective: Objective,
  start: ArrayLike<number>,
  iterations: number,
  tolerance: number,
  precondition: Preconditioner = (vector) => vector,
): Promise<Float64Array> {
  const corrections: Correction[] = [];
  let point = Float64Array.from(start);
  let gradient = new Float64Array(point.length);
  let value = await objective(point, gradient);
  for (let iteration = 0; iteration < iterations && dot(gradient, gradient) > 0; iteration++) {
    const direction = ascentDirection(gradient, corrections, precondition);
    const slope = dot(direction, gradient);
    const next = new Float64Array(point.length);
    const nextGradient = new Float64Array(point.length);
    let nextValue = Number.NaN;
    for (let size = 1, tries = 0; ; size /= 2, tries++) {
      if (tries === MAX_BACKTRACKS) return point;
      next.set(point);
      addScaled(next, -size, direction);
      nextValue = await objective(next, nextGradient);
      if (nextValue <= value - SUFFICIENT_DECREASE * size * slope) break;
    }
    const step = next.map((coordinate, at) => coordinate - point[at]);
    const change = nextGradient.map((coordinate, at) => coordinate - gradient[at]);
    const curvature = dot(step, change);
    if (curvature > 0 && corrections.push({ step, change, curvature }) > MEMORY) corrections.shift();
    if (value - nextValue < tolerance) return next;
    [point, gradient, value] = [next, nextGradient, nextValue];
  }
  return point;
}
