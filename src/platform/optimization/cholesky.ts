/** Solves linear equations by Cholesky's method. */

/** Returns the function from `b` to the `x` with `matrix x = b`. Only the lower half of the positive definite `matrix` is read. */
export function solverOf(matrix: Float64Array, size: number): (vector: Float64Array) => Float64Array {
  const lower = matrix.slice();
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      let rest = lower[row * size + column];
      for (let at = 0; at < column; at++) rest -= lower[row * size + at] * lower[column * size + at];
      lower[row * size + column] = row === column ? Math.sqrt(rest) : rest / lower[column * size + column];
    }
  }
  return (vector) => {
    const solution = vector.slice();
    for (let row = 0; row < size; row++) {
      for (let at = 0; at < row; at++) solution[row] -= lower[row * size + at] * solution[at];
      solution[row] /= lower[row * size + row];
    }
    for (let row = size - 1; row >= 0; row--) {
      for (let at = row + 1; at < size; at++) solution[row] -= lower[at * size + row] * solution[at];
      solution[row] /= lower[row * size + row];
    }
    return solution;
  };
}
