/**
 * Tells which of the served languages a text is in, by how common its words are in each model. Unlike a general
 * detector, this works for any language that a model was trained on.
 */

import type { TextModel } from '../engines/words/text-model.js';
import { sum } from '../platform/collections/sums.js';
import { Vocabulary } from '../platform/collections/vocabulary.js';
import { isPlaceholder } from '../text/message/placeholders.js';
import { tokenizerFor, wordOf } from '../text/tokenizer.js';
import { toModelTokens } from '../text/word-parts/compounds.js';

export interface Detection {
  language: string;
  /** From 0 to 100: the share of the text's words that the language has. */
  confidence: number;
}

const SAMPLE_CHARACTERS = 1000;
const RANK_OF_UNKNOWN = 1e7;

export class Detector {
  private readonly vocabularies = new WeakMap<string[], Vocabulary>();

  /** `models` gives those that are served now. */
  constructor(private readonly models: () => Pick<TextModel, 'languages' | 'sourceWords' | 'targetWords'>[]) {}

  /** Likeliest first. */
  detect(text: string, among?: string[]): Detection[] {
    const lists = new Map<string, string[]>();
    for (const model of this.models()) {
      for (const side of ['source', 'target'] as const) {
        const [language, words] = [model.languages[side], model[`${side}Words`]];
        if (words.length > (lists.get(language)?.length ?? -1)) lists.set(language, words);
      }
    }
    const scored = (among ?? [...lists.keys()]).map((language) => {
      const words = lists.get(language) as string[];
      const vocabulary = this.vocabularies.get(words) ?? new Vocabulary(words);
      this.vocabularies.set(words, vocabulary);
      const tokens = tokenizerFor(language)
        .split(text.slice(0, SAMPLE_CHARACTERS))
        .filter((token) => /\p{L}/u.test(token) && !isPlaceholder(token));
      const ranks = toModelTokens(tokens, vocabulary).map((token) => vocabulary.id(wordOf(token)) || RANK_OF_UNKNOWN);
      const known = ranks.filter((rank) => rank !== RANK_OF_UNKNOWN).length;
      return {
        language,
        confidence: Math.round((100 * known) / (ranks.length || 1)),
        cost: sum(ranks.map(Math.log)) / (ranks.length || 1),
      };
    });
    return scored.sort((a, b) => a.cost - b.cost).map(({ language, confidence }) => ({ language, confidence }));
  }
}
