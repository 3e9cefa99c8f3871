import type { CorpusOptions } from '../../corpus/pairs.js';
import type { Languages } from '../../corpus/training-corpus.js';
import type { GlossaryMethod } from './method-names.js';

export interface GlossaryOptions extends CorpusOptions {
  /** `model` by default. */
  method?: GlossaryMethod;
  /** Only the entries of these source words or locutions, however rare, each with example pairs. */
  words?: string[];
  /** An entry's likeliest translation must be seen this often; 3 by default. */
  minCount?: number;
  /** An entry's likeliest translation must have this probability; 0 by default. */
  minProbability?: number;
  /** Pairs with more tokens on a side are skipped; 100 by default. */
  maxLength?: number;
  threads?: number;
}

export interface GlossaryTranslation {
  target: string;
  probability: number;
  /** Mutual information with the source, in bits. */
  information: number;
}

/** A question about a guide word, or the translations that its answers lead to. */
export type GuideTree =
  | { word: string; place: 'before' | 'after' | 'sentence'; yes: GuideTree; no: GuideTree }
  | { count: number; translations: Omit<GlossaryTranslation, 'information'>[] };

export interface GlossaryEntry {
  /** A word or a locution. ` ... ` marks a gap, here and in a translation. */
  source: string;
  count: number;
  /** Best first. */
  translations: GlossaryTranslation[];
  /** The share of occurrences with no translation. Not from the `mutual-information` method. */
  untranslated?: number;
  guides?: GuideTree;
  examples?: { translation: string; source: string; target: string }[];
}

export interface GlossaryLocution {
  text: string;
  count: number;
  /** In bits. */
  information: number;
}

export interface Glossary {
  languages: Languages;
  method: GlossaryMethod;
  pairs: number;
  entries: GlossaryEntry[];
  locutions?: Record<keyof Languages, GlossaryLocution[]>;
  /** Held-out occurrences of ambiguous entries, and how many the likeliest translation and the trees get right. */
  wordChoice?: { occurrences: number; likeliest: number; guided: number };
}
