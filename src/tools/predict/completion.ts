/**
 * Completes a typed prefix. A small tree of likely continuations is grown token by token, and its paths are ranked by
 * the keystrokes that they are expected to save, from the chance of being right and the length less the accepting key.
 */

import { UNKNOWN } from '../../platform/collections/vocabulary.js';
import { wordOf } from '../../text/tokenizer.js';
import { JOINS, MIN_MODIFIER, withoutMark } from '../../text/word-parts/compounds.js';
import type { NextToken, NextTokens } from './next-tokens.js';
import type { Spelling } from './spelling.js';

export interface Completion {
  /** To be added to the prefix as it stands. */
  text: string;
  /** The estimated chance that the translation goes on with exactly this text. */
  probability: number;
}

/** A continuation that ends with a whole token. */
interface Path extends Completion {
  /** The whole sentence up to there. */
  tokens: string[];
}

/** These two bound the time of a completion: how many paths are extended, and the least share that one must have. */
const MAX_EXTENSIONS = 5;
const MIN_EXTENDED_SHARE = 0.12;
/** The exponent of a suggestion's length in its value. Below 1, as the next suggestion would mostly give its end. */
const LENGTH_EXPONENT = 0.7;
/** The chance that a space follows a word, for a path that is not extended. */
const SPACE_SHARE = 0.8;
/** The chance that a token is spaced otherwise than the training text would have it. */
const ODD_SPACING = 0.02;
/** How many of the last touching tokens may still turn out to be one, as in `aujourd'` or `1,`. */
const MAX_TOUCHING = 3;
/** The probability of a number or mark that neither the model nor the source has. */
const NOVEL_TOKEN = 1e-9;

const sum = (completions: Completion[]): number => completions.reduce((all, { probability }) => all + probability, 0);
const worth = ({ text, probability }: Completion): number =>
  probability * Math.max([...text].length - 1, 0.01) ** LENGTH_EXPONENT;

function sharedStart(a: string, b: string): string {
  const letters = [...a];
  return letters
    .slice(
      0,
      [...b, ''].findIndex((letter, at) => letter !== letters[at]),
    )
    .join('');
}

/** The best `count` beginnings of the `outcomes`, none of which begins another. */
export function rankCompletions(outcomes: Completion[], prefix: string, count: number): Completion[] {
  const styled = (text: string): string => (prefix.includes('’') ? text.replaceAll("'", '’') : text);
  const total = sum(outcomes);
  const texts = outcomes.map(({ text }) => text).sort();
  // Where only the ending is in doubt, the stem is worth offering.
  const stems = texts.slice(1).map((text, at) => sharedStart(text, texts[at]));
  const options = [...new Set([...texts, ...stems])].map((text): Completion => {
    let probability = 0;
    for (const outcome of outcomes) if (outcome.text.startsWith(text)) probability += outcome.probability;
    return { text, probability: probability / total };
  });
  const ranked = options.map((option) => ({ option, value: worth(option) })).sort((a, b) => b.value - a.value);
  const best: Completion[] = [];
  for (const { option } of ranked) {
    if (best.length === count) break;
    const overlaps = best.some(({ text }) => text.startsWith(option.text) || option.text.startsWith(text));
    if (option.text !== '' && option.probability > 0 && !overlaps) best.push(option);
  }
  return best.map(({ text, probability }) => ({ text: styled(text), probability }));
}

/** Outcomes scaled to add up to `share`. */
export function scaledTo(share: number, outcomes: Completion[]): Completion[] {
  const total = sum(outcomes);
  return total > 0
    ? outcomes.map(({ text, probability }) => ({ text, probability: (share * probability) / total }))
    : [];
}

export class Completer {
  constructor(
    private readonly spelling: Spelling,
    private readonly next: NextTokens,
  ) {}

  complete(prefix: string, count: number): Completion[] {
    return rankCompletions(this.outcomes(prefix), prefix, count);
  }

  /** Exclusive ways to go on, each known up to the end of its text. */
  outcomes(prefix: string): Completion[] {
    const { paths, unlisted } = this.firstTokens(prefix);
    return [{ text: '', probability: unlisted }, ...this.grow(paths, unlisted)];
  }

