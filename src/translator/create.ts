/** Builds one thread's translator from an opened model. */

import type { Engine } from '../engines/engine.js';
import type { NeuralEngine } from '../engines/neural/engine.js';
import { loadEngine, takes } from '../engines/registry.js';
import { WordAdapter } from '../engines/words/adapter.js';
import { LearnedText } from '../engines/words/learned-text.js';
import type { WordEngine } from '../engines/words/word-engine.js';
import { Memory } from '../memory/memory.js';
import { Recall } from '../memory/recall.js';
import { Repairer } from '../memory/repair.js';
import { LatticeTranslator } from './lattices/translator.js';
import { MessageTranslator } from './message-translator.js';
import type { Neural } from './neural.js';
import type { DecoderSetup } from './setup.js';

/** What is slow to load. It outlives the translators that are made from it. */
export interface Engines {
  words: WordEngine;
  neural?: Neural;
}

/** `threads` are for a network's arithmetic. */
export async function loadEngines({ engine, network, device }: DecoderSetup, threads = 1): Promise<Engines> {
  const words = await loadEngine(engine);
  return network
    ? { words, neural: await (await import('./neural.js')).loadNeural(network, threads, device) }
    : { words };
}

export function createWordAdapter(engine: WordEngine, setup: DecoderSetup, recall?: Recall): WordAdapter {
  const { tables, weights, beam, text } = setup;
  const learned = new LearnedText(text);
  const decoder = engine.createDecoder(tables, weights, beam, learned);
  return new WordAdapter(text, decoder, Object.keys(engine.weights), { ...setup, recall, learned });
}

export function createMessageTranslator(
  { words, neural }: Engines,
  setup: DecoderSetup,
): MessageTranslator<WordAdapter | NeuralEngine> {
  const { tables, text, terms, memory, recalls = true, corrections = [] } = setup;
  const { languages, conventions } = text;
  const linksOf = words.exampleLinks?.bind(words, tables);
  const recall = new Recall(new Memory(memory, languages), { languages, conventions, recalls, linksOf });
  const engine = neural
    ? neural.create(setup, recall, tables === undefined ? undefined : createWordAdapter(words, setup))
    : createWordAdapter(words, setup, recall);
  const repairer = recalls && takes(setup.engine, 'repairs') ? new Repairer(recall.memory, languages) : undefined;
  const translator = new MessageTranslator(text, engine, recall, terms, repairer);
  for (const correction of corrections) translator.learn(correction);
  return translator;
}

export type AnyTranslator = Pick<MessageTranslator<Engine>, 'translate' | 'translateBatch' | 'learn'>;

/** Takes lattices if the setup says so, and otherwise text. */
export function createTranslator(engines: Engines, setup: DecoderSetup): AnyTranslator {
  const { tables, weights, beam, text, latticeWeight } = setup;
  const messages = createMessageTranslator(engines, setup);
  const decoder = latticeWeight && engines.words.createLatticeDecoder?.(tables, weights, beam);
  if (!decoder) return messages;
  const lattices = new LatticeTranslator(text, decoder, messages as MessageTranslator<WordAdapter>, latticeWeight);
  return {
    translate: (line, count) => lattices.translate(line, count),
    translateBatch: async (lines, count) => lines.map((line) => lattices.translate(line, count)),
    learn: (correction) => messages.learn(correction),
  };
}
