/** What a decoding worker runs. */

import type { Engine } from '../engines/engine.js';
import type { EngineName } from '../engines/names.js';
import { loadEngine } from '../engines/registry.js';
import type { LoadingTask } from '../parallel/pool.js';
import type { Message } from '../text/message.js';
import { Memory } from '../translation-memory/memory.js';
import { LatticeTranslator } from './lattices/translator.js';
import { LineMemory } from './line-memory.js';
import { LineTranslator } from './line-translator.js';
import { MessageTranslator } from './message-translator.js';
import type { DecoderSetup } from './setup.js';
import type { Translation } from './translation.js';

export function createMessageTranslator(engine: Engine, setup: DecoderSetup): MessageTranslator {
  const { tables, weights, beam, text, terms, memory, recalls = true } = setup;
  const decoder = engine.createDecoder(tables, weights, beam);
  const linksOf = engine.exampleLinks?.bind(engine, tables);
  const lineMemory = memory && new LineMemory(new Memory(memory, text.languages), text, { recalls, linksOf });
  return new MessageTranslator(
    text,
    new LineTranslator(text, decoder, Object.keys(engine.weights), terms, lineMemory, setup),
    terms,
  );
}

export type AnyTranslator = Pick<MessageTranslator, 'translate'>;

/** Takes lattices if the setup says so, and otherwise text. */
export function createTranslator(engine: Engine, setup: DecoderSetup): AnyTranslator {
  const { tables, weights, beam, text, latticeWeight } = setup;
  const lines = createMessageTranslator(engine, setup);
  if (latticeWeight === undefined) return lines;
  const decoder = engine.createLatticeDecoder?.(tables, weights, beam);
  return decoder ? new LatticeTranslator(text, decoder, lines, latticeWeight) : lines;
}

export interface Chunk {
  lines: (string | Message)[];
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
