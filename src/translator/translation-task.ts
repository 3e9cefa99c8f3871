/** What a decoding worker runs. */

import type { EngineName } from '../engines/names.js';
import { loadEngine } from '../engines/registry.js';
import { LineTranslator } from '../engines/words/adapter.js';
import { LearnedText } from '../engines/words/learned-text.js';
import type { WordEngine } from '../engines/words/word-engine.js';
import { Memory } from '../memory/memory.js';
import { LineMemory } from '../memory/recall.js';
import type { LoadingTask } from '../platform/parallel/pool.js';
import type { Message } from '../text/message/message.js';
import { textOf } from '../text/message/message.js';
import { LatticeTranslator } from './lattices/translator.js';
import type { NewCorrections } from './learning/workers.js';
import { MessageTranslator } from './message-translator.js';
import type { DecoderSetup } from './setup.js';
import type { Translation } from './translation.js';

export function createLineTranslator(engine: WordEngine, setup: DecoderSetup): LineTranslator {
  const { tables, weights, beam, text, terms, memory, recalls = true, corrections = [] } = setup;
  const learned = new LearnedText(text);
  const decoder = engine.createDecoder(tables, weights, beam, learned);
  const linksOf = engine.exampleLinks?.bind(engine, tables);
  const lineMemory = new LineMemory(new Memory(memory, text.languages), text, { recalls, linksOf });
  const lines = new LineTranslator(text, decoder, Object.keys(engine.weights), terms, lineMemory, setup, learned);
  for (const correction of corrections) lines.learn(correction);
  return lines;
}

export const createMessageTranslator = (
  engine: WordEngine,
  setup: DecoderSetup,
  lines: LineTranslator = createLineTranslator(engine, setup),
): MessageTranslator => new MessageTranslator(setup.text, lines, setup.terms);

export type AnyTranslator = Pick<MessageTranslator, 'translate'> & Pick<LineTranslator, 'learn'>;

/** Takes lattices if the setup says so, and otherwise text. */
export function createTranslator(engine: WordEngine, setup: DecoderSetup): AnyTranslator {
  const { tables, weights, beam, text, latticeWeight } = setup;
  const lines = createLineTranslator(engine, setup);
  const messages = createMessageTranslator(engine, setup, lines);
  const decoder = latticeWeight && engine.createLatticeDecoder?.(tables, weights, beam);
  const translator = decoder ? new LatticeTranslator(text, decoder, messages, latticeWeight) : messages;
  return {
    translate: (message, count) => translator.translate(message, count),
    learn: (correction) => lines.learn(correction),
  };
}

export interface Chunk {
  lines: (string | Message)[];
  count: number;
}

export const CHUNK_CHARACTERS = 800;

export function cutIntoChunks(lines: Chunk['lines']): Chunk['lines'][] {
  const chunks: Chunk['lines'][] = [];
  let room = 0;
  for (const line of lines) {
    if (room <= 0) {
      chunks.push([]);
      room = CHUNK_CHARACTERS;
    }
    chunks[chunks.length - 1].push(line);
    room -= textOf(line).length + 1;
  }
  return chunks;
}

export const translationTask: LoadingTask<DecoderSetup, Chunk, Translation[][]> = {
  module: import.meta.url,
  name: 'translationTask',
  inputsPerParcel: 256,
  async start(setup) {
    const translator = createTranslator(await loadEngine(setup.engine), setup);
    return {
      run: ({ lines, count }) => lines.map((line) => translator.translate(line, count)),
      update({ corrections }: NewCorrections): void {
        for (const correction of corrections) translator.learn(correction);
      },
    };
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
