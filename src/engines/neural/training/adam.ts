/** Adam (Kingma and Ba 2015), with the gradient's length clipped. */

const [MOMENTUM, DECAY, EPSILON] = [0.9, 0.98, 1e-8];
const MAX_NORM = 1;

export interface AdamState {
  steps: number;
  /** The running means of each parameter's gradient, and of its square. */
  means: Float32Array[];
  squares: Float32Array[];
}

export const startAdam = (parameters: Float32Array[]): AdamState => ({
  steps: 0,
  means: parameters.map(({ length }) => new Float32Array(length)),
  squares: parameters.map(({ length }) => new Float32Array(length)),
});

function squaredLength(values: Float32Array): number {
  let total = 0;
  for (let at = 0; at < values.length; at++) total += values[at] * values[at];
  return total;
}

function move(
  values: Float32Array,
  gradient: Float32Array,
  means: Float32Array,
  squares: Float32Array,
  scale: number,
  rate: number,
): void {
  for (let at = 0; at < values.length; at++) {
    const slope = scale * gradient[at];
    const mean = MOMENTUM * means[at] + (1 - MOMENTUM) * slope;
    const square = DECAY * squares[at] + (1 - DECAY) * slope * slope;
    means[at] = mean;
    squares[at] = square;
    values[at] -= (rate * mean) / (Math.sqrt(square) + EPSILON);
  }
}

/** Changes `parameters` in place. A gradient that is not finite is passed over. */
export function adamStep(parameters: Float32Array[], gradients: Float32Array[], state: AdamState, rate: number): void {
  const norm = Math.sqrt(gradients.reduce((sum, gradient) => sum + squaredLength(gradient), 0));
  const steps = ++state.steps;
  if (!Number.isFinite(norm)) return;
  const corrected = (rate * Math.sqrt(1 - DECAY ** steps)) / (1 - MOMENTUM ** steps);
  for (const [at, values] of parameters.entries())
    move(values, gradients[at], state.means[at], state.squares[at], Math.min(1, MAX_NORM / norm), corrected);
}
