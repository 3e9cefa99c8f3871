/** Learns from a corpus which words have capitals, and when. */

import { grown } from '../../platform/collections/int-list.js';
import { PairIndex } from '../../platform/collections/pair-index.js';
import type { Vocabulary } from '../../platform/collections/vocabulary.js';
import { FIRST_WORD, SENTENCE_END, SENTENCE_START, UNKNOWN } from '../../platform/collections/vocabulary.js';
import { isPlaceholder } from '../message/placeholders.js';
import type { CasedText, Sentences } from '../packed-text.js';
import { countWords, flagForms, sentenceCount } from '../packed-text.js';
import type { CasingContext, CasingCues } from './cues.js';
import {
  ALWAYS,
  CAPITAL,
  CUE_KINDS,
  cueKeys,
  endsInWord,
  hasCapital,
  hasLowerCase,
  LOWER,
  NO_EVIDENCE,
  opensSentence,
  TITLE,
  titleWeight,
} from './cues.js';

/** For each token, `LOWER` or `CAPITAL` where that reflects the word and not its place or a shouted sentence. */
export function observeCase({ sentences, forms }: CasedText): Uint8Array {
  const { words, offsets } = sentences;
  const capital = flagForms(forms, (form) => hasCapital(form) && !isPlaceholder(form));
  const lower = flagForms(forms, (form) => hasLowerCase(form) && !isPlaceholder(form));
  const opens = flagForms(forms, opensSentence);
  const cases = new Uint8Array(words.length);
  for (let sentence = 0; sentence < sentenceCount(sentences); sentence++) {
    let anyLower = 0;
    for (let at = offsets[sentence]; at < offsets[sentence + 1]; at++) {
      anyLower |= lower[words[at]];
      if (!capital[words[at]]) cases[at] = lower[words[at]] ? LOWER : NO_EVIDENCE;
      else if (at > offsets[sentence] && !opens[words[at - 1]]) cases[at] = CAPITAL;
    }
    if (!anyLower) cases.fill(NO_EVIDENCE, offsets[sentence], offsets[sentence + 1]);
  }
  return cases;
}

/** Turns `CAPITAL` into `TITLE` in the sentences that are in Title Case, in place. */
export function markTitles({ sentences, forms }: CasedText, cases: Uint8Array): void {
  const { words, offsets } = sentences;
  const weights = Int8Array.from({ length: forms.size }, (_, form) => titleWeight(forms.word(form)));
  for (let sentence = 0; sentence < sentenceCount(sentences); sentence++) {
    let sum = 0;
    for (let at = offsets[sentence] + 1; at < offsets[sentence + 1]; at++) sum += weights[words[at]];
    for (let at = offsets[sentence]; sum > 0 && at < offsets[sentence + 1]; at++)
      if (cases[at] === CAPITAL) cases[at] = TITLE;
  }
}

const ENDING_LENGTH = 4;
const MIN_ENDING_WORDS = 3;
const MIN_ENDING_SHARE = 0.8;

/** The words seen only where any word has a capital, but that end like words that always have one, as German nouns do. */
export function guessCapitalized({ forms, sentences }: CasedText, cases: Uint8Array): string[] {
  const seen = new Uint8Array(forms.size);
  for (let at = 0; at < cases.length; at++) if (cases[at] !== NO_EVIDENCE) seen[sentences.words[at]] = 1;
  const isOpening = (form: string): boolean =>
    /^\p{Lu}\p{Ll}{4}/u.test(form) && forms.id(form.toLowerCase()) === UNKNOWN;
  const endings = new Map<string, { words: number; capitalized: number }>();
  for (const [at, form] of forms.words.entries()) {
    if (!seen[FIRST_WORD + at]) continue;
    const tally = endings.get(form.slice(-ENDING_LENGTH)) ?? { words: 0, capitalized: 0 };
    endings.set(form.slice(-ENDING_LENGTH), {
      words: tally.words + 1,
      capitalized: tally.capitalized + +isOpening(form),
    });
  }
  return forms.words.filter((form, at) => {
    const { words = 0, capitalized = 0 } = endings.get(form.slice(-ENDING_LENGTH)) ?? {};
    return (
      !seen[FIRST_WORD + at] && isOpening(form) && words >= MIN_ENDING_WORDS && capitalized >= MIN_ENDING_SHARE * words
    );
  });
}

/** The commonest capitalized form of each word that is capitalized more than `share` of the time. */
export function capitalizedForms(text: CasedText, cases: Uint8Array, share: number): string[] {
  const { forms, sentences } = text;
  const counts = new Float64Array(forms.size);
  for (let at = 0; at < cases.length; at++) if (cases[at] !== NO_EVIDENCE) counts[sentences.words[at]]++;
  const everywhere = countWords(sentences, forms.size);
  const best = new Map<string, number>();
  for (let form = FIRST_WORD; form < forms.size; form++) {
    const spelling = forms.word(form);
    // Wherever it stands, "McCoy" is not just "mccoy" at the start of a sentence.
    if (/\p{Ll}\p{Lu}/u.test(spelling) && !isPlaceholder(spelling)) counts[form] = everywhere[form];
    const word = spelling.toLowerCase();
    if (word !== spelling && counts[form] > counts[best.get(word) ?? UNKNOWN]) best.set(word, form);
  }
  return [...best]
    .filter(([word, form]) => counts[form] > share * (counts[form] + counts[forms.id(word)]))
    .map(([, form]) => forms.word(form));
}

