/** Builds one thread's translator from an opened model. */

import { WordAdapter } from '../engines/words/adapter.js';
import { LearnedText } from '../engines/words/learned-text.js';
import type { WordEngine } from '../engines/words/word-engine.js';
import { Memory } from '../memory/memory.js';
import { Recall } from '../memory/recall.js';
import { LatticeTranslator } from './lattices/translator.js';
import { MessageTranslator } from './message-translator.js';
import type { DecoderSetup } from './setup.js';

export function createMessageTranslator(engine: WordEngine, setup: DecoderSetup): MessageTranslator<WordAdapter> {
  const { tables, weights, beam, text, terms, memory, recalls = true, corrections = [] } = setup;
  const { languages, conventions } = text;
  const linksOf = engine.exampleLinks?.bind(engine, tables);
  const recall = new Recall(new Memory(memory, languages), { languages, conventions, recalls, linksOf });
  const learned = new LearnedText(text);
  const decoder = engine.createDecoder(tables, weights, beam, learned);
  const adapter = new WordAdapter(text, decoder, Object.keys(engine.weights), { ...setup, recall, learned });
  const translator = new MessageTranslator(text, adapter, recall, terms);
  for (const correction of corrections) translator.learn(correction);
  return translator;
}

export type AnyTranslator = Pick<MessageTranslator, 'translate' | 'translateBatch' | 'learn'>;

/** Takes lattices if the setup says so, and otherwise text. */
export function createTranslator(engine: WordEngine, setup: DecoderSetup): AnyTranslator {
  const { tables, weights, beam, text, latticeWeight } = setup;
  const messages = createMessageTranslator(engine, setup);
  const decoder = latticeWeight && engine.createLatticeDecoder?.(tables, weights, beam);
  if (!decoder) return messages;
  const lattices = new LatticeTranslator(text, decoder, messages, latticeWeight);
  return {
    translate: (line, count) => lattices.translate(line, count),
    translateBatch: async (lines, count) => lines.map((line) => lattices.translate(line, count)),
    learn: (correction) => messages.learn(correction),
  };
}
