/** Completions from a translation model: its stored translation while the typing follows that, and else its search. */

import type { NeuralEngine } from '../../engines/neural/engine.js';
import type { WordAdapter } from '../../engines/words/adapter.js';
import type { WordEngine } from '../../engines/words/word-engine.js';
import { FIRST_WORD } from '../../platform/collections/vocabulary.js';
import { hasCapital } from '../../text/casing/cues.js';
import { Recaser } from '../../text/casing/recaser.js';
import type { MessageTranslator } from '../../translator/message-translator.js';
import type { DecoderSetup } from '../../translator/setup.js';
import { Completer, type Completion, rankCompletions, scaledTo } from './completion.js';
import { NextTokens } from './next-tokens.js';
import { SearchedWords } from './searched-words.js';
import { Spelling } from './spelling.js';
import type { Predictor } from './text-predictor.js';
import { predictorOf } from './text-predictor.js';

/** How many translations are tried, for an engine that has no prefix search. */
const DRAFTS = 10;

/** The network's share of the probability, beside its guide's. */
const NETWORK_SHARE = 0.7;

/** For a source text: the ways to go on from each prefix. */
type Search = (source: string) => (prefix: string) => Completion[];

/** Completions from a word engine's search, if it has one for prefixes. */
function searchesOf(
  engine: WordEngine,
  setup: DecoderSetup,
  messages: MessageTranslator,
  adapter: WordAdapter,
): Search | undefined {
  const { tables, weights, beam, text } = setup;
  const { learned } = adapter;
  const stepper = engine.createStepper?.(tables, weights, beam, learned);
  if (stepper === undefined) return undefined;
  const recaser = new Recaser(text.casing, learned.target);
  const capitalized = text.casing.targetCapitalized.filter((form) => recaser.isUsuallyCapitalized(form));
  const spelling = new Spelling({ ...text, vocabularies: [learned.source, learned.target], capitalized });
  return (source) => {
    for (const [word, form] of learned.spellings) if (hasCapital(form)) spelling.capitalized.set(word, form);
    const words = adapter.read(messages.requestFor(messages.parse(source).whole, 1));
    if (words.length === 0) return () => [];
    const searched = new SearchedWords(stepper, words, spelling, FIRST_WORD + text.targetWords.length);
    const completer = new Completer(spelling, new NextTokens(searched, spelling));
    return (prefix) => completer.outcomes(prefix);
  };
}

/** Completions from a network, mixed with its guide's. */
function mixtureOf(words: WordEngine, setup: DecoderSetup, messages: MessageTranslator, engine: NeuralEngine): Search {
  const guided = engine.guide && searchesOf(words, setup, messages, engine.guide as WordAdapter);
  return (source) => {
    const [network, guide] = [engine.follow(messages.requestFor(messages.parse(source).whole, 1)), guided?.(source)];
    return (prefix) => [
      ...scaledTo(NETWORK_SHARE, network(prefix)),
      ...scaledTo(1 - NETWORK_SHARE, guide?.(prefix) ?? []),
    ];
  };
}

export class TranslationCompleters {
  private readonly searchOf: Search | undefined;

  constructor(
    words: WordEngine,
    private readonly setup: DecoderSetup,
    private readonly messages: MessageTranslator<WordAdapter | NeuralEngine>,
  ) {
    const { engine } = messages;
    this.searchOf =
      'learned' in engine ? searchesOf(words, setup, messages, engine) : mixtureOf(words, setup, messages, engine);
  }

  /** Makes a predictor. It caches its searches, so a new one is needed after a correction. */
  predictor(): Predictor {
    return predictorOf(this.setup.text.languages, (source) => this.completerOf(source));
  }

  private completerOf(source: string): Pick<Completer, 'complete'> {
    const { searchOf, messages } = this;
    const { message, whole } = messages.parse(source);
    const drafts = searchOf ? messages.stored(message, whole, 1) : messages.translate(source, DRAFTS);
    const searching = searchOf?.(source);
    return {
      complete(prefix, count) {
        const followed = drafts
          .filter(({ text }) => text.length > prefix.length && text.startsWith(prefix))
          .map(({ text, confidence }) => ({ text: text.slice(prefix.length), probability: confidence }));
        return followed.length > 0
          ? followed.slice(0, count)
          : rankCompletions(searching?.(prefix) ?? [], prefix, count);
      },
    };
  }
}
