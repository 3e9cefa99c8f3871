/** Steps the decoder through a batch of sentences, each with several hypotheses. */

import type { Tensor } from '../onnx/model-file.js';
import { floats, shape, type Tensors } from '../onnx/session.js';
import { embed, HIDDEN, longest, stackInputs } from './inputs.js';
import { KeyCache } from './key-cache.js';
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

/** More slots make each step slower, and fewer must be moved more often. */
const FIRST_CAPACITY = 16;

export class Batch {
  /** The inputs of a step that have a block for each sentence, first to last. */
  private readonly blocks: Record<string, Tensor<Float32Array>>;
  private readonly extras: number[][];
  private readonly cache: KeyCache;
  private written = 0;

  /** If it `keepsAll`, any earlier prediction can be gone on from. Otherwise only those of the last step. */
  constructor(
    private readonly network: Network,
    sentences: Sentence[],
    private readonly keepsAll = false,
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
    this.cache = new KeyCache(network, count, keepsAll ? [] : network.cacheArrays);
    this.cache.grow(Math.min(FIRST_CAPACITY, longest(sentences.map(({ source }) => source))));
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
    this.cache.remove(sentence);
    this.extras[sentence] = this.extras[last];
    this.extras.pop();
  }

  /** `queries` has a list for each sentence. */
  step(queries: Query[][]): Prediction[][] {
    const beam = queries.reduce((most, { length }) => Math.max(most, length), 0);
    const free = queries.map((own) => this.freeSlots(own));
    const needed = free.reduce((most, slots) => Math.max(most, slots[slots.length - 1] + 1), 0);
    const outputs = this.network.step.run({ ...this.blocks, ...this.cache.tensors(), ...this.inputsOf(queries, beam) });
    if (needed > this.cache.capacity) this.cache.grow(needed + 4 + (needed >> 2));
    this.cache.store(outputs, free);
    const { shortlist } = this.network;
    const [{ scores, columns, attention }, width] = [outputs, outputs.scores.dims[1]];
    const sourceLength = attention.data.length / (queries.length * beam);
    let rows = 0;
    return queries.map((own, sentence) =>
      own.map(({ slots, wanted }, at): Prediction => {
        const [row, place] = [rows++, sentence * beam + at];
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
          attention: attention.data.subarray(place * sourceLength, (place + 1) * sourceLength),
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
    if (this.keepsAll) return queries.map(() => this.written++);
    const isUsed = new Uint8Array(this.cache.capacity);
    for (const { slots } of queries) for (const slot of slots) isUsed[slot] = 1;
    const free: number[] = [];
    for (let slot = 0; free.length < queries.length; slot++) if (!isUsed[slot]) free.push(slot);
    return free;
  }

  private inputsOf(queries: Query[][], beam: number): Tensors {
    const { base, biases } = this.network;
    const { width, heads, headWidth, maxLength } = base.architecture;
    const { capacity } = this.cache;
    const [all, count, keys] = [queries.flat(), queries.length, capacity + beam];
    const most = Math.max(1, longest(all.map(({ wanted }) => wanted)));
    const vectors = new Float32Array(all.length * width);
    const bias = new Float32Array(count * heads * beam * keys).fill(HIDDEN);
    const wanted = new Int32Array(all.length * most);
    const [rowOfPlace, placeOfRow] = [new Int32Array(count * beam), new Int32Array(all.length)];
    for (let sentence = 0, row = 0; sentence < count; sentence++) {
      for (let at = 0; at < queries[sentence].length; at++, row++) {
        const { slots, token, wanted: own } = queries[sentence][at];
        rowOfPlace[sentence * beam + at] = row;
        placeOfRow[row] = sentence * beam + at;
        embed(base, 'decoder', token, slots.length, vectors, row);
        for (let index = 0; index < own.length; index++)
          wanted[row * most + index] = Math.max(0, this.columnOf(own[index], sentence));
        for (let head = 0; head < heads; head++) {
          const start = ((sentence * heads + head) * beam + at) * keys;
          const here = head * (2 * maxLength + 1) + maxLength;
          for (let position = 0; position < slots.length; position++)
            bias[start + slots[position]] = biases[here + position - slots.length];
          bias[start + capacity + at] = biases[here];
        }
      }
    }
    return {
      vectors: floats(vectors, all.length, width),
      bias: floats(bias, count, heads, beam, keys),
      wanted: { data: wanted, dims: [all.length, most] },
      rowOfPlace: { data: rowOfPlace, dims: [count * beam] },
      placeOfRow: { data: placeOfRow, dims: [all.length] },
      shape: shape(count, beam, heads, headWidth),
      sentenceShape: shape(count, beam, width),
      pastAndPresent: shape(capacity, beam),
    };
  }
}
