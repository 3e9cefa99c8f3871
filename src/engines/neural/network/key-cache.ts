/**
 * The decoder's keys and values for a batch of sentences. Each token's are written once, into a slot of its sentence, and
 * a hypothesis is a list of slots. So nothing is copied when hypotheses branch or die.
 */

import type { Tensor } from '../onnx/model-file.js';
import { floats } from '../onnx/session.js';
import type { Network } from './network.js';

export class KeyCache {
  /** The slots that each sentence has room for. */
  capacity = 0;
  private readonly names: string[];

  /** `arrays` are filled in, one for each name. They may come from an earlier batch, since fresh memory is slow. */
  constructor(
    private readonly network: Network,
    private sentences: number,
    private readonly arrays: Float32Array[] = [],
  ) {
    this.names = Array.from({ length: network.layers }, (_, layer) => [`keys.${layer}`, `values.${layer}`]).flat();
  }

  /** Each is [sentence, head, slot, width]. */
  tensors(): Record<string, Tensor<Float32Array>> {
    const { heads, headWidth } = this.network.base.architecture;
    const dims = [this.sentences, heads, this.capacity, headWidth];
    const length = this.sentences * heads * this.capacity * headWidth;
    return Object.fromEntries(
      this.names.map((name, at) => [name, floats(this.arrays[at].subarray(0, length), ...dims)]),
    );
  }

  /** The last sentence takes its place. */
  remove(sentence: number): void {
    const { heads, headWidth } = this.network.base.architecture;
    const [size, last] = [heads * this.capacity * headWidth, --this.sentences];
    if (sentence < last)
      for (const array of this.arrays) array.copyWithin(sentence * size, last * size, (last + 1) * size);
  }

  /** Writes a step's outputs, which have a row for each slot in `slots`, by sentence. */
  store(outputs: Record<string, Tensor<Float32Array>>, slots: number[][]): void {
    const { heads, headWidth } = this.network.base.architecture;
    const stride = this.capacity * headWidth;
    const starts = Int32Array.from(
      slots.flatMap((own, sentence) => own.map((slot) => sentence * heads * stride + slot * headWidth)),
    );
    for (const [at, name] of this.names.entries())
      scatter(outputs[`new.${name}`].data, this.arrays[at], starts, heads, headWidth, stride);
  }

  grow(capacity: number): void {
    const { heads, headWidth } = this.network.base.architecture;
    const [blocks, before, after] = [this.sentences * heads, this.capacity * headWidth, capacity * headWidth];
    for (const at of this.names.keys()) {
      const old = this.arrays[at] ?? new Float32Array();
      if (old.length < blocks * after) {
        this.arrays[at] = new Float32Array(2 * blocks * after);
        this.arrays[at].set(old.subarray(0, blocks * before));
      }
      for (let block = blocks - 1; block > 0 && before > 0; block--)
        this.arrays[at].copyWithin(block * after, block * before, (block + 1) * before);
    }
    this.capacity = capacity;
  }
}

function scatter(
  from: Float32Array,
  to: Float32Array,
  starts: Int32Array,
  heads: number,
  width: number,
  stride: number,
): void {
  for (let row = 0, source = 0; row < starts.length; row++) {
    for (let head = 0; head < heads; head++) {
      for (let target = starts[row] + head * stride, end = target + width; target < end; )
        to[target++] = from[source++];
    }
  }
}
