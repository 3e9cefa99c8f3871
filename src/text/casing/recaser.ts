import { findPair } from '../../platform/collections/pair-index.js';
import { SENTENCE_END, SENTENCE_START, UNKNOWN, type Vocabulary } from '../../platform/collections/vocabulary.js';
import { isPlaceholder, isTag } from '../message/placeholders.js';
import type { Term } from '../terms.js';
import { wordOf } from '../tokenizer.js';
import {
  ALWAYS,
  CAPITAL,
  CUE_KINDS,
  cueKeys,
  endsInWord,
  hasCapital,
  hasLowerCase,
  isShouted,
  isTitle,
  LOWER,
  NO_EVIDENCE,
  opensSentence,
  TITLE,
} from './cues.js';

export interface CasingModel {
  /** The usual form of each source word that usually has a capital. */
  sourceCapitalized: string[];
  /** The capitalized form of each target word that has one. */
  targetCapitalized: string[];
  startsWithCapital: boolean;
  /** Whether it has cues for `TITLE`. */
  knowsTitles?: boolean;
  /** Numbers the cues' keys. */
  cueIndex: Int32Array;
  cueWeights: Float32Array;
}

/** One translated sentence, still in lower case. */
export interface Draft {
  sourceTokens: string[];
  sourceWords: number[];
  words: number[];
  /** For each target word, the source position that it is a copy of, or -1. */
  copiedFrom: number[];
  /** For each target word, the position of a source word linked to it, or -1. */
  links: number[];
  /** By source position. The copy of such a position is the term's translation. */
  terms?: (Term | undefined)[];
}

const isWordy = (token: string): boolean =>
  /^[\p{L}\p{N}]/u.test(token) || (isPlaceholder(token) && !/^[&\\]/.test(token) && !isTag(token));
const byWord = (forms: string[]): Map<string, string> => new Map(forms.map((form) => [form.toLowerCase(), form]));

/** Gives a translation the capitals that its words usually have, and those that the input asks for. */
export class Recaser {
  private readonly sourceForms: Map<string, string>;
  private readonly targetForms: Map<string, string>;
  /** Set for the languages whose `i` keeps its dot as a capital. */
  private readonly locale: string | undefined;
  private readonly keys = new Int32Array(2 * CUE_KINDS);

  constructor(
    private readonly model: CasingModel,
    private readonly vocabulary: Vocabulary,
    /** Of the words that training never saw. */
    private readonly spellings: Map<number, string> = new Map(),
    private readonly style: { language?: string; writesTitles?: boolean } = {},
  ) {
    this.locale = /^(?:tr|az)(?![a-z])/i.test(style.language ?? '') ? 'tr' : undefined;
    this.sourceForms = byWord(model.sourceCapitalized);
    this.targetForms = byWord(model.targetCapitalized);
  }

  recase(draft: Draft): string[] {
    const { sourceTokens, copiedFrom, links, terms } = draft;
    const shouts = Array.from(
      sourceTokens,
      (token, at) => isShouted(token) && !isShouted(terms?.[at]?.source ?? this.usualForm(token)),
    );
    const isAllShouted =
      shouts.includes(true) && !sourceTokens.some((token) => hasLowerCase(token) && !isPlaceholder(token));
    const firstSource = sourceTokens.findIndex(isWordy);
    const capital = isTitle(sourceTokens) && this.model.knowsTitles ? TITLE : CAPITAL;
    const tokens = Array.from(draft.words, (_, at) => {
      if (copiedFrom[at] >= 0) {
        const forced = terms?.[copiedFrom[at]]?.target;
        return (isAllShouted ? forced?.toUpperCase() : forced) ?? sourceTokens[copiedFrom[at]];
      }
      const token = this.spell(draft, at, firstSource, capital);
      if (isAllShouted || (links[at] >= 0 && shouts[links[at]])) return this.upperCase(token);
      // Short words such as "and" stay in lower case in a title, unless the corpus has them otherwise.
      const isTitled =
        capital === TITLE && this.style.writesTitles && (token.length > 3 || this.targetForms.has(token));
      return isTitled ? this.capitalize(token) : token;
    });
    const first = tokens.findIndex(isWordy);
    if (first < 0) return tokens;
    // A term such as "iPhone" has its capital already.
    const isOpen =
      copiedFrom[first] < 0 || (terms?.[copiedFrom[first]] !== undefined && !/^\S*\p{Lu}/u.test(tokens[first]));
    if (isOpen && this.startsWithCapital(sourceTokens[firstSource] ?? '', sourceTokens)) {
      tokens[first] = this.capitalize(tokens[first]);
    }
    return tokens;
  }

