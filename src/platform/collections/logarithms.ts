import { sharedFloat32 } from './shared.js';

/** A shared table of the natural logarithms of `probability` at each index. */
export function logarithms(size: number, probability: (index: number) => number): Float32Array {
  const values = sharedFloat32(size);
  for (let index = 0; index < size; index++) values[index] = Math.log(probability(index));
  return values;
}

export const logarithmsOf = (table: Float32Array): Float32Array => logarithms(table.length, (index) => table[index]);
