/** All that differs for the models of format versions 1 and 2. What they lack is filled in when they are opened. */

import type { Vocabulary } from '../../platform/collections/vocabulary.js';
import { judgeByWords, withoutAccessKeys } from '../../text/message/access-keys.js';
import type { Conventions } from '../../text/message/pair-cutter.js';
import type { Segment } from '../../text/message/parse.js';
import { wordOf } from '../../text/tokenizer.js';

export interface VersionedParts {
  conventions: Conventions;
  /** Whether its vocabularies have labels with their access keys in them, such as `_undo`. */
  hasKeyedWords: boolean;
  /** Whether its casing cues tell Title Case from a name. */
  knowsTitles: boolean;
}

/** `saved` are the conventions in the model's files. They came with version 3, as did the rest. */
export function versionedParts(saved: Partial<Conventions> | undefined): VersionedParts {
  return {
    conventions: { appendsAccessKeys: false, copiesEmphasis: false, hasLabels: false, writesTitles: false, ...saved },
    hasKeyedWords: saved === undefined,
    knowsTitles: saved !== undefined,
  };
}

/** A model with keyed words knows the word of a label best with its key. Reads that word so, in place. */
export function readWithKey(
  words: { text: string; word: number; term?: unknown }[],
  segment: Segment,
  source: Vocabulary,
): void {
  const keyed = segment.key && segment.written.split(/[^\p{L}\p{M}\p{N}_]+/u).find((word) => word.includes('_'));
  const found = keyed && words.find(({ text, term }) => term === undefined && text === keyed.replace('_', ''));
  if (keyed && found) found.word = source.id(wordOf(keyed)) || found.word;
}

/** It also writes keys unasked, which this takes out. */
export const withoutLearnedKeys = (translation: string, segment: Segment, target: Vocabulary): string =>
  withoutAccessKeys(translation, segment.text, judgeByWords(target));