  /** Whether a target word has a capital wherever it stands. */
  isUsuallyCapitalized(token: string): boolean {
    const cue = findPair(this.model.cueIndex, this.vocabulary.id(wordOf(token)) * CUE_KINDS + ALWAYS, 0);
    return cue >= 0 && this.model.cueWeights[cue] > 0;
  }

  private upperCase(text: string): string {
    // In lower case, `İ` is an `i` and a dot.
    return this.locale ? text.replaceAll('i\u0307', 'i').toLocaleUpperCase(this.locale) : text.toUpperCase();
  }

  private capitalize(token: string): string {
    return token.replace(/^\p{Ll}\u0307?/u, (letter) => this.upperCase(letter));
  }

  private usualForm(sourceToken: string): string {
    return this.sourceForms.get(wordOf(sourceToken)) ?? '';
  }

  private startsWithCapital(firstToken: string, sourceTokens: string[]): boolean {
    if (!isPlaceholder(firstToken) && /^[\p{Lu}\p{Ll}]/u.test(firstToken)) return hasCapital(firstToken);
    return this.model.startsWithCapital && !sourceTokens.every(isPlaceholder);
  }

  private spell(
    { sourceTokens, sourceWords, words, links }: Draft,
    at: number,
    firstSource: number,
    capital: number,
  ): string {
    const word = this.vocabulary.word(words[at]);
    const link = links[at];
    const sourceToken = link < 0 ? '' : sourceTokens[link];
    // A name such as GNOME or iPhone that is its own translation keeps its capitals.
    if (hasCapital(sourceToken.slice(1)) && wordOf(sourceToken) === word) return sourceToken;
    const spelling = this.spellings.get(words[at]);
    if (spelling !== undefined) return spelling;
    const form = this.targetForms.get(word);
    const isCapitalized = hasCapital(sourceToken);
    if (form === undefined && !isCapitalized) return word;
    let sourceCase = hasLowerCase(sourceToken) ? LOWER : NO_EVIDENCE;
    if (isCapitalized) {
      sourceCase = link <= firstSource || opensSentence(sourceTokens[link - 1]) ? NO_EVIDENCE : capital;
    }
    if (form === undefined) {
      // A word that the corpus has never capitalized gets a capital from a name, not from a title.
      if (sourceCase !== CAPITAL) return word;
      return wordOf(sourceToken) === word || this.usualForm(sourceToken) === '' ? this.capitalize(word) : word;
    }
    const { keys } = this;
    const context = {
      word: words[at],
      previous: at > 0 ? words[at - 1] : SENTENCE_START,
      next: at + 1 < words.length ? words[at + 1] : SENTENCE_END,
      sourceWord: link < 0 ? UNKNOWN : sourceWords[link],
      sourceCase,
      isHeading: +endsInWord(sourceTokens[sourceTokens.length - 1]),
    };
    cueKeys(context, keys);
    let odds = 0;
    for (let key = 0; key < keys.length; key += 2) {
      const cue = findPair(this.model.cueIndex, keys[key], keys[key + 1]);
      if (cue >= 0) odds += this.model.cueWeights[cue];
    }
    return odds > 0 ? form : word;
  }
}
