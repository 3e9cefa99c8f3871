/** One language of a glossary's corpus, and the spelling of its words, locutions and sentences. */

import { UNKNOWN, type Vocabulary } from '../../platform/collections/vocabulary.js';
import { capitalizedForms, observeCase } from '../../text/casing/learning.js';
import { createDetokenizer, type Detokenizer } from '../../text/detokenizer.js';
import { isPlaceholder } from '../../text/message/placeholders.js';
import { type CasedText, foldCase, type Sentences, sentenceAt } from '../../text/packed-text.js';
import { tokenizerFor, wordOf } from '../../text/tokenizer.js';
import type { Locution } from './locutions.js';
import { GAP } from './shapes.js';

export const GAP_MARK = ' ... ';

export class GlossarySide {
  readonly text: Sentences;
  readonly vocabulary: Vocabulary;
  /** 1 for each id that is neither punctuation, a number nor a format code. */
  readonly isWord: Uint8Array;
  /** The locutions found. Their unit ids follow the ids of the vocabulary. */
  locutions: Locution[] = [];
  private readonly capitalized: Map<string, string>;
  private readonly detokenize: Detokenizer;

  constructor(
    private readonly cased: CasedText,
    private readonly language: string,
  ) {
    const { sentences, vocabulary } = foldCase(cased);
    this.text = sentences;
    this.vocabulary = vocabulary;
    this.isWord = Uint8Array.from({ length: vocabulary.size }, (_, id) => {
      const word = vocabulary.word(id);
      return +(/\p{L}/u.test(word) && !isPlaceholder(word));
    });
    this.capitalized = new Map(
      capitalizedForms(cased, observeCase(cased), 0.5).map((form) => [form.toLowerCase(), form]),
    );
    this.detokenize = createDetokenizer(language);
  }

  get unitCount(): number {
    return this.vocabulary.size + this.locutions.length;
  }

  isTerm(unit: number): boolean {
    return unit >= this.vocabulary.size || this.isWord[unit] === 1;
  }

  /** A unit's text, with the capitals that its words usually have. */
  spell(unit: number): string {
    const form = (id: number): string => this.capitalized.get(this.vocabulary.word(id)) ?? this.vocabulary.word(id);
    if (unit < this.vocabulary.size) return form(unit);
    const runs: string[][] = [[]];
    for (const id of this.locutions[unit - this.vocabulary.size].words) {
      if (id === GAP) runs.push([]);
      else runs[runs.length - 1].push(form(id));
    }
    return runs.map((run) => this.detokenize(run)).join(GAP_MARK);
  }

  /** The unit that a user means, or `UNKNOWN`. */
  find(written: string): number {
    const whole = this.vocabulary.id(wordOf(written.trim()));
    if (whole !== UNKNOWN) return whole;
    const tokens = tokenizerFor(this.language).split(written.replace(/\.{3}|…/g, GAP_MARK));
    const key = tokens.map((token) => (token === GAP_MARK.trim() ? GAP : this.vocabulary.id(wordOf(token)))).join();
    const index = this.locutions.findIndex(({ words }) => words.join() === key);
    return index < 0 ? UNKNOWN : this.vocabulary.size + index;
  }

  sentence(pair: number): string {
    return this.detokenize(Array.from(sentenceAt(this.cased.sentences, pair), (id) => this.cased.forms.word(id)));
  }
}
