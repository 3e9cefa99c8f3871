/** Learns which capitalized words are names: those that the translations keep, as they don't keep a German noun. */

import { UNKNOWN, type Vocabularies } from '../../platform/collections/vocabulary.js';
import { type Bitext, type CasedText, countWords, sentenceAt, sentenceCount } from '../packed-text.js';
import {
  AFTER_NAME,
  CAPITALIZED,
  CAPITALS,
  IN_CAPITALS,
  IN_RUN,
  KEPT,
  LOWER,
  NO_PLACE,
  namePlaces,
  OPENING,
  SHORT_LOWER,
  shapeOf,
  TRANSLATED,
  UNSEEN,
} from './places.js';

export interface Names {
  /** By source word id, the unknown word included. Bit p of `places` is set if it is a name when it stands in place p. */
  words: { habit: Int32Array; places: Int32Array };
  /** The translations of words such as `US` that are more often in lower case, commonest first. A copy is `UNKNOWN`. */
  acronyms: { word: Int32Array; translation: Int32Array };
}

/** By place of a capitalized word, the prior probability that the translation keeps it. */
const FIRST_GUESS = [0.5, 0.9, 0.9, 0.3, 0.1];
/** The weight of that prior, in occurrences. */
const GUESS_STRENGTH = 4;
const MIN_SHARE_KEPT = 0.6;

/** By source word: how often it is seen, and how often the translation then has it too. */
class Tally {
  readonly seen: Int32Array;
  readonly kept: Int32Array;

  constructor(size: number) {
    this.seen = new Int32Array(size);
    this.kept = new Int32Array(size);
  }

  add(word: number, isKept: boolean): void {
    this.seen[word]++;
    this.kept[word] += +isKept;
  }

  /** `prior` counts as one more occurrence. */
  shareKept(word: number, prior: number): number {
    return (this.kept[word] + prior) / (this.seen[word] + 1);
  }

  /** The share kept among the words seen once, which estimates that of words never seen. */
  shareOfSingles(counts: (word: number) => boolean, guess: number): number {
    const singles = this.kept.filter((_, word) => this.seen[word] === 1 && counts(word));
    return (singles.reduce((sum, kept) => sum + kept, 0) + GUESS_STRENGTH * guess) / (singles.length + GUESS_STRENGTH);
  }
}

/**
 * By word, the bit set of places in which it is a name. It is judged by its occurrences in that place, then by all
 * inside a sentence, then by words like it.
 */
function placesOfNames(byPlace: Tally[], inside: Tally, inLowerCase: Int32Array): Int32Array {
  const places = new Int32Array(inLowerCase.length);
  for (const isPlain of [false, true]) {
    const isAlike = (word: number): boolean => inLowerCase[word] > 0 === isPlain;
    const priors = byPlace.map((tally, place) =>
      tally.shareOfSingles(
        (word) => isAlike(word) && (place === AFTER_NAME || inside.seen[word] <= 1),
        FIRST_GUESS[place],
      ),
    );
    for (let word = 0; word < places.length; word++) {
      if (!isAlike(word)) continue;
      for (const [place, tally] of byPlace.entries()) {
        const general = inside.shareKept(word, priors[place === OPENING && inside.seen[word] > 0 ? IN_RUN : place]);
        // "White" is a surname after "Tom", whatever it is in "White House".
        const prior = place === AFTER_NAME ? Math.max(general, priors[place]) : general;
        if (tally.shareKept(word, prior) >= MIN_SHARE_KEPT) places[word] |= 1 << place;
      }
    }
  }
  return places;
}

/** `links` has, for each target token, the position of a source word linked to it, or -1. */
export function learnNames(
  written: CasedText,
  { source, target }: Bitext,
  [sourceVocabulary, targetVocabulary]: Vocabularies,
  links: Int32Array,
): Names {
  const { size } = sourceVocabulary;
  const shapeOfForm = Uint8Array.from({ length: written.forms.size }, (_, form) => shapeOf(written.forms.word(form)));
  const inLowerCase = new Int32Array(size);
  const pairsWithCapitals: number[] = [];
  for (let pair = 0; pair < sentenceCount(source); pair++) {
    for (let at = source.offsets[pair]; at < source.offsets[pair + 1]; at++) {
      const shape = shapeOfForm[written.sentences.words[at]];
      if (shape === LOWER || shape === SHORT_LOWER) inLowerCase[source.words[at]]++;
      const isTelling = shape === CAPITALS || (shape === CAPITALIZED && at > source.offsets[pair]);
      if (isTelling && pairsWithCapitals.at(-1) !== pair) pairsWithCapitals.push(pair);
    }
  }

  const habit = new Int32Array(size);
  const visitCapitals = (
    visit: (word: number, place: number, isKept: boolean, pair: number, at: number) => void,
  ): void => {
    for (const pair of pairsWithCapitals) {
      const words = sentenceAt(source, pair);
      const shapes = Array.from(sentenceAt(written.sentences, pair), (form) => shapeOfForm[form]);
      for (const [at, place] of namePlaces(shapes, (other) => habit[words[other]]).entries()) {
        if (place === NO_PLACE || words[at] === UNKNOWN) continue;
        const copy = targetVocabulary.id(sourceVocabulary.word(words[at]));
        visit(words[at], place, copy !== UNKNOWN && sentenceAt(target, pair).includes(copy), pair, at);
      }
    }
  };

  const inside = new Tally(size);
  visitCapitals((word, place, isKept) => place < OPENING && inside.add(word, isKept));
  // Two occurrences are needed, as one would only describe the very sentence in which it is then looked up.
  habit.set(inside.seen.map((seen, word) => (seen < 2 ? UNSEEN : 2 * inside.kept[word] > seen ? KEPT : TRANSLATED)));

  const counts = countWords(source, size);
  const isUsuallyLower = (word: number): boolean => 2 * inLowerCase[word] > counts[word];
  const byPlace = FIRST_GUESS.map(() => new Tally(size));
  const acronyms = new Map<string, { word: number; translation: number; count: number }>();
  visitCapitals((word, place, isKept, pair, at) => {
    if (place !== IN_CAPITALS) return byPlace[place].add(word, isKept);
    const linked = sentenceAt(target, pair).filter((_, position) => links[target.offsets[pair] + position] === at);
    // Of "les États-Unis", the rarest word is the name.
    const translation = isKept ? UNKNOWN : Math.max(-1, ...linked);
    if (translation < 0 || !isUsuallyLower(word)) return;
    const key = `${word} ${translation}`;
    acronyms.set(key, { word, translation, count: (acronyms.get(key)?.count ?? 0) + 1 });
  });

  const places = placesOfNames(byPlace, inside, inLowerCase);
  for (let word = 0; word < size; word++) if (isUsuallyLower(word)) places[word] |= 1 << IN_CAPITALS;
  const rows = [...acronyms.values()].sort((a, b) => a.word - b.word || b.count - a.count);
  return {
    words: { habit, places },
    acronyms: {
      word: Int32Array.from(rows, ({ word }) => word),
      translation: Int32Array.from(rows, ({ translation }) => translation),
    },
  };
}
