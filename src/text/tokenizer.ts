/**
 * Cuts raw text into tokens with one regular expression per language. It runs on the text as given, so offsets
 * point into the user's string; each token is normalized afterwards.
 */

import { type LanguageRules, languageRules } from './languages/rules.js';
import { entity } from './message/syntaxes/escape.js';
import { ANY_PLACEHOLDER } from './message/syntaxes/list.js';

export interface Token {
  /** As written. */
  text: string;
  /** Offsets into the line, in UTF-16 units. */
  start: number;
  end: number;
}

const raw = String.raw;
const APOSTROPHE = "['’‘]";
/** Scripts written without spaces between words. */
export const UNSPACED = raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]`;
export const IS_UNSPACED = new RegExp(`^${UNSPACED}`, 'u');
const WORD_PART = raw`(?:[a-zA-Z0-9]|(?![\0-\x7f]|${UNSPACED})[\p{L}\p{M}\p{N}\u00ad\u200c\u200d])`;
const WORD_ENDS = raw`(?![\p{L}\p{M}\p{N}])`;
/** Not the first half of a decomposed letter, which must be cut like the composed one. */
const PLAIN_LOWER = raw`[a-z](?![\u0300-\u036f])`;
/** Control codes, zero-width spaces and marks of writing direction. */
const INVISIBLE = raw`\p{Cc}\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069`;
const SPACED_NUMBER = raw`\d{1,3}(?:[ \u00a0\u202f\u2009]\d{3}(?!\d))+(?:[.,]\d+)?`;
const EMOJI = raw`\p{RI}\p{RI}|\p{ExtPict}(?:[\p{M}\p{EMod}\u{e0020}-\u{e007f}]|\u200d\p{ExtPict})*`;

/** Matches any of `words` in any case. The `i` flag would make the whole expression slow to compile. */
function anyOf(words: string[]): string {
  const anyCase = (letter: string): string => `[${letter}${letter.toUpperCase()}]`;
  const spellings = [...new Set(words.flatMap((word) => [word, word.normalize('NFD')]))];
  const patterns = spellings.map((word) => word.replace(/\p{L}/gu, anyCase).replace("'", APOSTROPHE));
  // A group even when nothing can match, since a bare lookahead may not be repeated.
  return `(?:${words.length === 0 ? '(?!)' : patterns.join('|')})`;
}

function tokenPattern(rules: LanguageRules): RegExp {
  const clitic = anyOf(rules.clitics);
  const lastClitics = `${clitic}{1,3}(?!-)${WORD_ENDS}`;
  const joiner = raw`(?!${lastClitics}|${entity.pattern})(?:[-\u2010\u2011/&]|${APOSTROPHE})|(?<=\d)[.,:](?=\d)|\.(?=${PLAIN_LOWER})`;
  const alternatives = [
    // Most tokens are settled by these two.
    '[a-zA-ZÀ-ÖØ-öø-ÿ]+(?=,? |$)',
    '[,.?](?= |$)',
    ANY_PLACEHOLDER,
    SPACED_NUMBER,
    raw`(?:[a-zA-Z]\.){2,10}(?![a-zA-Z](?![\u0300-\u036f]))`,
    raw`${anyOf(rules.abbreviations)}\.(?!\.|${PLAIN_LOWER})`,
    raw`(?!${anyOf(rules.letterWords)}\.)(?:\p{Lu}[\u0300-\u036f]*|MM|m)\.(?=\s+\p{L})|[Nn]o\.(?=\s+\d)`,
    anyOf(rules.elisions) + APOSTROPHE,
    raw`(?<=[\p{L}\p{M}\p{N}.}>])(?=${lastClitics})${clitic}${WORD_ENDS}`,
    raw`${UNSPACED}\p{M}*`,
    EMOJI,
    `${WORD_PART}+(?:(?:${joiner})${WORD_PART}+)*`,
    raw`\.{2,}|:{2,}|-{2,}|\|+|\*+|_+|~~|&&|!\[`,
    raw`[^\s${INVISIBLE}]\p{M}*`,
  ];
  return new RegExp(raw`(?! )(?:${alternatives.join('|')})`, 'gu');
}

export interface Tokenizer {
  /** The tokens as written: the fast form, for a corpus. */
  split(text: string): string[];
  tokenize(text: string): Token[];
}

function tokenizerOf(pattern: RegExp): Tokenizer {
  return {
    split: (text: string): string[] => text.match(pattern) ?? [],
    tokenize: (text: string): Token[] => {
      // `matchAll` would copy the expression for each line.
      const tokens: Token[] = [];
      pattern.lastIndex = 0;
      for (let found = pattern.exec(text); found !== null; found = pattern.exec(text)) {
        tokens.push({ text: found[0], start: found.index, end: pattern.lastIndex });
      }
      return tokens;
    },
  };
}

const tokenizers = new Map<string, Tokenizer>();

export function tokenizerFor(language: string): Tokenizer {
  const tokenizer = tokenizers.get(language) ?? tokenizerOf(tokenPattern(languageRules(language)));
  tokenizers.set(language, tokenizer);
  return tokenizer;
}

/** For text that is already tokenized. */
export const spaceTokenizer: Tokenizer = tokenizerOf(/[^ \t]+/g);

/** Most tokens have no character that normalizing could change. */
const IS_NORMAL = /^[!-~\u00c0-\u017f]*$/;

/** One spelling for what users type in several ways; the case is kept. */
export function normalizeToken(token: string): string {
  if (IS_NORMAL.test(token)) return token;
  return token
    .normalize('NFC')
    .replace(/(?<=.)\u00ad/g, '')
    .replace(/[’‘]/g, "'")
    .replace(/[\u2010\u2011]/g, '-')
    .replace(/\s/g, ' ');
}

/** The token as a vocabulary holds it. */
export function wordOf(token: string): string {
  return normalizeToken(token).toLowerCase();
}

/** The tokens of a text that was made of `texts`, with their offsets. */
export function locate(texts: string[], whole: string): Token[] {
  let end = 0;
  return texts.map((text) => {
    const start = whole.indexOf(text, end);
    end = start + text.length;
    return { text, start, end };
  });
}
