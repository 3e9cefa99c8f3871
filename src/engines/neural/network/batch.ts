/**
 * The decoder's state for a batch of sentences. Each token's keys and values are written once, into a slot of its
 * sentence, and a hypothesis is a list of slots. So nothing is copied when hypotheses branch or die, and a slot that no
 * hypothesis lists is used again.
 */

import type { Tensor } from '../onnx/model-file.js';
import { floats, shape, type Tensors } from '../onnx/session.js';
import { embed, HIDDEN, longest, stackInputs } from './inputs.js';
import { outputRows } from './layers.js';
import { type Network, TOP_TOKENS } from './network.js';

export interface Sentence {
  source: number[];
  /** Tokens that its translation may have, beside the shortlist's. */
  extra: number[];
}

export interface Query {
  /** The slots of the hypothesis's tokens before the last, which is `token`. */
  slots: number[];
  token: number;
  /** Tokens to score, even if they are not among the likeliest. */
  wanted: number[];
}

export interface Prediction {
  /** With the slot of the query's token. */
  slots: number[];
  /** The likeliest next tokens, and then the wanted ones. One that is not scored in this sentence is -1. */
  tokens: number[];
  logProbabilities: Float32Array;
  /** By source position, summed over heads and layers. */
  attention: Float32Array;
}

export class Batch {
  /** The inputs of a step that have a block for each sentence, first to last. */
  private readonly blocks: Record<string, Tensor<Float32Array>>;
  private readonly extras: number[][];
  private capacity = 0;

  constructor(
    private readonly network: Network,
    sentences: Sentence[],
    private readonly beam: number,
  ) {
    const { base, encoder, columns, outputBias } = network;
    const inputs = stackInputs(
      base,
      'encoder',
      sentences.map(({ source }) => source),
    );
    this.extras = sentences.map(({ extra }) => [...new Set(extra)].filter((token) => columns[token] < 0));
    const [count, most] = [sentences.length, Math.max(1, longest(this.extras))];
    const [tokens, bias] = [new Int32Array(count * most), new Float32Array(count * most).fill(HIDDEN)];
    for (const [at, extra] of this.extras.entries()) {
      tokens.set(extra, at * most);
      bias.set(
        extra.map((token) => outputBias?.[token] ?? 0),
        at * most,
      );
    }
    this.blocks = {
      ...encoder.run(inputs),
      padding: inputs['encoder.padding'] as Tensor<Float32Array>,
      extraRows: floats(outputRows(base, tokens).data, count, most, base.architecture.width),
      extraBias: floats(bias, count, 1, most),
    };
    this.grow(4 * beam);
  }

  /** Takes a sentence out of the batch. The last one takes its place. */
  remove(sentence: number): void {
    const last = this.extras.length - 1;
    for (const [name, { data, dims }] of Object.entries(this.blocks)) {
      const size = data.length / dims[0];
      this.blocks[name] = floats(
        data.copyWithin(sentence * size, last * size).subarray(0, last * size),
        last,
        ...dims.slice(1),
      );
    }
    this.extras[sentence] = this.extras[last];
    this.extras.pop();
  }

  /** `queries` has a list for each sentence, of `beam` at most. */
  step(queries: Query[][]): Prediction[][] {
    const beam = queries.reduce((most, { length }) => Math.max(most, length), 0);
    const free = queries.map((own) => this.freeSlots(own));
    const needed = free.reduce((most, slots) => Math.max(most, slots[slots.length - 1] + 1), 0);
    const outputs = this.network.step.run({ ...this.blocks, ...this.inputsOf(queries, beam) });
    if (needed > this.capacity) this.grow(needed + Math.max(this.beam, needed >> 2));
    this.store(outputs, free, beam);
    const { shortlist } = this.network;
    const [{ scores, columns, attention }, width] = [outputs, outputs.scores.dims[1]];
    const sourceLength = attention.data.length / (queries.length * beam);
    return queries.map((own, sentence) =>
      own.map(({ slots, wanted }, at): Prediction => {
        const row = sentence * beam + at;
        const tokens: number[] = [];
        for (let rank = 0; rank < TOP_TOKENS; rank++) {
          const column = columns.data[row * width + rank];
          tokens.push(shortlist[column] ?? this.extras[sentence][column - shortlist.length] ?? -1);
        }
        for (const token of wanted) tokens.push(this.columnOf(token, sentence) < 0 ? -1 : token);
        return {
          slots: [...slots, free[sentence][at]],
          tokens,
          logProbabilities: scores.data.subarray(row * width, (row + 1) * width),
          attention: attention.data.subarray(row * sourceLength, (row + 1) * sourceLength),
        };
      }),
    );
  }

