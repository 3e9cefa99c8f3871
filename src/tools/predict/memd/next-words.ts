// Next-word probabilities from the MEMD model.

import { SENTENCE_END, UNKNOWN } from '../../../platform/collections/vocabulary.js';
import { tokenizerFor, wordOf } from '../../../text/tokenizer.js';
import type { PredictionModel } from '../model.js';
import type { NextWords } from '../next-tokens.js';
import { greatest } from '../next-tokens.js';
import type { Spelling } from '../spelling.js';

const SHORTLIST_SIZE = 190;
/** The factor for a word already written. The model sees only two words back, and would go on proposing it. */
const REPETITION = 0.15;
/** The shortest word that `REPETITION` applies to. Shorter ones are mostly function words, which recur freely. */
const MIN_CONTENT_LENGTH = 4;

export function memdNextWords(model: PredictionModel, spelling: Spelling, source: string): NextWords {
  const [sourceWords, targetWords] = model.vocabularies;
  const tokens = tokenizerFor(model.languages.source).split(source);
  const ids = tokens.map((token) => sourceWords.id(wordOf(token)));
  const predictor = model.forSentence(ids);
  const all = spelling.startingWith('');
  const outOfContext = predictor.probabilities([UNKNOWN, UNKNOWN], all);
  const shortlist = Int32Array.from([SENTENCE_END, ...greatest(outOfContext, SHORTLIST_SIZE).map((at) => all[at])]);
  return {
    source: tokens.map((text, at) => ({ text, isKnown: ids[at] !== UNKNOWN })),
    shortlist: () => shortlist,
    probabilities(before, words) {
      const history = before.map((token) => targetWords.id(wordOf(token)));
      const used = new Set(history.filter((id) => targetWords.word(id).length >= MIN_CONTENT_LENGTH));
      return predictor
        .probabilities(history, words)
        .map((chance, at) => (used.has(words[at]) ? REPETITION * chance : chance));
    },
  };
}
