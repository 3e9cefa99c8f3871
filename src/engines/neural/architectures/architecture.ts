/** What describes one family of encoder-decoder networks. Decoding and training are both built from the description. */

import type { Languages } from '../../../corpus/training-corpus.js';
import type { Graph, Value } from '../onnx/graph.js';
import type { Subwords } from '../text/subwords.js';
import type { TensorReader } from '../weights/tensors.js';

/** The parts that a stack is written with. Names are those of the base's weights. */
export interface Layers {
  graph: Graph;
  /** x · Wᵀ with the matrix `name.weight`, which gets an adapter. */
  linear(x: Value, name: string): Value;
  /** A frozen vector, such as a bias. */
  vector(name: string): Value;
  /** Attention over the stack's own tokens, from its projections. It does not scale the scores. */
  attend(query: Value, key: Value, value: Value): Value;
}

export interface DecoderLayers extends Layers {
  /** Attention over the source. `project` makes the keys and values of the encoder's output. */
  attendSource(query: Value, project: (encoded: Value, layers: Layers) => [key: Value, value: Value]): Value;
}

export type Stack = 'encoder' | 'decoder';

export interface Architecture {
  /** The length of a token's vector, and of each head's. */
  width: number;
  heads: number;
  headWidth: number;
  /** The decoder's first input, and the last token of either side. */
  startToken: number;
  endToken: number;
  /** The most tokens on a side. */
  maxLength: number;
  /** The names of the tensors with a row for each token. `output` scores the next one, with any `outputBias`. */
  tables: Record<Stack | 'output', string> & { outputBias?: string };
  /** Changes a token's embedding in place, for a network that scales it or adds its position. */
  embed?(vector: Float32Array, position: number): void;
  /** For a network with relative positions: what a head adds to the score of a key that is `offset` after the query. */
  positionBias?(stack: Stack, head: number, offset: number): number;
  encode(x: Value, layers: Layers): Value;
  decode(x: Value, layers: DecoderLayers): Value;
}

/** Reads one of a base's files; nothing if it has none of that name. */
export type BaseFiles = (name: string) => Promise<Buffer | undefined>;

export interface Vocabulary {
  source: Subwords;
  target: Subwords;
  /** The tokens before each source text, which say what to do with it. */
  prompt: number[];
}

export interface Family {
  /** Its `model_type` in `config.json`. */
  type: string;
  /** Reads the small files, and throws a `DataError` if the base can't translate between the languages. */
  vocabulary(config: unknown, files: BaseFiles, languages: Languages, name: string): Promise<Vocabulary>;
  architecture(config: unknown, weights: TensorReader): Architecture;
}
