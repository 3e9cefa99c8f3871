/** What the readers of weight files share. */

import type { Tensor } from '../onnx/model-file.js';

export interface ByteSource {
  readonly size: number;
  /** A buffer of its own. */
  read(offset: number, length: number): Uint8Array;
}

export const inMemory = (bytes: Uint8Array): ByteSource => ({
  size: bytes.length,
  read: (offset, length) => new Uint8Array(bytes.subarray(offset, offset + length)),
});

/** A file of named tensors, each of which is read when it is asked for. */
export interface TensorReader {
  names: string[];
  read(name: string): Tensor<Float32Array>;
}

export const FLOAT_BYTES = { F32: 4, F16: 2, BF16: 2 } as const;

let halves: Float32Array | undefined;

/** The value of each 16-bit float, by its bits. */
function halfTable(): Float32Array {
  halves ??= Float32Array.from({ length: 1 << 16 }, (_, bits) => {
    const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, (bits & 1023) / 1024];
    if (exponent === 31) return fraction === 0 ? sign * Infinity : Number.NaN;
    return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
  });
  return halves;
}

export function toFloats({ buffer, byteOffset, length }: Uint8Array, type: keyof typeof FLOAT_BYTES): Float32Array {
  if (type === 'F32') return new Float32Array(buffer, byteOffset, length / 4);
  const short = new Uint16Array(buffer, byteOffset, length / 2);
  const floats = new Float32Array(short.length);
  if (type === 'F16') {
    const table = halfTable();
    for (let at = 0; at < short.length; at++) floats[at] = table[short[at]];
  } else {
    const bits = new Uint32Array(floats.buffer);
    for (let at = 0; at < short.length; at++) bits[at] = short[at] << 16;
  }
  return floats;
}

/** The upper half of each float, rounded. */
export function toBfloat16({ buffer, byteOffset, length }: Float32Array): Uint16Array {
  const bits = new Uint32Array(buffer, byteOffset, length);
  const short = new Uint16Array(length);
  for (let at = 0; at < length; at++) short[at] = (bits[at] + 0x8000) >>> 16;
  return short;
}
