/**
 * Runs a graph with ONNX Runtime, which is an optional peer of this package. Its native session is used directly: that
 * runs on the caller's thread either way, and without the wrapper's promise, `translate` can stay synchronous.
 */

import { createRequire } from 'node:module';
import type { Binding } from 'onnxruntime-node/dist/binding.js';
import { DataError, errorCode } from '../../../platform/errors.js';
import type { Graph } from './graph.js';
import { type Elements, modelFileOf, type Tensor, typeOf } from './model-file.js';

export interface RuntimeOptions {
  threads: number;
  /** One of the runtime's execution providers, such as `cuda`; the CPU by default. */
  device?: string;
}

type Runtime = typeof import('onnxruntime-node/dist/binding.js');

let runtime: Runtime | undefined;

function loadRuntime(): Runtime {
  try {
    runtime ??= createRequire(import.meta.url)('onnxruntime-node/dist/binding.js') as Runtime;
  } catch (error) {
    const cause =
      errorCode(error) === 'MODULE_NOT_FOUND'
        ? 'is not installed'
        : `does not load (${(error as Error).message.split('\n')[0]})`;
    throw new DataError(
      `the neural engine needs ONNX Runtime, which ${cause}; beside smt, run: npm install onnxruntime-node --onnxruntime-node-install=skip`,
    );
  }
  runtime.initOrt();
  return runtime;
}

/** Says what to install if the runtime is missing. */
export const requireRuntime = (): void => void loadRuntime();

export type Tensors = Record<string, Tensor>;

export const floats = (data: Float32Array, ...dims: number[]): Tensor<Float32Array> => ({ data, dims });
export const shape = (...sizes: number[]): Tensor => ({
  data: BigInt64Array.from(sizes, BigInt),
  dims: [sizes.length],
});

export class Session {
  private constructor(
    private readonly native: Binding.InferenceSession,
    private readonly inputs: string[],
    private readonly outputs: Record<string, null>,
  ) {}

  static async of(graph: Graph, { threads, device = 'cpu' }: RuntimeOptions): Promise<Session> {
    const parts = graph.parts();
    const { buffer, byteOffset, byteLength } = modelFileOf(parts);
    const native = new (loadRuntime().binding.InferenceSession)();
    const options: Parameters<Binding.InferenceSession['loadModel']>[3] = {
      executionProviders: [...new Set([device, 'cpu'])],
      intraOpNumThreads: threads,
      // The graphs are written as they should run, and every run has other shapes.
      graphOptimizationLevel: 'disabled',
      enableMemPattern: false,
      logSeverityLevel: 4,
      extra: { session: { set_denormal_as_zero: '1', force_spinning_stop: '1' } },
    };
    try {
      await native.loadModel(buffer as ArrayBuffer, byteOffset, byteLength, options);
    } catch (error) {
      if (device === 'cpu') throw error;
      throw new DataError(`ONNX Runtime can't use the device ${device}: ${(error as Error).message.split('\n')[0]}`);
    }
    return new Session(
      native,
      [...parts.inputs.keys()],
      Object.fromEntries([...parts.outputs.keys()].map((name) => [name, null])),
    );
  }

  /** The inputs are read in place. Any that the graph does not need are passed over. */
  run<Data extends Elements = Float32Array>(inputs: Tensors): Record<string, Tensor<Data>> {
    const feeds: Record<string, unknown> = {};
    for (const name of this.inputs) {
      const { data, dims } = inputs[name];
      feeds[name] = { type: typeOf(data), data, dims, location: 'cpu' };
    }
    return this.native.run(feeds as never, this.outputs, {}) as never;
  }

  close(): void {
    this.native.dispose();
  }
}
