/** The renderings that a word of the input may get, each with its score before the language model's. */

import { UNKNOWN } from '../../platform/collections/vocabulary.js';
import type { SourceSentence } from '../../statistical/decoder/sentence-decoder.js';
import { sentenceAt, sentenceLength } from '../../text/packed-text.js';
import { ORDINARY } from '../../text/token-kinds.js';
import { symbolOf } from './distance.js';
import {
  ANY_CONTEXT,
  contextAfter,
  contextBefore,
  contextBehind,
  EMPTY,
  type ExampleLexicon,
  RenderingCounts,
} from './lexicon.js';

/** The feature weights, chosen on dev sets. All but the last three weigh log-probabilities of a rendering. */
const WEIGHTS = {
  givenBefore: 1.1,
  givenAfter: 1,
  coherence: 1,
  /** Given the word alone. Negative, as `givenBefore` and `givenAfter` have both counted it already. */
  givenWord: -0.4,
  /** Of the word given the rendering. Negative, as the language model favours common renderings too much. */
  inverse: -0.2,
  length: 1.25,
  /**
   * The penalty for dropping a word. It is a little harsher than the best accuracy wants, as readers miss such words.
   */
  empty: -2.25,
  seenOnce: -1.25,
};

export interface OptionTables {
  lexicon: ExampleLexicon;
  targetKinds: Int32Array;
}

export const VERBATIM = -1;

export interface RenderingOption {
  /** The rendering's number, or `VERBATIM` for a copy. */
  rendering: number;
  words: ArrayLike<number>;
  /** The rendering's probability given the word and its neighbours. */
  probability: number;
  /** Its probability given the word and the one before it. */
  givenBefore: number;
  /** How often the word had this rendering. */
  count: number;
  score: number;
}

/** The most words in a rendering. Longer ones come from free translations, and serve only in their own example. */
const MAX_RENDERING_LENGTH = 4;
const MAX_OPTIONS = 8;
/** Of a common word's many renderings, those rarer than this in every context are not scored. */
const MIN_SHARE = 0.005;
/** A word seen at most this often, and never with a translation, is copied: the aligner probably missed its link. */
const RARE = 2;

/** Whether a rendering has no unknown word, number or placeholder, which may come only from the input. */
function isSafe({ lexicon, targetKinds }: OptionTables, rendering: number): boolean {
  return sentenceAt(lexicon.renderings, rendering).every((word) => word !== UNKNOWN && targetKinds[word] === ORDINARY);
}

export function copyOption({ copies }: SourceSentence, at: number): RenderingOption {
  return { rendering: VERBATIM, words: [copies[at]], probability: 1, givenBefore: 1, count: Infinity, score: 0 };
}

/** The options of the word at `at`, likeliest first. `own` is an example's rendering, included however unlikely. */
export function optionsFor(tables: OptionTables, input: SourceSentence, at: number, own?: number): RenderingOption[] {
  const { lexicon } = tables;
  const { renderings, renderingCounts } = lexicon;
  const word = input.words[at];
  if (word === UNKNOWN || input.kinds[at] !== ORDINARY) return [copyOption(input, at)];
  const symbolAt = (position: number): number | undefined =>
    position in input.words ? symbolOf(input.words[position], input.kinds[position]) : undefined;
  const contexts = [ANY_CONTEXT, contextBefore(symbolAt(at - 1)), contextAfter(symbolAt(at + 1))].map(
    (context) => new RenderingCounts(lexicon, word, context),
  );
  const [anywhere, before, after] = contexts;
  const wanted = new Set(contexts.flatMap((counts) => counts.common(MIN_SHARE)));
  const score = (rendering: number): RenderingOption => {
    const count = anywhere.countOf(rendering);
    const plain = count / anywhere.total;
    const [left, right] = [before.probabilityOf(rendering, plain), after.probabilityOf(rendering, plain)];
    const words = sentenceAt(renderings, rendering);
    const sum =
      WEIGHTS.givenWord * Math.log(plain) +
      WEIGHTS.givenBefore * Math.log(left) +
      WEIGHTS.givenAfter * Math.log(right) +
      (rendering === EMPTY ? WEIGHTS.empty : WEIGHTS.inverse * Math.log(count / renderingCounts[rendering])) +
      (count === 1 ? WEIGHTS.seenOnce : 0) +
      WEIGHTS.length * words.length;
    return { rendering, words, probability: Math.sqrt(left * right), givenBefore: left, count, score: sum };
  };
  const usable = [...wanted].filter(
    (rendering) => sentenceLength(renderings, rendering) <= MAX_RENDERING_LENGTH && isSafe(tables, rendering),
  );
  const options = usable
    .map(score)
    .sort((a, b) => b.probability - a.probability)
    .slice(0, MAX_OPTIONS);
  const isMissed = options.every(({ rendering }) => rendering === EMPTY) && anywhere.total <= RARE;
  if (isMissed || options.length === 0) options.splice(0, options.length, copyOption(input, at));
  if (
    own !== undefined &&
    anywhere.countOf(own) > 0 &&
    isSafe(tables, own) &&
    !options.some(({ rendering }) => rendering === own)
  )
    options.push(score(own));
  return options;
}

/**
 * How much better or worse each option of the word at `at` fits behind each one of the word before, by row. Words
 * that share a translation need this, or each might leave it to the other.
 */
export function coherenceOf(
  lexicon: ExampleLexicon,
  { words, kinds }: SourceSentence,
  at: number,
  earlier: RenderingOption[],
  options: RenderingOption[],
): number[][] {
  return earlier.map((before) => {
    const counts = new RenderingCounts(
      lexicon,
      words[at],
      contextBehind(symbolOf(words[at - 1], kinds[at - 1]), before.rendering),
    );
    return options.map(({ rendering, givenBefore }) =>
      rendering === VERBATIM
        ? 0
        : WEIGHTS.coherence * Math.log(counts.probabilityOf(rendering, givenBefore) / givenBefore),
    );
  });
}