export function usuallyStartsWithCapital({ sentences, forms }: CasedText): boolean {
  const capital = flagForms(forms, hasCapital);
  let capitals = 0;
  for (let sentence = 0; sentence < sentenceCount(sentences); sentence++) {
    capitals += capital[sentences.words[sentences.offsets[sentence]]];
  }
  return 2 * capitals > sentenceCount(sentences);
}

export interface CasingSample {
  source: Sentences;
  sourceCases: Uint8Array;
  target: Sentences;
  targetCases: Uint8Array;
  targetVocabulary: Vocabulary;
  /** For each target token, the position of a source word linked to it, or -1. */
  links: Int32Array;
}

const EPOCHS = 2;
const LEARNING_RATE = 0.7;
/** A case that is already predicted this well adds no cue, which keeps the table small. */
const MIN_ERROR = 0.05;
const MIN_WEIGHT = 0.15;

/** AdaGrad over the tokens of the words that have a capitalized form. */
export function learnCasingCues(sample: CasingSample, capitalized: string[]): CasingCues {
  const { source, target, targetCases, targetVocabulary, links } = sample;
  const isAmbiguous = new Uint8Array(targetVocabulary.size);
  for (const form of capitalized) isAmbiguous[targetVocabulary.id(form.toLowerCase())] = 1;
  isAmbiguous[UNKNOWN] = 0;
  const endsHeading = flagForms(targetVocabulary, endsInWord);
  const index = new PairIndex();
  const keys = new Int32Array(2 * CUE_KINDS);
  const context: CasingContext = { word: 0, previous: 0, next: 0, sourceWord: 0, sourceCase: 0, isHeading: 0 };
  let weights = new Float64Array(capitalized.length);
  let squares = new Float64Array(0);
  const seen = new Int32Array(3 * targetVocabulary.size);
  for (let at = 0; at < target.words.length; at++) seen[3 * target.words[at] + targetCases[at]]++;
  // Each word starts from its own odds, or one whose source always gives its capital away would learn nothing.
  for (let word = FIRST_WORD; word < isAmbiguous.length; word++) {
    const odds = (seen[3 * word + CAPITAL] + 0.3) / (seen[3 * word + LOWER] + 0.2);
    if (isAmbiguous[word]) weights[index.add(word * CUE_KINDS + ALWAYS, 0)] = Math.log(odds);
  }
  const learn = (isCapital: boolean): void => {
    cueKeys(context, keys);
    let odds = 0;
    for (let at = 0; at < keys.length; at += 2) {
      const cue = index.find(keys[at], keys[at + 1]);
      if (cue >= 0) odds += weights[cue];
    }
    const error = +isCapital - 1 / (1 + Math.exp(-odds));
    if (Math.abs(error) < MIN_ERROR) return;
    weights = grown(weights, index.size + CUE_KINDS);
    squares = grown(squares, index.size + CUE_KINDS);
    for (let at = 0; at < keys.length; at += 2) {
      const cue = index.add(keys[at], keys[at + 1]);
      squares[cue] += error * error;
      weights[cue] += (LEARNING_RATE * error) / Math.sqrt(1 + squares[cue]);
    }
  };
  for (let step = 0; step < EPOCHS * sentenceCount(source); step++) {
    const pair = step % sentenceCount(source);
    const [start, end] = [target.offsets[pair], target.offsets[pair + 1]];
    context.isHeading = endsHeading[target.words[end - 1]];
    for (let at = start; at < end; at++) {
      if (targetCases[at] === NO_EVIDENCE || !isAmbiguous[target.words[at]]) continue;
      context.word = target.words[at];
      context.previous = at > start ? target.words[at - 1] : SENTENCE_START;
      context.next = at + 1 < end ? target.words[at + 1] : SENTENCE_END;
      context.sourceWord = links[at] < 0 ? UNKNOWN : source.words[source.offsets[pair] + links[at]];
      context.sourceCase = links[at] < 0 ? NO_EVIDENCE : sample.sourceCases[source.offsets[pair] + links[at]];
      learn(targetCases[at] === CAPITAL);
    }
  }
  const { first, second } = index.pairs();
  const kept = [...first.keys()].filter((cue) => Math.abs(weights[cue]) >= MIN_WEIGHT);
  return {
    word: kept.map((cue) => Math.floor(first[cue] / CUE_KINDS)),
    cue: kept.map((cue) => first[cue] % CUE_KINDS),
    value: kept.map((cue) => second[cue]),
    weight: kept.map((cue) => weights[cue]),
  };
}
