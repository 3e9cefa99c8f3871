/** What a decoding worker runs. */

import type { Engine } from '../engines/engine.js';
import type { EngineName } from '../engines/names.js';
import { loadEngine } from '../engines/registry.js';
import type { LoadingTask } from '../parallel/pool.js';
import { LatticeTranslator } from './lattices/translator.js';
import type { Translation } from './line-translator.js';
import { LineTranslator } from './line-translator.js';
import type { DecoderSetup } from './setup.js';

export function createLineTranslator(
  engine: Engine,
  { tables, weights, beam, text, terms }: DecoderSetup,
): LineTranslator {
  const decoder = engine.createDecoder(tables, weights, beam);
  return new LineTranslator(text, decoder, Object.keys(engine.weights), terms, engine.openMemory?.(tables));
}

export type AnyTranslator = Pick<LineTranslator, 'translate'>;

/** Takes lattices if the setup says so, and otherwise text. */
export function createTranslator(engine: Engine, setup: DecoderSetup): AnyTranslator {
  const { tables, weights, beam, text, latticeWeight } = setup;
  const lines = createLineTranslator(engine, setup);
  if (latticeWeight === undefined) return lines;
  const decoder = engine.createLatticeDecoder?.(tables, weights, beam);
  return decoder ? new LatticeTranslator(text, decoder, lines, latticeWeight) : lines;
}

export interface Chunk {
  lines: string[];
  count: number;
}

export const translationTask: LoadingTask<DecoderSetup, Chunk, Translation[][]> = {
  module: import.meta.url,
  name: 'translationTask',
  async start(setup) {
    const translator = createTranslator(await loadEngine(setup.engine), setup);
    return ({ lines, count }) => lines.map((line) => translator.translate(line, count));
  },
};

/** Has a worker load its modules, and no more. */
export const warmUpTask: LoadingTask<EngineName, undefined, void> = {
  module: import.meta.url,
  name: 'warmUpTask',
  async start(engine) {
    await loadEngine(engine);
    return (): void => {};
  },
};