  /** -1 for a token that is not scored in this sentence. */
  private columnOf(token: number, sentence: number): number {
    const { columns, shortlist } = this.network;
    if (columns[token] >= 0) return columns[token];
    const extra = this.extras[sentence].indexOf(token);
    return extra < 0 ? -1 : shortlist.length + extra;
  }

  /** The lowest slots that none of a sentence's queries uses, one for each. They may lie past the capacity. */
  private freeSlots(queries: Query[]): number[] {
    const isUsed = new Uint8Array(this.capacity);
    for (const { slots } of queries) for (const slot of slots) isUsed[slot] = 1;
    const free: number[] = [];
    for (let slot = 0; free.length < queries.length; slot++) if (!isUsed[slot]) free.push(slot);
    return free;
  }

  private inputsOf(queries: Query[][], beam: number): Tensors {
    const { base, biases } = this.network;
    const { width, heads, headWidth, maxLength } = base.architecture;
    const [count, keys] = [queries.length, this.capacity + beam];
    const most = Math.max(1, longest(queries.flat().map(({ wanted }) => wanted)));
    const vectors = new Float32Array(count * beam * width);
    const bias = new Float32Array(count * heads * beam * keys).fill(HIDDEN);
    const wanted = new Int32Array(count * beam * most);
    for (const [sentence, own] of queries.entries()) {
      for (const [at, query] of own.entries()) {
        const [row, { slots }] = [sentence * beam + at, query];
        embed(base, 'decoder', query.token, slots.length, vectors, row);
        for (let index = 0; index < query.wanted.length; index++)
          wanted[row * most + index] = Math.max(0, this.columnOf(query.wanted[index], sentence));
        for (let head = 0; head < heads; head++) {
          const [start, here] = [
            ((sentence * heads + head) * beam + at) * keys,
            head * (2 * maxLength + 1) + maxLength,
          ];
          for (let position = 0; position < slots.length; position++)
            bias[start + slots[position]] = biases[here + position - slots.length];
          bias[start + this.capacity + at] = biases[here];
        }
      }
    }
    return {
      vectors: floats(vectors, count * beam, width),
      bias: floats(bias, count, heads, beam, keys),
      wanted: { data: wanted, dims: [count * beam, most] },
      shape: shape(count, beam, heads, headWidth),
      sentenceShape: shape(count, beam, width),
      pastAndPresent: shape(this.capacity, beam),
    };
  }

  /** Writes each query's new keys and values into its slot. */
  private store(outputs: Record<string, Tensor<Float32Array>>, slots: number[][], beam: number): void {
    const { heads, headWidth } = this.network.base.architecture;
    const { capacity } = this;
    for (let layer = 0; layer < this.network.layers; layer++) {
      for (const [kept, fresh] of [
        ['keys', 'newKeys'],
        ['values', 'newValues'],
      ]) {
        const [to, from] = [this.blocks[`${kept}.${layer}`].data, outputs[`${fresh}.${layer}`].data];
        for (let sentence = 0; sentence < slots.length; sentence++) {
          for (let at = 0; at < slots[sentence].length; at++) {
            for (let head = 0; head < heads; head++) {
              const source = ((sentence * beam + at) * heads + head) * headWidth;
              const target = ((sentence * heads + head) * capacity + slots[sentence][at]) * headWidth;
              for (let index = 0; index < headWidth; index++) to[target + index] = from[source + index];
            }
          }
        }
      }
    }
  }

  /** Gives each sentence room for `capacity` tokens. */
  private grow(capacity: number): void {
    const { heads, headWidth } = this.network.base.architecture;
    const [count, size] = [this.extras.length, this.capacity * headWidth];
    for (let layer = 0; layer < this.network.layers; layer++) {
      for (const name of [`keys.${layer}`, `values.${layer}`]) {
        const data = new Float32Array(count * heads * capacity * headWidth);
        for (let block = 0; size > 0 && block < count * heads; block++)
          data.set(this.blocks[name].data.subarray(block * size, (block + 1) * size), block * capacity * headWidth);
        this.blocks[name] = floats(data, count, heads, capacity, headWidth);
      }
    }
    this.capacity = capacity;
  }
}
