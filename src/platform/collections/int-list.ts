import { checkedLength, MAX_LENGTH, sharedInt32 } from './shared.js';

/** A copy of `array` with room for at least `length` values, or `array` itself if it has the room. */
export function grown<T extends Int32Array | Float32Array | Float64Array>(array: T, length: number): T {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(
    Math.max(checkedLength(length), Math.min(MAX_LENGTH, 2 * array.length)),
  );
  larger.set(array);
  return larger;
}

/** A growing list of 32-bit integers, outside the JavaScript heap. */
export class IntList {
  values: Int32Array = new Int32Array(256);
  length = 0;

  push(value: number): void {
    if (this.length === this.values.length) this.values = grown(this.values, this.length + 1);
    this.values[this.length++] = value;
  }

  view(): Int32Array {
    return this.values.subarray(0, this.length);
  }

  toShared(): Int32Array {
    const shared = sharedInt32(this.length);
    shared.set(this.view());
    return shared;
  }
}
