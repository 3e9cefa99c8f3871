/** The operations of a Transformer, each with its derivative. A batch of vectors is a matrix with a row for each token. */

import type { Graph, Value } from './graph.js';

const same = (gradient: Value): Value => gradient;

/** A term that varies must have the shape of the result. */
export const add = (graph: Graph, a: Value, b: Value): Value =>
  graph.differentiable(graph.apply('Add', [a, b]), [
    [a, same],
    [b, same],
  ]);

/** Element by element. A factor that varies must have the shape of the result. */
export const multiply = (graph: Graph, a: Value, b: Value): Value =>
  graph.differentiable(graph.apply('Mul', [a, b]), [
    [a, (gradient) => graph.apply('Mul', [gradient, b])],
    [b, (gradient) => graph.apply('Mul', [gradient, a])],
  ]);

/** Arithmetic for writing derivatives. It has no gradient of its own. */
function arithmetic(
  graph: Graph,
): Record<'plus' | 'minus' | 'times', (...terms: (Value | number)[]) => Value> &
  Record<'mean' | 'sum', (x: Value) => Value> {
  const chain =
    (operator: string) =>
    (...terms: (Value | number)[]): Value =>
      terms
        .map((term) => (typeof term === 'number' ? graph.scalar(term) : term))
        .reduce((a, b) => graph.apply(operator, [a, b]));
  const alongRows =
    (operator: string) =>
    (x: Value): Value =>
      graph.apply(operator, [x, graph.integers(-1)]);
  return {
    plus: chain('Add'),
    minus: chain('Sub'),
    times: chain('Mul'),
    mean: alongRows('ReduceMean'),
    sum: alongRows('ReduceSum'),
  };
}

export function relu(graph: Graph, x: Value): Value {
  const y = graph.apply('Relu', [x]);
  // A hard sigmoid this steep is 0 at 0 and 1 above it, and is faster than a comparison.
  const slope = (): Value => graph.apply('HardSigmoid', [y], { alpha: { float: 1e30 }, beta: { float: 0 } });
  return graph.differentiable(y, [[x, (gradient) => graph.apply('Mul', [gradient, slope()])]]);
}

/** x · σ(z), for a z that depends on x with the given slope. */
function gated(graph: Graph, x: Value, z: Value, slope: () => Value | number): Value {
  const { plus, minus, times } = arithmetic(graph);
  const gate = graph.apply('Sigmoid', [z]);
  const y = times(x, gate);
  return graph.differentiable(y, [[x, (gradient) => times(gradient, plus(gate, times(y, minus(1, gate), slope())))]]);
}

export const swish = (graph: Graph, x: Value): Value => gated(graph, x, x, () => 1);

/** The approximation by tanh, written with a sigmoid: z = √(8/π) (x + 0.044715 x³). */
export function gelu(graph: Graph, x: Value): Value {
  const { plus, times } = arithmetic(graph);
  const [linear, cubic] = [Math.sqrt(8 / Math.PI), 0.044715 * Math.sqrt(8 / Math.PI)];
  const square = times(x, x);
  return gated(graph, x, times(x, plus(times(square, cubic), linear)), () => plus(times(square, 3 * cubic), linear));
}

/** The gradient at x of x · inverse · scale, where `inverse` is 1 over the root mean square of x's row. */
function throughNorm(graph: Graph, gradient: Value, x: Value, inverse: Value, scale: Value): Value {
  const { minus, times, mean } = arithmetic(graph);
  const scaled = times(gradient, scale);
  return times(minus(scaled, times(x, times(mean(times(scaled, x)), inverse, inverse))), inverse);
}

/** Divides each row by its root mean square, and scales each column. */
export function rmsNorm(graph: Graph, x: Value, scale: Value, epsilon: number): Value {
  const [y, inverse] = graph.applyMany(2, 'SimplifiedLayerNormalization', [x, scale], { epsilon: { float: epsilon } });
  return graph.differentiable(y, [[x, (gradient) => throughNorm(graph, gradient, x, inverse, scale)]]);
}

/** The same after subtracting each row's mean, and with a shift. */
export function layerNorm(graph: Graph, x: Value, scale: Value, shift: Value, epsilon: number): Value {
  const { minus, mean } = arithmetic(graph);
  const [y, centre, inverse] = graph.applyMany(3, 'LayerNormalization', [x, scale, shift], {
    epsilon: { float: epsilon },
  });
  const gradientOf = (gradient: Value): Value => {
    const uncentred = throughNorm(graph, gradient, minus(x, centre), inverse, scale);
    return minus(uncentred, mean(uncentred));
  };
  return graph.differentiable(y, [[x, gradientOf]]);
}

const SWAP_TOKENS_AND_HEADS = { perm: [0, 2, 1, 3] };
const split = (graph: Graph, x: Value, shape: Value): Value =>
  graph.apply('Transpose', [graph.apply('Reshape', [x, shape])], SWAP_TOKENS_AND_HEADS);
const merge = (graph: Graph, x: Value): Value =>
  graph.apply('Flatten', [graph.apply('Transpose', [x], SWAP_TOKENS_AND_HEADS)], { axis: 2 });

/** From a row for each token to [sentence, head, token, width]. `shape` is [sentences, tokens, heads, width]. */
export const splitHeads = (graph: Graph, x: Value, shape: Value): Value =>
  graph.differentiable(split(graph, x, shape), [[x, (gradient) => merge(graph, gradient)]]);

export const mergeHeads = (graph: Graph, x: Value, shape: Value): Value =>
  graph.differentiable(merge(graph, x), [[x, (gradient) => split(graph, gradient, shape)]]);

/** The matrix product over the last two axes: a · b, or a · bᵀ. */
export function product(graph: Graph, a: Value, b: Value, transposesB = false): Value {
  const of = (left: Value, right: Value, transA: number, transB: number): Value =>
    graph.apply('microsoft.FusedMatMul', [left, right], { transA, transB });
  return graph.differentiable(of(a, b, 0, +transposesB), [
    [a, (gradient) => of(gradient, b, 0, +!transposesB)],
    [b, (gradient) => (transposesB ? of(gradient, a, 1, 0) : of(a, gradient, 1, 0))],
  ]);
}

export function softmax(graph: Graph, x: Value): Value {
  const { minus, times, sum } = arithmetic(graph);
  const y = graph.apply('Softmax', [x]);
  return graph.differentiable(y, [[x, (gradient) => times(y, minus(gradient, sum(times(gradient, y))))]]);
}

/** softmax(q · kᵀ + bias) · v, for each head. */
export const attention = (graph: Graph, query: Value, key: Value, value: Value, bias: Value): Value =>
  product(graph, softmax(graph, add(graph, product(graph, query, key, true), bias)), value);
