/** The likeliest next tokens of one sentence's translation, as written: the model's words, and copies from the source. */

import { hasCapital, hasLowerCase, isShouted, opensSentence } from '../text/casing/cues.js';
import { isTerminator } from '../text/sentences.js';
import { isPunctuation, isVerbatim } from '../text/syntax/placeholders.js';
import { normalizeToken, tokenizerFor, wordOf } from '../text/tokenizer.js';
import { SENTENCE_END, UNKNOWN } from '../text/vocabulary.js';
import type { PredictionModel, SentencePredictor } from './model.js';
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

const SHORTLIST_SIZE = 190;
const LISTED_TOKENS = 10;
/** The chance of a capital on a word that usually has one, and on any other. */
const [USUAL_CAPITAL, RARE_CAPITAL] = [0.75, 0.03];
/** The chance that a source token comes next: a number or unknown name, another name or unknown word, or any other. */
const COPY_CHANCE = { foreign: 0.05, name: 0.004, cognate: 1e-5 };
/** The factor for a copy that has been made already, or is being typed in another case. */
const UNLIKELY_COPY = 0.03;
/** The factor for a word that the translation already has. */
const REPETITION = 0.15;
/** Shorter words are mostly function words, which recur freely. */
const MIN_CONTENT_LENGTH = 4;

/** The indexes of the `count` greatest positive values, greatest first. */
function greatest(values: Float64Array, count: number): number[] {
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

export class NextTokens {
  private readonly predictor: SentencePredictor;
  /** The words considered before any letter is typed: scoring the whole vocabulary at each step would be too slow. */
  private readonly shortlist: Int32Array;
  /** The source's tokens by their lower-case form, each with its chance of being copied next. */
  private readonly copies = new Map<string, NextToken & { count: number }>();
  private readonly startsWithCapital: boolean;
  private readonly forecasts = new Map<string, Forecast>();

  constructor(
    model: PredictionModel,
    private readonly spelling: Spelling,
    source: string,
  ) {
    const tokens = tokenizerFor(model.languages.source).split(source);
    const ids = tokens.map((token) => model.vocabularies[0].id(wordOf(token)));
    this.predictor = model.forSentence(ids);
    const words = spelling.startingWith('');
    const outOfContext = this.predictor.probabilities([UNKNOWN, UNKNOWN], words);
    this.shortlist = Int32Array.from([SENTENCE_END, ...greatest(outOfContext, SHORTLIST_SIZE).map((at) => words[at])]);
    this.startsWithCapital = !hasLowerCase(source.match(/\p{L}/u)?.[0] ?? '');
    for (const [at, text] of tokens.entries()) {
      if (isPunctuation(text)) continue;
      const isName = hasCapital(text) && at > 0 && !opensSentence(tokens[at - 1]);
      const isForeign = isVerbatim(text) || (ids[at] === UNKNOWN && hasCapital(text));
      const probability = COPY_CHANCE[isForeign ? 'foreign' : isName || ids[at] === UNKNOWN ? 'name' : 'cognate'];
      const count = (this.copies.get(wordOf(text))?.count ?? 0) + 1;
      this.copies.set(wordOf(text), { text, probability, count });
    }
  }

  probability(before: string[], token: string): number {
    return this.predictor.probability('memd', this.idsOf(before), this.idsOf([token])[0]);
  }

  /** The tokens that may follow `before` and begin with `stem`, which each of them repeats exactly. */
  after(before: string[], stem: string = ''): Forecast {
    const key = [...before, stem].join('\n');
    const forecast = this.forecasts.get(key) ?? this.forecast(before, stem);
    this.forecasts.set(key, forecast);
    return forecast;
  }

  private idsOf(tokens: string[]): number[] {
    return tokens.map((token) => this.spelling.vocabulary.id(wordOf(token)));
  }

  private forecast(before: string[], stem: string): Forecast {
    const { vocabulary, joinsLeft } = this.spelling;
    const history = this.idsOf(before);
    const letters = wordOf(stem);
    const words = stem === '' ? this.shortlist : this.spelling.startingWith(letters);
    const scores = Float64Array.from(this.predictor.probabilities(history, words));
    const opens = this.opensSentence(before);
    // The model sees only two words back, so it would go on proposing a word that is already translated.
    const used = new Set(history.filter((id) => vocabulary.word(id).length >= MIN_CONTENT_LENGTH));
    const isCaseTold = !opens && stem.toUpperCase() !== stem.toLowerCase();
    const isCapital = hasCapital(stem);
    let [total, unspaced] = [0, 0];
    for (let at = 0; at < words.length; at++) {
      const id = words[at];
      if (used.has(id)) scores[at] *= REPETITION;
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
      if (!word.startsWith(letters) || (stem === '' && probability <= COPY_CHANCE.cognate)) continue;
      const isOwed = written.filter((other) => other === word).length < count;
      const fits = text.startsWith(stem);
      copies.push({
        text: fits ? text : stem + word.slice(letters.length),
        probability: probability * (isOwed ? 1 : UNLIKELY_COPY) * (fits ? 1 : UNLIKELY_COPY),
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
