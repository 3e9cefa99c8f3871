export const sum = (values: Iterable<number>): number => {
  let total = 0;
  for (const value of values) total += value;
  return total;
};

export function dot(first: ArrayLike<number>, second: ArrayLike<number>): number {
  let total = 0;
  for (let at = 0; at < second.length; at++) total += first[at] * second[at];
  return total;
}

export const logistic = (odds: number): number => 1 / (1 + Math.exp(-odds));
