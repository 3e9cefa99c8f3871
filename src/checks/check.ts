/** What a check is given, and what it finds. */

import type { Languages } from '../corpus/training-corpus.js';
import type { Cue } from '../text/languages/polarity.js';
import type { Units } from '../text/languages/units.js';
import type { Link } from '../text/link.js';
import type { Warning } from '../text/message/message.js';
import type { Term } from '../text/terms.js';

/** A token of the source, or all the tokens of a term. */
export interface SourceToken {
  text: string;
  term?: Term;
}

/** A word of the source that names someone or something. */
export interface Name {
  position: number;
  /** Any of these may stand for it. The first is the best. */
  spellings: string[];
}

/**
 * `supported`: the other side has a translation of the word. `unsupported`: it has none, though the word is common and
 * is nearly always translated. `copied`: such a word stands there unchanged. `unknown`: the lexicon can't tell.
 */
export type Support = 'supported' | 'unsupported' | 'copied' | 'unknown';

/** What a model knows about the words of a pair. Positions are those of the pair's tokens. */
export interface ModelHelp {
  /** The negation cues that its corpus has shown, among the words that it `knows`. */
  cues?(side: 'source' | 'target'): Cue[];
  knows(side: 'source' | 'target', position: number): boolean;
  /** Whether it has any translation for this source word. */
  canTranslate(position: number): boolean;
  /** Whether its corpus seldom leaves this source word untranslated. */
  needsTranslation(position: number): boolean;
  /** What its lexicon makes of each word. Only for a translation that did not come from that lexicon. */
  support?: Record<'source' | 'target', Support[]>;
  names: Name[];
  units?: Record<'source' | 'target', Units>;
}

/** A text and its translation, be that a draft or a person's. */
export interface CheckedPair {
  languages: Languages;
  source: SourceToken[];
  target: string[];
  /** For each target token, the position of the source token that it repeats or whose term it is, or -1. */
  copiedFrom: number[];
  /** Which tokens translate which, if that is known. */
  links?: Link[];
  model?: ModelHelp;
}

/** Adds to a pair what a model knows of it: its links, and `ModelHelp`. */
export type Advisor = (pair: CheckedPair) => CheckedPair;

/** Dictates the translation of a source word. */
export type Pin = [position: number, translation: string];

export interface Finding extends Warning {
  /** An error would break a program. */
  severity: 'error' | 'warning';
  /** Set if an engine can mend it: by another candidate, with these translations dictated. */
  pins?: Pin[];
}

export type Check = (pair: CheckedPair) => Finding[];

/** A list of texts for a message. */
export const quoted = (texts: string[]): string => [...new Set(texts)].map((text) => `"${text}"`).join(', ');

/** One finding about all the `texts`, if there are any. */
export const findingOf = (
  kind: Warning['kind'],
  problem: string,
  texts: string[],
  severity: Finding['severity'] = 'warning',
): Finding[] => (texts.length === 0 ? [] : [{ kind, severity, message: `${problem}: ${quoted(texts)}` }]);

/** A finding as a draft carries it. */
export const toWarning = ({ kind, message }: Finding): Warning => ({ kind, message });
