/** Turns a batch of token ids into the tensors that a stack takes. Shorter sentences are padded to the longest. */

import type { Stack } from '../architectures/architecture.js';
import type { Base } from '../base.js';
import { floats, shape, type Tensors } from '../onnx/session.js';

/** Added to the score of a key that a query must not see. */
export const HIDDEN = -1e9;

export const longest = (sentences: ArrayLike<number>[]): number =>
  sentences.reduce((most, { length }) => Math.max(most, length), 0);

/** Writes a token's vector into a row of `vectors`. */
export function embed(
  base: Base,
  stack: Stack,
  token: number,
  position: number,
  vectors: Float32Array,
  row: number,
): void {
  const { width } = base.architecture;
  vectors.set(base.table(stack).data.subarray(token * width, (token + 1) * width), row * width);
  base.architecture.embed?.(vectors.subarray(row * width, (row + 1) * width), position);
}

/** What each head adds for each offset from −`reach` to `reach`, at `head * (2 * reach + 1) + reach + offset`. */
export function offsetBiases(
  { architecture: { heads, positionBias } }: Base,
  stack: Stack,
  reach: number,
): Float32Array {
  const span = 2 * reach + 1;
  return Float32Array.from({ length: heads * span }, (_, at) => {
    const offset = (at % span) - reach;
    return stack === 'decoder' && offset > 0 ? HIDDEN : (positionBias?.(stack, Math.floor(at / span), offset) ?? 0);
  });
}

/** The inputs `vectors`, `shape`, `positions` and `padding`, each with the stack's name in front. */
export function stackInputs(base: Base, stack: Stack, sentences: number[][]): Tensors {
  const { width, heads, headWidth } = base.architecture;
  const [count, length] = [sentences.length, longest(sentences)];
  const vectors = new Float32Array(count * length * width);
  const padding = new Float32Array(count * length);
  for (const [sentence, tokens] of sentences.entries()) {
    for (const [position, token] of tokens.entries())
      embed(base, stack, token, position, vectors, sentence * length + position);
    padding.fill(HIDDEN, sentence * length + tokens.length, (sentence + 1) * length);
  }
  const biases = offsetBiases(base, stack, length);
  const positions = new Float32Array(heads * length * length);
  for (let row = 0; row < heads * length; row++) {
    const start = Math.floor(row / length) * (2 * length + 1) + length - (row % length);
    positions.set(biases.subarray(start, start + length), row * length);
  }
  return {
    [`${stack}.vectors`]: floats(vectors, count * length, width),
    [`${stack}.shape`]: shape(count, length, heads, headWidth),
    [`${stack}.positions`]: floats(positions, 1, heads, length, length),
    [`${stack}.padding`]: floats(padding, count, 1, 1, length),
  };
}
