/** A translated sentence, as the checks see it. */

import type { SourceWord } from '../engines/words/source-words.js';
import type { Vocabulary } from '../platform/collections/vocabulary.js';
import type { Candidate } from '../statistical/decoder/sentence-decoder.js';
import type { Warning } from '../text/message/message.js';

export interface CheckedSentence extends Pick<Candidate, 'words' | 'copiedFrom' | 'links'> {
  source: SourceWord[];
  /** The model's words in lower case, and copies and terms as written. */
  target: string[];
}

/** Dictates the translation of a source word. */
export type Pin = [position: number, translation: string];

/** A fault that can be mended: by another candidate, or by dictating the translations of some source words. */
export interface Fault extends Warning {
  pins: Pin[];
}

export function toCheckedSentence(source: SourceWord[], candidate: Candidate, vocabulary: Vocabulary): CheckedSentence {
  const { words, copiedFrom, links } = candidate;
  const target = Array.from(words, (word, at) => {
    const copied = copiedFrom[at] < 0 ? undefined : source[copiedFrom[at]];
    return copied === undefined ? vocabulary.word(word) : (copied.term?.target ?? copied.text);
  });
  return { source, target, words, copiedFrom, links };
}

/** The target positions that translate a source word. */
export const linkedTo = ({ links }: CheckedSentence, position: number): number[] =>
  links.filter(([source]) => source === position).map(([, target]) => target);

/** For a message. */
export const quoted = (texts: string[]): string => [...new Set(texts)].map((text) => `"${text}"`).join(', ');

/** One warning about all the `texts`, if there are any. */
export const warnOf = (kind: Warning['kind'], problem: string, texts: string[]): Warning[] =>
  texts.length === 0 ? [] : [{ kind, message: `${problem}: ${quoted(texts)}` }];
