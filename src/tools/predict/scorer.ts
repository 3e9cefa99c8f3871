/** Next-word probabilities under the three models: trigram, linear and MEMD. */
import type { Lexicon } from '../../statistical/translation-model/lexicon.js';
import type { WordPairs } from '../../statistical/translation-model/word-pairs.js';
import { linearParts } from './linear.js';
import { ActiveFeatures } from './memd/model.js';
import type { ModelKind, SentencePredictor } from './model.js';
import type { Trigram, WordSet } from './trigram.js';

export interface PredictionParameters {
  trigram: Trigram;
  /** Only the linear model asks for it. */
  lexicon(): Lexicon;
  trigramWeight: number;
  features: WordPairs;
  weights: Float64Array;
}

/** For fewer words than this, looking each up is quicker than a sweep of the vocabulary. */
const FEW_WORDS = 200;

export function createScorer(parameters: PredictionParameters): (source: ArrayLike<number>) => SentencePredictor {
  const { trigram, trigramWeight, features, weights } = parameters;
  const ids = Int32Array.from({ length: trigram.vocabularySize }, (_, word) => word);
  const everyWord: WordSet = { size: ids.length, words: ids, placeOf: ids };
  const reference = new Float64Array(ids.length);
  // Arrays the size of the vocabulary are shared by all sentences, and hold the one last asked about.
  const active = new ActiveFeatures(features);
  let loaded: Int32Array | undefined;

  return (sourceWords: ArrayLike<number>): SentencePredictor => {
    const source = Int32Array.from(sourceWords);
    const probabilities = (history: ArrayLike<number>, words: ArrayLike<number>): Float64Array => {
      if (loaded !== source) active.load(source, weights);
      loaded = source;
      const scale = 1 / active.normalizer(trigram, history, history.length);
      const isSwept = words.length >= FEW_WORDS;
      if (isSwept) trigram.fill(history, history.length, everyWord, reference);
      const result = new Float64Array(words.length);
      for (let at = 0; at < words.length; at++) {
        const word = words[at];
        const prior = isSwept ? reference[word] : trigram.probability(history, history.length, word);
        result[at] = scale * prior * active.factorOf(word);
      }
      return result;
    };
    const probability = (kind: ModelKind, history: ArrayLike<number>, word: number): number => {
      if (kind === 'memd') return probabilities(history, [word])[0];
      if (kind === 'trigram') return trigram.probability(history, history.length, word);
      const parts = linearParts(trigram, parameters.lexicon(), source, history, history.length, word);
      return trigramWeight * parts[0] + (1 - trigramWeight) * parts[1];
    };
    return { probability, probabilities };
  };
}
