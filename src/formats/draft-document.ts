import type { ReadOptions } from '../platform/files/input.js';
import type { Message } from '../text/message/message.js';
import type { Marks } from './draft-marks.js';

export type DraftOptions = ReadOptions & { from: string; to: string };

/** A text to put in a file. One that a person has edited has no confidence. */
export type MarkedText = Marks & { text: string };

/** A file opened for translation. */
export interface DraftDocument {
  /** What there is to translate. A message may occur several times. */
  messages: Message[];
  /** Takes a draft for each message. An entry with a draft below `minConfidence` is left untranslated. */
  fill(drafts: MarkedText[], minConfidence?: number): FilledDocument;
}

export interface FilledDocument {
  /** The whole file. */
  bytes: Uint8Array;
  /** One for each entry that was filled, however many messages it has. */
  entries: Marks[];
  /** How many entries were left for their low confidence. */
  weakCount: number;
}

/** One string of a bilingual file, for comparing a draft with a finished translation. */
export interface DocumentString extends Partial<Marks> {
  line: number;
  /** What the file calls its entry. */
  id?: string;
  context?: string;
  /** Which plural form it is. */
  form?: number;
  source: string;
  /** Empty if it is untranslated. */
  translation: string;
  /** Not fuzzy, nor otherwise marked as waiting for review. */
  isFinished: boolean;
}
