/** What a model folder holds of the network, and the way to open it. */

import { z } from 'zod';
import type { Languages } from '../../corpus/training-corpus.js';
import { reopenBase } from '../../platform/hub/base.js';
import type { Reporter } from '../../platform/reporter.js';
import type { Manifest } from '../../platform/store/manifest.js';
import type { ModelReader } from '../../platform/store/model-reader.js';
import type { ModelWriter } from '../../platform/store/model-writer.js';
import { readBase } from './base.js';
import { type ConfidenceCoefficients, DEFAULT_CONFIDENCE } from './confidence.js';
import { onDevice } from './network/matrices.js';
import { loadNetwork, type Network } from './network/network.js';
import { type RuntimeOptions, requireRuntime } from './onnx/session.js';
import type { SearchWeights } from './search/beam-search.js';
import { ADAPTER_FILE, type Adapter, peftConfig, readAdapter, writeAdapter } from './weights/adapter.js';

/** What training makes. A model of the base alone has neither. */
export interface Trained {
  adapter?: Adapter;
  shortlist?: Int32Array;
}

/** A saved network in a form that can be posted to a worker. */
export interface NetworkSetup {
  name: string;
  /** The base's files on this machine, by name. */
  paths: Record<string, string>;
  languages: Languages;
  adapter?: [layer: string, matrices: NonNullable<ReturnType<Adapter['get']>>][];
  shortlist?: Int32Array;
  weights: SearchWeights;
  confidence: ConfidenceCoefficients;
}

const SHORTLIST = 'shortlist';

export function saveNetwork(writer: ModelWriter, { adapter, shortlist }: Trained, base: string): void {
  if (shortlist) writer.list(SHORTLIST, [...shortlist]);
  if (adapter === undefined) return;
  writer.binary(ADAPTER_FILE, writeAdapter(adapter));
  writer.document('adapter_config', peftConfig(adapter, base));
}

/** Downloads the base if this machine lacks it. */
export async function loadNetworkSetup(
  reader: ModelReader,
  languages: Languages,
  reporter: Reporter,
): Promise<NetworkSetup> {
  requireRuntime();
  const { base, weights, confidence } = reader.field(
    'network',
    z.custom<NonNullable<Manifest['network']>>(Boolean, 'missing'),
  );
  const adapter = reader.binary(ADAPTER_FILE);
  return {
    name: base.name,
    paths: await reopenBase(base, reporter),
    languages,
    adapter: adapter && [...readAdapter(adapter)],
    shortlist: reader.has(SHORTLIST)
      ? Int32Array.from(reader.document(SHORTLIST, z.array(z.int().nonnegative())))
      : undefined,
    weights,
    confidence: { ...DEFAULT_CONFIDENCE, ...confidence },
  };
}

export async function openNetwork(
  { name, paths, languages, adapter, shortlist }: NetworkSetup,
  runtime: RuntimeOptions,
): Promise<Network> {
  const base = await readBase(name, async (file) => paths[file], languages);
  try {
    return await loadNetwork(base, { ...onDevice(runtime), adapter: adapter && new Map(adapter), shortlist });
  } finally {
    base.close();
  }
}
