/** How a model's lower-case words are found from their first letters, and written out. */

import { hashText } from '../../platform/collections/pair-index.js';
import { firstFailing } from '../../platform/collections/shared.js';
import { FIRST_WORD, type Vocabulary } from '../../platform/collections/vocabulary.js';
import { stemOf } from '../../statistical/translation-model/stems.js';
import { createDetokenizer, type Detokenizer } from '../../text/detokenizer.js';
import { isPlaceholder, isPunctuation } from '../../text/message/placeholders.js';
import { type Tokenizer, tokenizerFor } from '../../text/tokenizer.js';
import { isModifier, JOINING_HYPHEN } from '../../text/word-parts/compounds.js';
import type { PredictionModel } from './model.js';

export const withCapital = (word: string): string => word.replace(/^./u, (letter) => letter.toUpperCase());

export class Spelling {
  readonly vocabulary: Vocabulary;
  readonly tokenizer: Tokenizer;
  /** By id, the form of each word that usually has a capital. */
  readonly capitalized = new Map<number, string>();
  /** 1 for each word that touches the word before it, as a comma does. */
  readonly joinsLeft: Uint8Array;
  private readonly alphabetical: Int32Array;
  private readonly detokenize: Detokenizer;
  private readonly families: number[];

  constructor({ languages, vocabularies, capitalized, spacing }: Omit<PredictionModel, 'forSentence'>) {
    const vocabulary = vocabularies[1];
    this.vocabulary = vocabulary;
    this.families = new Array(vocabulary.size);
    this.tokenizer = tokenizerFor(languages.target);
    this.detokenize = createDetokenizer(languages.target, spacing);
    for (const form of capitalized) this.capitalized.set(vocabulary.id(form.toLowerCase()), form);
    this.alphabetical = Int32Array.from(vocabulary.words.toSorted(), (word) => vocabulary.id(word));
    this.joinsLeft = new Uint8Array(vocabulary.size);
    for (let id = FIRST_WORD; id < vocabulary.size; id++) {
      const word = vocabulary.word(id);
      if (isPunctuation(word[0])) this.joinsLeft[id] = +(this.gap(['a'], word) === '');
    }
  }

  /** A number shared by the words that have the same stem. */
  familyOf(word: number): number {
    this.families[word] ??= hashText(stemOf(this.vocabulary.word(word)));
    return this.families[word];
  }

  /** Whether the word stands for placeholders, and is not to be written itself. */
  isClass(word: number): boolean {
    return isPlaceholder(this.vocabulary.word(word));
  }

  /** The ids of the words that begin with `stem`. */
  startingWith(stem: string): Int32Array {
    const first = this.countWhile((word) => word < stem);
    const end = this.countWhile((word) => word < stem || word.startsWith(stem));
    const trained = this.alphabetical.subarray(first, end);
    const learned = this.vocabulary.words.slice(this.alphabetical.length).filter((word) => word.startsWith(stem));
    return learned.length === 0
      ? trained
      : Int32Array.from([...trained, ...learned.map((word) => this.vocabulary.id(word))]);
  }

  /** The space, or nothing, that goes between `tokens` and `next`. */
  gap(tokens: string[], next: string): string {
    const last = tokens.at(-1);
    if (last === undefined || isModifier(last) || next === JOINING_HYPHEN) return '';
    // The detokenizer pairs straight quotes by looking ahead, and here the rest is not written yet.
    const isInQuotes = (): boolean => tokens.filter((token) => token === '"').length % 2 === 1;
    if ((last === '"' || next === '"') && isInQuotes()) return '';
    const pair = [last, next].map((token) => (token === '"' ? 'a' : token));
    return this.detokenize(pair).length > pair[0].length + pair[1].length ? ' ' : '';
  }

  private countWhile(holds: (word: string) => boolean): number {
    return firstFailing(0, this.alphabetical.length, (at) => holds(this.vocabulary.word(this.alphabetical[at])));
  }
}
