/** Turns tokens into the words that an engine sees: a term is one word, and an unknown compound several. */

import { UNKNOWN, type Vocabulary } from '../../platform/collections/vocabulary.js';
import type { SourceSentence } from '../../statistical/decoder/sentence-decoder.js';
import { hasCapital, hasLowerCase, opensSentence, titleWeight } from '../../text/casing/cues.js';
import { KnownForms } from '../../text/known-forms.js';
import { splitNegation } from '../../text/languages/negation.js';
import { CONTRACTIONS } from '../../text/languages/rules.js';
import type { Conventions } from '../../text/message/pair-cutter.js';
import { isNamed, isPlaceholder } from '../../text/message/placeholders.js';
import { isTerminator } from '../../text/sentences.js';
import type { Term, TermMatch } from '../../text/terms.js';
import { COPIED, isNumber, ORDINARY, PLACEHOLDER, tokenKind, wordIn } from '../../text/token-kinds.js';
import { IS_UNSPACED, type Token, wordOf } from '../../text/tokenizer.js';
import { splitCompound } from '../../text/word-parts/compounds.js';
import { likeliestWords } from '../../text/word-parts/unspaced.js';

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
const ALTERNATIVES = /^[\p{L}\p{M}]{2,}(?:\/[\p{L}\p{M}]{2,}){1,3}$/u;
const HYPHEN = /[-\u2010\u2011]/;
const RARE_RANK = 3000;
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
    private readonly conventions?: Conventions,
  ) {
    this.forms = new KnownForms(source);
  }

  /** To be called when a vocabulary has grown. */
  clear(): void {
    this.readings.clear();
    this.fallbacks.clear();
  }

  /**
   * `offset` is the position of the first token in its segment, and `terms` are the segment's. `standIn` names the word
   * that the language model sees for a term.
   */
  read(tokens: Token[], offset = 0, terms?: Map<number, TermMatch>, standIn?: (term: Term) => number): SourceWord[] {
    const words: SourceWord[] = [];
    let isShouted: boolean | undefined;
    /** Whether every long word has a capital, as in a menu. */
    let isLabel: boolean | undefined = this.conventions?.hasLabels ? undefined : false;
    for (let at = 0; at < tokens.length; at++) {
      const { text, start, end } = tokens[at];
      const position = offset + at;
      const match = terms?.get(position);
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
      if (IS_UNSPACED.test(text)) {
        at = this.readUnspaced(tokens, at, offset, terms, words) - 1;
        continue;
      }
      let readings = [this.reading(text)];
      const alternatives = readings[0].word === UNKNOWN ? this.readAlternatives(tokens[at], position) : [];
      words.push(...alternatives);
      if (alternatives.length > 0) continue;
      if (readings[0].word === UNKNOWN) readings = splitCompound(text, this.source).map((part) => this.reading(part));
      if (readings.length === 1 && readings[0].word === UNKNOWN && LETTERS.test(text)) {
        isShouted ??=
          tokens.length > 1 && !tokens.some((token) => hasLowerCase(token.text) && !isPlaceholder(token.text));
        const opens = (at === 0 || opensSentence(tokens[at - 1].text)) && !hasCapital(text.slice(1));
        // Any other capital marks a name or a code.
        isLabel ??= !tokens.some(
          (token, other) =>
            (isTerminator(token.text) && token.text.length === 1 && token.text !== '…') ||
            (other > 0 && titleWeight(token.text) < 0),
        );
        const isTitled = isLabel && /^\p{Lu}\p{Ll}+$/u.test(text);
        if (!hasCapital(text) || opens || isShouted || isTitled) {
          const key = `${+isTitled}${text}`;
          readings = this.fallbacks.get(key) ?? remember(this.fallbacks, key, this.fallBack(readings[0], isTitled));
        }
      }
      if (readings.length === 1 && readings[0].word === UNKNOWN) {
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

  /**
   * `words` with another form in place of each that a decoder has copied for want of a translation: "fail" for "fails",
   * "will" for "'ll". Nothing if there is none.
   */
  withOtherForms(words: SourceWord[], copiedFrom: number[]): SourceWord[] | undefined {
    let changed: SourceWord[] | undefined;
    for (const at of copiedFrom) {
      if (at < 0 || words[at].kind !== ORDINARY || words[at].term !== undefined) continue;
      const spelling = wordOf(words[at].text);
      const mayInflect = words[at].word !== UNKNOWN && !hasCapital(words[at].text) && LETTERS.test(spelling);
      const full = CONTRACTIONS.get(spelling);
      const word = full ? this.source.id(full) : mayInflect ? this.forms.withOtherEnding(spelling) : UNKNOWN;
      if (word !== UNKNOWN) changed = (changed ?? words).with(at, { ...words[at], word });
    }
    return changed;
  }

  /** The words and slashes of a token such as `photos/videos`, if all its words are known. */
  private readAlternatives({ text, start }: Token, position: number): SourceWord[] {
    if (!ALTERNATIVES.test(text)) return [];
    let end = start;
    const words = text.split(/(\/)/).map((part): SourceWord => {
      const { word, copy } = this.reading(part);
      end += part.length;
      const kind = part === '/' ? COPIED : ORDINARY;
      return { text: part, word, copy, kind, start: end - part.length, end, position, length: 1, term: undefined };
    });
    return words.every(({ word, kind }) => word !== UNKNOWN || kind === COPIED) ? words : [];
  }

  /** Adds the words of the run of characters at `first`, and returns where that ends. */
  private readUnspaced(
    tokens: Token[],
    first: number,
    offset: number,
    terms: Map<number, TermMatch> | undefined,
    words: SourceWord[],
  ): number {
    let last = first + 1;
    while (last < tokens.length && IS_UNSPACED.test(tokens[last].text) && !terms?.has(offset + last)) last++;
    const run = tokens.slice(first, last).map(({ text }) => text);
    let at = first;
    for (const length of likeliestWords(run, this.source)) {
      const { text, word, copy, kind } = this.reading(run.slice(at - first, at - first + length).join(''));
      words.push({
        text,
        word,
        copy,
        kind,
        start: tokens[at].start,
        end: tokens[at + length - 1].end,
        position: offset + at,
        length,
        term: undefined,
      });
      at += length;
    }
    return last;
  }

  private reading(text: string): Reading {
    const known = this.readings.get(text);
    if (known !== undefined) return known;
    let word = wordIn(this.source, text);
    // A quote that the corpus seldom has was linked by chance, and is better read as the straight one.
    if (/^[“”„«»]$/.test(word) && this.source.id(word) > RARE_RANK) word = '"';
    const reading = {
      text,
      word: this.source.id(word),
      copy: this.target.id(word),
      kind: tokenKind(word === '"' ? word : text),
    };
    return remember(this.readings, text, reading);
  }

  private fallBack(unknown: Reading, isTitled: boolean): Reading[] {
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
    const word = mayBeName && !isTitled ? UNKNOWN : this.forms.withOtherEnding(wordOf(text));
    // "Roberts" is not a form of "Robert", which both languages have.
    return [mayBeName && this.target.id(this.source.word(word)) !== UNKNOWN ? unknown : { ...unknown, word }];
  }
}
