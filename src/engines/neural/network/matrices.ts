/**
 * Products with frozen matrices. In `int8`, each row of the input and each column of the matrix is scaled to 8 bits by its
 * own largest value. That is three times as fast, and a token's result does not depend on the others in its batch.
 */

import { Graph, type Value } from '../onnx/graph.js';
import type { Tensor } from '../onnx/model-file.js';
import { floats, type RuntimeOptions, Session } from '../onnx/session.js';

export type Precision = 'int8' | 'float32';

/** Only a CPU has the 8-bit product. */
export const onDevice = (options: RuntimeOptions): RuntimeOptions & { precision: Precision } => ({
  threads: options.threads,
  device: options.device,
  precision: (options.device ?? 'cpu') === 'cpu' ? 'int8' : 'float32',
});

const [LARGEST, ZERO] = [127, 128];
/** Keeps a row of zeros from being divided by zero. */
const TINY = 1e-30;

const largestOfRows = (graph: Graph, x: Value): Value =>
  graph.apply('Add', [graph.apply('ReduceMax', [graph.apply('Abs', [x]), graph.integers(-1)]), graph.scalar(TINY)]);

/** Processors without VNNI add two products in 16 bits, which overflow unless the weights keep to 7. */
async function weightRange(): Promise<number> {
  const [graph, size] = [new Graph(), 64];
  const matrix = graph.constant(new Int8Array(size * size).fill(LARGEST), [size, size]);
  graph.output('sums', graph.apply('MatMulInteger', [graph.input('x', 'uint8'), matrix]), 'int32');
  const session = await Session.of(graph, { threads: 1 });
  const { sums } = session.run<Int32Array>({ x: { data: new Uint8Array(size * size).fill(255), dims: [size, size] } });
  session.close();
  return sums.data[0] === size * 255 * LARGEST ? LARGEST : LARGEST >> 1;
}

/** A graph that adds up · down to a matrix, and lays it out for x · W, or for x · Wᵀ if it `transposes`. */
function layoutGraph(transposes: boolean, range: number | undefined): Graph {
  const graph = new Graph();
  const merged = graph.apply(
    'Gemm',
    ['up', 'down', 'matrix'].map((name) => graph.input(name)),
  );
  const transposed = (x: Value): Value => graph.apply('Transpose', [x]);
  if (range === undefined) {
    graph.output('laidOut', transposes ? transposed(merged) : merged);
    return graph;
  }
  const columns = transposes ? merged : transposed(merged);
  const scales = graph.apply('Div', [largestOfRows(graph, columns), graph.scalar(range)]);
  const steps = graph.apply('Mul', [columns, graph.apply('Reciprocal', [scales])]);
  const rounded = graph.apply('QuantizeLinear', [steps, graph.scalar(1), graph.constant(Int8Array.of(0), [])]);
  graph.output('laidOut', transposed(rounded), 'int8');
  graph.output('scales', scales);
  return graph;
}

/** A matrix with a row for each output, and any adapter to merge into it. */
export interface Matrix {
  matrix: Tensor<Float32Array>;
  down?: Tensor<Float32Array>;
  up?: Tensor<Float32Array>;
}

export class Multiplier {
  private constructor(private readonly layouts: Session[]) {}

  /** Gives `build` a multiplier for as long as it runs. */
  static async during<Built>(
    precision: Precision,
    threads: number,
    build: (multiplier: Multiplier) => Promise<Built>,
  ): Promise<Built> {
    const range = precision === 'int8' ? await weightRange() : undefined;
    const layouts = [
      await Session.of(layoutGraph(false, range), { threads }),
      await Session.of(layoutGraph(true, range), { threads }),
    ];
    try {
      return await build(new Multiplier(layouts));
    } finally {
      for (const session of layouts) session.close();
    }
  }

  /** x · Wᵀ, for the W that `read` gives. Its gradient passes to x alone, and is not rounded if it `isSkewed`. */
  times(graph: Graph, x: Value, read: () => Matrix, isSkewed = false): Value {
    const back = (gradient: Value): Value => {
      if (!isSkewed) return this.product(graph, gradient, read(), false);
      const { data, dims } = read().matrix;
      return graph.apply('MatMul', [gradient, graph.constant(data, dims)]);
    };
    return graph.differentiable(this.product(graph, x, read(), true), [[x, back]]);
  }

  private product(graph: Graph, x: Value, { matrix, down, up }: Matrix, transposes: boolean): Value {
    const [outputs, inputs] = matrix.dims;
    const { laidOut, scales } = this.layouts[+transposes].run({
      matrix,
      up: up ?? floats(new Float32Array(outputs), outputs, 1),
      down: down ?? floats(new Float32Array(inputs), 1, inputs),
    });
    const weights = graph.constant(laidOut.data, laidOut.dims);
    if (scales === undefined) return graph.apply('MatMul', [x, weights]);
    const [step, zero] = [graph.scalar(1 / LARGEST), graph.once('zero', () => graph.constant(Uint8Array.of(ZERO), []))];
    const [rounded, largest] = graph.once(`rounded ${x.name}`, () => {
      const largest = largestOfRows(graph, x);
      return [
        graph.apply('QuantizeLinear', [graph.apply('Mul', [x, graph.apply('Reciprocal', [largest])]), step, zero]),
        largest,
      ];
    });
    const scaled = graph.apply('microsoft.MatMulIntegerToFloat', [
      rounded,
      weights,
      step,
      graph.constant(scales.data),
      zero,
    ]);
    return graph.apply('Mul', [scaled, largest]);
  }
}