  /** The ways to finish the token being typed, and the probability of those that are not listed. */
  private firstTokens(prefix: string): { paths: Path[]; unlisted: number } {
    const paths: Path[] = [];
    let unlisted = 0;
    const { settled, starts } = this.tokenStarts(prefix);
    const lastStart = prefix.search(/\p{L}*$/u);
    for (const start of starts) {
      const before = [...settled];
      let weight = 1;
      for (const token of this.spelling.tokenizer.split(prefix.slice(starts[0], start))) {
        const part = start > lastStart && this.isPart(token) ? token + JOINS : token;
        weight *= this.next.probability([...before], part);
        before.push(part);
      }
      const stem = prefix.slice(start);
      const typedGap = before.length > 0 && /\s/.test(prefix[start - 1]) ? ' ' : '';
      const { likeliest, total, unspaced } = this.next.after(before, stem);
      const novel: NextToken[] = /^\P{L}+$/u.test(stem) ? [{ text: stem, probability: NOVEL_TOKEN }] : [];
      for (const { text, probability } of [...likeliest, ...novel]) {
        const fit = this.spelling.gap(before, text) === typedGap ? 1 : ODD_SPACING;
        paths.push({
          text: withoutMark(text).slice(stem.length),
          probability: weight * fit * probability,
          tokens: [...before, text],
        });
      }
      const listed = likeliest.filter(({ text }) => stem !== '' || this.spelling.gap(['a'], text) !== '');
      unlisted += weight * Math.max(0, (stem === '' ? 1 - unspaced : total) - sum(listed));
    }
    return { paths, unlisted };
  }

  private isPart(text: string): boolean {
    return this.spelling.vocabulary.id(wordOf(text) + JOINS) !== UNKNOWN;
  }

  /** Where the token being typed may have begun, and the tokens before the first such place. */
  private tokenStarts(prefix: string): { settled: string[]; starts: number[] } {
    if (!/\S$/.test(prefix)) {
      // Add a word, since the tokenizer keeps an initial's full stop only before one.
      return { settled: this.spelling.tokenizer.split(`${prefix}a`).slice(0, -1), starts: [prefix.length] };
    }
    const tokens = this.spelling.tokenizer.tokenize(prefix);
    if (tokens.length === 0) return { settled: [], starts: [prefix.length] };
    let first = tokens.length - 1;
    while (first > 0 && tokens.length - first < MAX_TOUCHING && tokens[first - 1].end === tokens[first].start) first--;
    const starts = tokens.slice(first).map(({ start }) => start);
    // Until it is whole, a clitic looks like part of its word: `est-c`, `a-t-i`.
    const last = tokens[tokens.length - 1];
    const joiners = [...last.text.matchAll(/(?<=.)[-'’]/g)].slice(-2);
    for (const { index } of joiners) starts.push(last.start + index);
    for (let cut = MIN_MODIFIER; cut <= last.text.length; cut++)
      if (this.isPart(last.text.slice(0, cut))) starts.push(last.start + cut);
    return { settled: tokens.slice(0, first).map(({ text }) => text), starts };
  }

  /** Extends the likeliest paths, and returns exclusive outcomes: each is known up to the end of its text. */
  private grow(paths: Path[], unlisted: number): Completion[] {
    const outcomes: Completion[] = [];

    const spaceShare = ({ tokens }: Path): number => (this.spelling.gap(tokens, 'a') === '' ? 0 : SPACE_SHARE);
    const close = ({ text, probability }: Completion, spaced: number): void => {
      outcomes.push({ text, probability: probability - spaced });
      if (spaced > 0) outcomes.push({ text: `${text} `, probability: spaced });
    };
    for (let step = 0; step < MAX_EXTENSIONS && paths.length > 0; step++) {
      paths.sort((a, b) => b.probability - a.probability);
      const [path] = paths;
      if (path.probability < MIN_EXTENDED_SHARE * (unlisted + sum(paths) + sum(outcomes))) break;
      paths.shift();
      const { likeliest, total, unspaced } = this.next.after(path.tokens);
      // Partly renormalize, for what the shortlist and the discounts take from the total.
      const scale = path.probability / Math.max(total, (1 + total) / 2);
      let rest = path.probability;
      let spaced = spaceShare(path) === 0 ? 0 : path.probability - scale * unspaced;
      for (const token of likeliest) {
        const gap = this.spelling.gap(path.tokens, token.text);
        const probability = scale * token.probability;
        const longer: Path = {
          text: path.text + gap + withoutMark(token.text),
          probability,
          tokens: [...path.tokens, token.text],
        };
        paths.push(longer);
        rest -= probability;
        if (gap !== '') spaced -= probability;
      }
      close({ text: path.text, probability: Math.max(0, rest) }, Math.max(0, Math.min(spaced, rest)));
    }
    for (const path of paths) close(path, path.probability * spaceShare(path));
    return outcomes;
  }
}
