/** The parts of a graph that decoding and training share. */

import type { Layers, Stack } from '../architectures/architecture.js';
import type { Base } from '../base.js';
import type { Graph, Value } from '../onnx/graph.js';
import type { Tensor } from '../onnx/model-file.js';
import { add, attention, mergeHeads, splitHeads } from '../onnx/operations.js';
import { floats } from '../onnx/session.js';
import type { Multiplier } from './matrices.js';

export function vectorsOf(graph: Graph, { weights }: Base): Layers['vector'] {
  return (name) => graph.constant(weights.read(name).data);
}

/** The layers of a stack that sees whole sentences at once, with the inputs of `stackInputs`. */
export function wholeSentenceLayers(graph: Graph, base: Base, stack: Stack, linear: Layers['linear']): Layers {
  const shape = graph.input(`${stack}.shape`, 'int64');
  const bias = add(graph, graph.input(`${stack}.positions`), graph.input(`${stack}.padding`));
  const heads = (x: Value): Value => splitHeads(graph, x, shape);
  return {
    graph,
    linear,
    vector: vectorsOf(graph, base),
    attend: (query, key, value) =>
      mergeHeads(graph, attention(graph, heads(query), heads(key), heads(value), bias), shape),
  };
}

/** The rows of the output table for some tokens. */
export function outputRows(base: Base, tokens: ArrayLike<number>): Tensor<Float32Array> {
  const { width } = base.architecture;
  const rows = new Float32Array(tokens.length * width);
  for (let at = 0; at < tokens.length; at++)
    rows.set(base.table('output').data.subarray(tokens[at] * width, (tokens[at] + 1) * width), at * width);
  return floats(rows, tokens.length, width);
}

export function outputBias({ architecture: { tables }, weights }: Base): Float32Array | undefined {
  return tables.outputBias === undefined ? undefined : weights.read(tables.outputBias).data;
}

/** The scores of the next token, with a column for each of `tokens`. */
export function logits(graph: Graph, base: Base, multiplier: Multiplier, hidden: Value, tokens: Int32Array): Value {
  // Their gradient is mostly tiny probabilities. Rounded to zero, those would bias it enough to make training diverge.
  const scores = multiplier.times(graph, hidden, () => ({ matrix: outputRows(base, tokens) }), true);
  const bias = outputBias(base);
  return bias ? add(graph, scores, graph.constant(Float32Array.from(tokens, (token) => bias[token]))) : scores;
}

/** Every token that the base scores. */
export const allTokens = (base: Base): Int32Array =>
  Int32Array.from({ length: base.table('output').dims[0] }, (_, token) => token);

/** By token: its column among `tokens`, or -1. */
export function columnsOf(base: Base, tokens: Int32Array): Int32Array {
  const columns = new Int32Array(base.table('output').dims[0]).fill(-1);
  for (const [column, token] of tokens.entries()) columns[token] = column;
  return columns;
}
