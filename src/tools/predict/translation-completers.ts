/** Completions from a translation model: its stored translation while the typing follows that, and else its search. */

import type { WordAdapter } from '../../engines/words/adapter.js';
import type { WordEngine } from '../../engines/words/word-engine.js';
import { FIRST_WORD } from '../../platform/collections/vocabulary.js';
import type { Stepper } from '../../statistical/decoder/prefix-search.js';
import { hasCapital } from '../../text/casing/cues.js';
import { Recaser } from '../../text/casing/recaser.js';
import type { MessageTranslator } from '../../translator/message-translator.js';
import type { DecoderSetup } from '../../translator/setup.js';
import { Completer } from './completion.js';
import { NextTokens } from './next-tokens.js';
import { SearchedWords } from './searched-words.js';
import { Spelling } from './spelling.js';
import type { Predictor } from './text-predictor.js';
import { predictorOf } from './text-predictor.js';

/** How many translations are tried, for an engine that has no prefix search. */
const DRAFTS = 10;

export class TranslationCompleters {
  private readonly stepper: Stepper | undefined;
  private readonly spelling: Spelling;

  constructor(
    engine: WordEngine,
    private readonly setup: DecoderSetup,
    private readonly messages: MessageTranslator<WordAdapter>,
  ) {
    const { tables, weights, beam, text } = setup;
    const { learned } = messages.engine;
    this.stepper = engine.createStepper?.(tables, weights, beam, learned);
    const recaser = new Recaser(text.casing, learned.target);
    const capitalized = text.casing.targetCapitalized.filter((form) => recaser.isUsuallyCapitalized(form));
    this.spelling = new Spelling({ ...text, vocabularies: [learned.source, learned.target], capitalized });
  }

  /** Makes a predictor. It caches its searches, so a new one is needed after a correction. */
  predictor(): Predictor {
    for (const [word, form] of this.messages.engine.learned.spellings)
      if (hasCapital(form)) this.spelling.capitalized.set(word, form);
    return predictorOf(this.setup.text.languages, (source) => this.completerOf(source));
  }

  private completerOf(source: string): Pick<Completer, 'complete'> {
    const { stepper, spelling, messages } = this;
    const { message, whole } = messages.parse(source);
    const drafts = stepper ? messages.stored(message, whole, 1) : messages.translate(source, DRAFTS);
    const words = messages.engine.read(messages.requestFor(whole, 1));
    const trainedSize = FIRST_WORD + this.setup.text.targetWords.length;
    const searching =
      stepper && words.length > 0
        ? new Completer(spelling, new NextTokens(new SearchedWords(stepper, words, spelling, trainedSize), spelling))
        : undefined;
    return {
      complete(prefix, count) {
        const followed = drafts
          .filter(({ text }) => text.length > prefix.length && text.startsWith(prefix))
          .map(({ text, confidence }) => ({ text: text.slice(prefix.length), probability: confidence }));
        return followed.length > 0 ? followed.slice(0, count) : (searching?.complete(prefix, count) ?? []);
      },
    };
  }
}
