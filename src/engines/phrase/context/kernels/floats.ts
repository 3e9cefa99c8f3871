/** Memory that the kernels work in. An array is the index of its first float in `values`. */

import { readBuiltFile } from '../../../../platform/files/package-file.js';

/** The WebAssembly kernels, documented in kernels.as.ts. */
export interface Kernels {
  multiply(
    c: number,
    a: number,
    aRow: number,
    aStep: number,
    b: number,
    bStep: number,
    bColumn: number,
    rows: number,
    depth: number,
    columns: number,
    panel: number,
  ): void;
  add(to: number, a: number, b: number, scale: number, length: number): void;
  dot(a: number, b: number, length: number): number;
  transform(to: number, vector: number, matrix: number, depth: number, columns: number, list: number): void;
  gate(values: number, gates: number, length: number): void;
  sumRectified(to: number, list: number, count: number, length: number): void;
  logSumExp(a: number, b: number, length: number): number;
  adam(weights: number, gradient: number, means: number, squares: number, rate: number, length: number): void;
}

/** Node's types leave out WebAssembly. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (size: { initial: number }) => { buffer: ArrayBuffer; grow(pages: number): number };
  Instance: new (module: object, imports: object) => { exports: Kernels };
};

const FLOATS_PER_PAGE = 1 << 14;
/** Arrays start on a cache line. */
const ALIGNMENT = 16;
let compiled: object | undefined;

export class Floats {
  /** Replaced when the memory grows. */
  values: Float32Array;
  /** The same memory, as integers. */
  integers: Int32Array;
  readonly kernels: Kernels;
  /** The number of floats allocated. Lowering it frees all that was allocated since. */
  used = 0;
  private readonly memory = new WebAssembly.Memory({ initial: 1 });

  constructor() {
    compiled ??= new WebAssembly.Module(readBuiltFile('kernels.wasm'));
    this.kernels = new WebAssembly.Instance(compiled, {
      env: { memory: this.memory },
      'kernels.as': { log: Math.log },
    }).exports;
    this.values = new Float32Array(this.memory.buffer);
    this.integers = new Int32Array(this.memory.buffer);
  }

  allocate(length: number): number {
    const start = this.used;
    this.used += Math.ceil(length / ALIGNMENT) * ALIGNMENT;
    if (this.used > this.values.length) {
      this.memory.grow(Math.ceil((1.25 * this.used - this.values.length) / FLOATS_PER_PAGE));
      this.values = new Float32Array(this.memory.buffer);
      this.integers = new Int32Array(this.memory.buffer);
    }
    return start;
  }
}

/** Turns scores into log-probabilities, in place. */
export function logSoftmax(values: Float32Array, start: number, end: number): void {
  let [highest, total] = [-Infinity, 0];
  for (let at = start; at < end; at++) if (values[at] > highest) highest = values[at];
  for (let at = start; at < end; at++) total += Math.exp(values[at] - highest);
  const logTotal = highest + Math.log(total);
  for (let at = start; at < end; at++) values[at] -= logTotal;
}
