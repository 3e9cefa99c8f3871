/**
 * Mends the stored translation of a text that differs in its numbers and one word at most. What a translator approved
 * stays, and only the difference is translated.
 */

import type { Languages } from '../corpus/training-corpus.js';
import { hasCapital } from '../text/casing/cues.js';
import { intlLocale } from '../text/languages/locale.js';
import type { Link } from '../text/link.js';
import { liftAccessKeys } from '../text/message/access-keys.js';
import { isPlaceholder, isPunctuation } from '../text/message/placeholders.js';
import { isNumber } from '../text/token-kinds.js';
import { normalizeToken, type Token, type Tokenizer, tokenizerFor, wordOf } from '../text/tokenizer.js';
import type { Memory } from './memory.js';

/** In a shorter text one word is too much of the meaning, and the engine's own draft is better. */
const isTooShort = (tokens: string[]): boolean => tokens.filter((token) => !isPunctuation(token)).length < 6;

export interface NearMatch {
  /** The stored source, without its access key and with the text's numbers. */
  source: string;
  /** Its translation, likewise. */
  target: string;
  /** The word that still differs, as stored and as in the text. */
  change?: [stored: string, wanted: string];
}

export interface LinkedDraft {
  sourceTokens: string[];
  targetTokens: string[];
  links: Link[];
}

/** The one token that translates a word and nothing else, and the token before it. */
function renderingOf(
  word: string,
  { sourceTokens, targetTokens, links }: LinkedDraft,
): Record<'before' | 'word', string> | undefined {
  const position = sourceTokens.indexOf(word);
  const [at, ...others] = links.filter(([source]) => source === position).map(([, target]) => target);
  const isAlone = others.length === 0 && links.filter(([, target]) => target === at).length === 1;
  return isAlone && position === sourceTokens.lastIndexOf(word)
    ? { before: targetTokens[at - 1] ?? '', word: targetTokens[at] }
    : undefined;
}

/** A draft's words, sorted, without one of each of `left`. */
function otherWords({ targetTokens }: LinkedDraft, left: string[]): string {
  const words = targetTokens.map(wordOf).sort();
  for (const token of left) if (token !== '') words.splice(words.indexOf(wordOf(token)), 1);
  return words.join(' ');
}

/** The place of a run of tokens, if `tokens` have it exactly once. */
function onlyPlace(tokens: Token[], run: string[]): number | undefined {
  const places = [...tokens.keys()].filter((at) => run.every((text, step) => tokens[at + step]?.text === text));
  return places.length === 1 ? places[0] : undefined;
}

function replaced(text: string, changes: [token: Pick<Token, 'start' | 'end'>, by: string][]): string {
  const lastFirst = changes.toSorted((a, b) => b[0].start - a[0].start);
  return lastFirst.reduce((result, [{ start, end }, by]) => result.slice(0, start) + by + result.slice(end), text);
}

export class Repairer {
  private readonly tokenizers: [Tokenizer, Tokenizer];
  private plurals: Intl.PluralRules | undefined;

  constructor(
    private readonly memory: Memory,
    private readonly languages: Languages,
  ) {
    this.tokenizers = [tokenizerFor(languages.source), tokenizerFor(languages.target)];
  }

  /** The nearest entry to a text without its access key. One that differs in numbers alone comes first. */
  find(text: string): NearMatch | undefined {
    const entries = this.memory.neighbours(text);
    const words = entries.length === 0 ? [] : this.tokenizers[0].split(text);
    const matches = entries.flatMap((entry) => {
      const [source, target] = liftAccessKeys(entry.source, entry.target, this.tokenizers).map((label) =>
        label.text.trim(),
      );
      return (!/\p{Cc}/u.test(source + target) && this.match(source, target, words)) || [];
    });
    return matches.find(({ change }) => change === undefined) ?? matches[0];
  }

  /**
   * The match's translation with its other word, or nothing if that is not clear. `drafts` are an engine's, of the match's
   * source and of the text. They show how each word is translated, and whether the article before it changes too.
   */
  repair({ target, change }: NearMatch, drafts: LinkedDraft[]): string | undefined {
    if (change === undefined) return target;
    const tokens = this.tokenizers[1].tokenize(target);
    const [old, wanted] = drafts.map((draft, at) => renderingOf(change[at], draft));
    const isName = hasCapital(change[1]) && wanted?.word === change[1];
    const name = isName ? onlyPlace(tokens, [change[0]]) : undefined;
    if (name !== undefined) return replaced(target, [[tokens[name], change[1]]]);
    if (!old || !wanted || old.word === wanted.word) return undefined;
    if (isTooShort(drafts[1].sourceTokens)) return undefined;
    // If the drafts differ elsewhere too, other words must agree with this one.
    if (otherWords(drafts[0], Object.values(old)) !== otherWords(drafts[1], Object.values(wanted))) return undefined;
    const at = onlyPlace(tokens, [old.word]);
    if (at === undefined || wordOf(tokens[at - 1]?.text ?? '') !== wordOf(old.before)) return undefined;
    if (wordOf(old.before) === wordOf(wanted.before)) return replaced(target, [[tokens[at], wanted.word]]);
    const areForms = tokens[at - 1]?.text[0] === wanted.before[0] && /^\p{L}+$/u.test(old.before + wanted.before);
    return areForms
      ? replaced(target, [
          [tokens[at - 1], wanted.before],
          [tokens[at], wanted.word],
        ])
      : undefined;
  }

  private match(source: string, target: string, words: string[]): NearMatch | undefined {
    const stored = this.tokenizers[0].tokenize(source);
    if (stored.length !== words.length) return undefined;
    const differing = [...words.keys()].filter((at) => normalizeToken(stored[at].text) !== normalizeToken(words[at]));
    const numbers = differing.filter((at) => isNumber(stored[at].text) && isNumber(words[at]));
    const [other, ...more] = differing.filter((at) => !numbers.includes(at));
    const change: NearMatch['change'] = other === undefined ? undefined : [stored[other].text, words[other]];
    if (differing.length === 0 || more.length > 0 || change?.some((word) => isPlaceholder(word) || isPunctuation(word)))
      return undefined;
    // Only a name could still be mended, so no draft need be made for this match.
    if (change && !hasCapital(change[1]) && isTooShort(words)) return undefined;
    const tokens = this.tokenizers[1].tokenize(target);
    const changes: [Token, string][] = [];
    for (const at of numbers) {
      const place = onlyPlace(tokens, [stored[at].text]);
      if (
        place === undefined ||
        onlyPlace(stored, [stored[at].text]) === undefined ||
        !this.agree(stored[at].text, words[at])
      )
        return undefined;
      changes.push([tokens[place], words[at]]);
    }
    return {
      source: replaced(
        source,
        numbers.map((at) => [stored[at], words[at]]),
      ),
      target: replaced(target, changes),
      change,
    };
  }

  /** Whether one number can stand for the other: it has the same marks, and takes the same plural form. */
  private agree(stored: string, wanted: string): boolean {
    if (stored.replace(/\d+/g, '0') !== wanted.replace(/\d+/g, '0') || /[.,]\d{3}/.test(wanted)) return false;
    this.plurals ??= new Intl.PluralRules(intlLocale(this.languages.target) ?? 'en');
    return this.plurals.select(Number(stored)) === this.plurals.select(Number(wanted));
  }
}
