/**
 * Low-rank adapters (Hu et al. 2021). The base's matrix W stays frozen, and the layer computes with W + up · down.
 * They are saved as PEFT saves them, so that Python can load them.
 */

import type { Tensor } from '../onnx/model-file.js';
import { readSafetensors, writeSafetensors } from './safetensors.js';
import { inMemory } from './tensors.js';

/** By the name of the linear layer. `down` is rank × inputs, and `up` is outputs × rank. */
export type Adapter = Map<string, Record<'down' | 'up', Tensor<Float32Array>>>;

export const ADAPTER_FILE = 'adapter_model.safetensors';

const keyOf = (layer: string, matrix: 'A' | 'B'): string => `base_model.model.${layer}.lora_${matrix}.weight`;

export function writeAdapter(adapter: Adapter): Buffer {
  const tensors = new Map<string, Tensor<Float32Array>>();
  for (const [layer, { down, up }] of adapter) tensors.set(keyOf(layer, 'A'), down).set(keyOf(layer, 'B'), up);
  return writeSafetensors(tensors, 'BF16');
}

export function readAdapter(bytes: Uint8Array): Adapter {
  const { names, read } = readSafetensors(inMemory(bytes), ADAPTER_FILE);
  const layers = names.flatMap((name) => /^base_model\.model\.(.+)\.lora_A\.weight$/.exec(name)?.[1] ?? []);
  return new Map(layers.map((layer) => [layer, { down: read(keyOf(layer, 'A')), up: read(keyOf(layer, 'B')) }]));
}

/** PEFT's `adapter_config.json`. With an alpha equal to the rank, the product is not scaled. */
export function peftConfig(adapter: Adapter, base: string): Record<string, unknown> {
  const [rank] = [...adapter.values()][0].down.dims;
  return {
    peft_type: 'LORA',
    task_type: 'SEQ_2_SEQ_LM',
    base_model_name_or_path: base,
    r: rank,
    lora_alpha: rank,
    target_modules: [...new Set(Array.from(adapter.keys(), (layer) => layer.slice(layer.lastIndexOf('.') + 1)))],
  };
}
