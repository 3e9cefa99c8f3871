/** Turns tokens into the words that an engine sees: a term is one word, and an unknown compound several. */

import type { SourceSentence } from '../decoder/sentence-decoder.js';
import { hasCapital, hasLowerCase, opensSentence } from '../text/casing/cues.js';
import { KnownForms } from '../text/known-forms.js';
import { splitNegation } from '../text/languages/negation.js';
import { isNamed, isPlaceholder } from '../text/syntax/placeholders.js';
import type { Term, TermMatch } from '../text/terms.js';
import { isNumber, ORDINARY, PLACEHOLDER, tokenKind, wordIn } from '../text/token-kinds.js';
import { type Token, wordOf } from '../text/tokenizer.js';

import { UNKNOWN, type Vocabulary } from '../text/vocabulary.js';

/** A position of a `SourceSentence`. */
interface Reading {
  text: string;
  word: number;
  copy: number;
  kind: number;
}

export interface SourceWord extends Reading, Token {
  /** It stands for `length` tokens from `position`. */
  position: number;
  length: number;
  term: Term | undefined;
}

export function toSourceSentence(words: Reading[]): SourceSentence {
  // Not `map`, whose arrays change kind once V8 has optimized it, and throw away the compiled search when they do.
  return {
    words: Array.from(words, ({ word }) => word),
    copies: Array.from(words, ({ copy }) => copy),
    kinds: Array.from(words, ({ kind }) => kind),
    named: Array.from(words, ({ kind, text }) => kind === PLACEHOLDER && isNamed(text)),
    numbers: Array.from(words, ({ text }) => isNumber(text)),
  };
}

const LETTERS = /^[\p{L}\p{M}]+(?:[-\u2010\u2011][\p{L}\p{M}]+){0,3}$/u;
const HYPHEN = /[-\u2010\u2011]/;
/** Bounds the memory of a long-running translator. */
const MAX_CACHED = 50_000;

function remember<Value>(cache: Map<string, Value>, key: string, value: Value): Value {
  if (cache.size >= MAX_CACHED) cache.clear();
  cache.set(key, value);
  return value;
}

export class SourceReader {
  private readonly forms: KnownForms;
  private readonly readings = new Map<string, Reading>();
  private readonly fallbacks = new Map<string, Reading[]>();

  constructor(
    private readonly source: Vocabulary,
    private readonly target: Vocabulary,
  ) {
    this.forms = new KnownForms(source);
  }

  /** `offset` is the position of the first token. `standIn` names the word that the language model sees for a term. */
  read(tokens: Token[], offset = 0, terms?: Map<number, TermMatch>, standIn?: (term: Term) => number): SourceWord[] {
    const words: SourceWord[] = [];
    let isShouted: boolean | undefined;
    for (let at = 0; at < tokens.length; at++) {
      const { text, start, end } = tokens[at];
      const position = offset + at;
      const match = terms?.get(at);
      if (match !== undefined) {
        const { term, length } = match;
        const covered = tokens.slice(at, at + length);
        at += length - 1;
        const whole = covered.map((token) => token.text).join(' ');
        const copy = standIn?.(term) ?? UNKNOWN;
        words.push({
          text: whole,
          word: UNKNOWN,
          copy,
          kind: ORDINARY,
          start,
          end: tokens[at].end,
          position,
          length,
          term,
        });
        continue;
      }
      let readings = [this.reading(text)];
      if (readings[0].word === UNKNOWN && LETTERS.test(text)) {
        isShouted ??=
          tokens.length > 1 && !tokens.some((token) => hasLowerCase(token.text) && !isPlaceholder(token.text));
        const opens = (at === 0 || opensSentence(tokens[at - 1].text)) && !hasCapital(text.slice(1));
        // Any other capital marks a name or a code.
        if (!hasCapital(text) || opens || isShouted) {
          readings = this.fallbacks.get(text) ?? remember(this.fallbacks, text, this.fallBack(readings[0]));
        }
      }
      if (readings[0].word === UNKNOWN) {
        // Copied like other unknown words, "hasn't" would leave the translation without its negation.
        const parts = splitNegation(wordOf(text)).map((part) => this.reading(part));
        if (parts.length > 0 && parts[1].word !== UNKNOWN) readings = parts;
      }
      for (const { text, word, copy, kind } of readings) {
        words.push({ text, word, copy, kind, start, end, position, length: 1, term: undefined });
      }
    }
    return words;
  }

  readWithKey(words: SourceWord[], keyed: string): void {
    const found = words.find(({ text, term }) => term === undefined && text === keyed.replace('_', ''));
    if (found) found.word = this.source.id(wordOf(keyed)) || found.word;
  }

  private reading(text: string): Reading {
    const known = this.readings.get(text);
    if (known !== undefined) return known;
    const word = wordIn(this.source, text);
    const reading = { text, word: this.source.id(word), copy: this.target.id(word), kind: tokenKind(text) };
    return remember(this.readings, text, reading);
  }

  private fallBack(unknown: Reading): Reading[] {
    const { text, copy } = unknown;
    // The target language has this very word, so a copy is likely to be right.
    if (copy !== UNKNOWN) return [unknown];
    const mayBeName = hasCapital(text);
    const accented = this.forms.withOtherAccents(wordOf(text));
    if (accented !== UNKNOWN) {
      // A capitalized word that both languages have is a name, and keeps its own accents.
      const isName = mayBeName && this.target.id(this.source.word(accented)) !== UNKNOWN;
      return [isName ? unknown : { ...unknown, word: accented }];
    }
    const parts = text.split(HYPHEN).map((part) => this.reading(part));
    if (parts.every((part) => part.word !== UNKNOWN && part.text.length > 1)) return parts;
    return [mayBeName ? unknown : { ...unknown, word: this.forms.withOtherEnding(wordOf(text)) }];
  }
}
