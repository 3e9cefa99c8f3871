/** The likeliest next tokens of one sentence's translation, as written: the model's words, and copies from the source. */

import { SENTENCE_END } from '../../platform/collections/vocabulary.js';
import { hasCapital, hasLowerCase, isShouted, opensSentence } from '../../text/casing/cues.js';
import { isPunctuation, isVerbatim } from '../../text/message/placeholders.js';
import { isTerminator } from '../../text/sentences.js';
import { normalizeToken, wordOf } from '../../text/tokenizer.js';
import { type Spelling, withCapital } from './spelling.js';

export interface NextToken {
  text: string;
  probability: number;
}

export interface Forecast {
  likeliest: NextToken[];
  /** The probability of all the tokens that fit, listed or not. */
  total: number;
  /** The part of `total` that takes no space before it, or ends the sentence. */
  unspaced: number;
}

const LISTED_TOKENS = 10;
/** The chance of a capital on a word that usually has one, and on any other. */
const [USUAL_CAPITAL, RARE_CAPITAL] = [0.75, 0.03];
/** The chance that a source token comes next: a number or unknown name, another name or unknown word, or any other. */
const COPY_CHANCE = { foreign: 0.05, name: 0.004, cognate: 1e-5 };
/** The factor for a copy that has been made already, or is being typed in another case. */
const UNLIKELY_COPY = 0.03;

/** The indexes of the `count` greatest positive values, greatest first. */
export function greatest(values: Float64Array, count: number): number[] {
  const best: number[] = [];
  let least = 0;
  for (let index = 0; index < values.length; index++) {
    if (values[index] <= least) continue;
    let at = Math.min(best.length, count - 1);
    for (; at > 0 && values[best[at - 1]] < values[index]; at--) best[at] = best[at - 1];
    best[at] = index;
    if (best.length === count) least = values[best[count - 1]];
  }
  return best;
}

/** What a model says of the next word of one sentence's translation. `before` are the tokens so far. */
export interface NextWords {
  /** The source's tokens, and whether the model knows each. */
  source: { text: string; isKnown: boolean }[];
  /** The words considered before any letter is typed: scoring the whole vocabulary at each step would be too slow. */
  shortlist(before: string[]): Int32Array;
  probabilities(before: string[], words: Int32Array): Float64Array;
  /** The chance that this source token is copied next, if the model can tell. */
  copyChance?(before: string[], token: string): number;
}

export class NextTokens {
  /** The source's tokens by their lower-case form, each with its chance of being copied next. */
  private readonly copies = new Map<string, NextToken & { count: number }>();
  private readonly startsWithCapital: boolean;
  private readonly forecasts = new Map<string, Forecast>();

  constructor(
    private readonly words: NextWords,
    private readonly spelling: Spelling,
  ) {
    const tokens = words.source.map(({ text }) => text);
    this.startsWithCapital = !hasLowerCase(tokens.join('').match(/\p{L}/u)?.[0] ?? '');
    for (const [at, text] of tokens.entries()) {
      if (isPunctuation(text)) continue;
      const isName = hasCapital(text) && at > 0 && !opensSentence(tokens[at - 1]);
      const isForeign = isVerbatim(text) || (!words.source[at].isKnown && hasCapital(text));
      const probability = COPY_CHANCE[isForeign ? 'foreign' : isName || !words.source[at].isKnown ? 'name' : 'cognate'];
      const count = (this.copies.get(wordOf(text))?.count ?? 0) + 1;
      this.copies.set(wordOf(text), { text, probability, count });
    }
  }

  probability(before: string[], token: string): number {
    return this.words.probabilities(before, Int32Array.of(this.spelling.vocabulary.id(wordOf(token))))[0];
  }

  /** The tokens that may follow `before` and begin with `stem`, which each of them repeats exactly. */
  after(before: string[], stem: string = ''): Forecast {
    const key = [...before, stem].join('\n');
    const forecast = this.forecasts.get(key) ?? this.forecast(before, stem);
    this.forecasts.set(key, forecast);
    return forecast;
  }

  private forecast(before: string[], stem: string): Forecast {
    const { joinsLeft } = this.spelling;
    const letters = wordOf(stem);
    const words = stem === '' ? this.words.shortlist(before) : this.spelling.startingWith(letters);
    const scores = this.words.probabilities(before, words);
    const opens = this.opensSentence(before);
    const isCaseTold = !opens && stem.toUpperCase() !== stem.toLowerCase();
    const isCapital = hasCapital(stem);
    let [total, unspaced] = [0, 0];
    for (let at = 0; at < words.length; at++) {
      const id = words[at];
      if (isCaseTold) scores[at] *= isCapital ? this.capitalShare(id) : 1 - this.capitalShare(id);
      total += scores[at];
      if (id === SENTENCE_END || joinsLeft[id]) unspaced += scores[at];
      if (id === SENTENCE_END) scores[at] = 0;
    }
    const likeliest = greatest(scores, LISTED_TOKENS).flatMap((at) => this.spell(words[at], scores[at], stem, opens));
    for (const copy of this.copiesAfter(before, stem)) {
      likeliest.push(copy);
      total += copy.probability;
    }
    return { likeliest, total, unspaced };
  }

  private copiesAfter(before: string[], stem: string): NextToken[] {
    const [written, letters] = [before.map(wordOf), wordOf(stem)];
    const copies: NextToken[] = [];
    for (const [word, { text, probability, count }] of this.copies) {
      const predicted = this.words.copyChance?.(before, text);
      if (!word.startsWith(letters) || (stem === '' && !predicted && probability <= COPY_CHANCE.cognate)) continue;
      const chance = predicted === undefined ? probability : predicted + UNLIKELY_COPY * probability;
      const hasCopiesLeft = written.filter((other) => other === word).length < count;
      const fits = text.startsWith(stem);
      copies.push({
        text: fits ? text : stem + word.slice(letters.length),
        probability: chance * (hasCopiesLeft ? 1 : UNLIKELY_COPY) * (fits ? 1 : UNLIKELY_COPY),
      });
    }
    return copies.sort((a, b) => b.probability - a.probability).slice(0, LISTED_TOKENS);
  }

  private opensSentence(before: string[]): boolean {
    const lastWord = before.findLastIndex((token) => !isPunctuation(token));
    return lastWord < 0 ? this.startsWithCapital : before.slice(lastWord + 1).some(isTerminator);
  }

  private capitalShare(id: number): number {
    return this.spelling.capitalized.has(id) ? USUAL_CAPITAL : RARE_CAPITAL;
  }

  /** The ways to write a word that begin with `stem`, which share its probability. */
  private spell(id: number, probability: number, stem: string, opens: boolean): NextToken[] {
    const word = this.spelling.vocabulary.word(id);
    const usual = this.spelling.capitalized.get(id);
    const capitalized = usual ?? withCapital(word);
    if (stem !== '') {
      const typed = normalizeToken(stem);
      const form = [word, capitalized].find((text) => text.startsWith(typed));
      const rest = (form ?? (isShouted(stem) ? word.toUpperCase() : word)).slice(typed.length);
      return [{ text: stem + rest, probability }];
    }
    if (opens || usual === undefined) return [{ text: opens ? capitalized : word, probability }];
    return [
      { text: usual, probability: probability * USUAL_CAPITAL },
      { text: word, probability: probability * (1 - USUAL_CAPITAL) },
    ];
  }
}
