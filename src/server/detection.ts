/**
 * Tells which of the served languages a text is in, by how common its words are in each model. Unlike a general
 * detector, this works for any language that a model was trained on.
 */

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
  private readonly vocabularies = new Map<string, Vocabulary>();

  constructor(wordLists: [string, string[]][]) {
    for (const [language, words] of wordLists) {
      if (words.length > (this.vocabularies.get(language)?.words.length ?? -1))
        this.vocabularies.set(language, new Vocabulary(words));
    }
  }

  /** Likeliest first. */
  detect(text: string, among: string[] = [...this.vocabularies.keys()]): Detection[] {
    const scored = among.map((language) => {
      const vocabulary = this.vocabularies.get(language) as Vocabulary;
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
