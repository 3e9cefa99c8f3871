import type { Input, ReadOptions } from '../platform/files/input.js';
import type { Message, Warning } from '../text/message/message.js';
import type { Marks } from './draft-marks.js';

export interface DraftOptions extends ReadOptions {
  from: string;
  to: string;
  /** Which entries of a bilingual or locale file are its messages: by default the `empty` ones. */
  entries?: 'empty' | 'unfinished' | 'all';
  /** The file that has the translations so far, if the input has only the sources. It is the one that is filled in. */
  existing?: Input;
  /** Whether to remove an entry of `existing` that the input no longer has. */
  isDisposable?(entry: Pick<EntryDetails, 'key' | 'form' | 'translation'>): boolean;
}

/** What a bilingual or locale file says about a message. */
export interface EntryDetails extends Partial<Marks> {
  /** What the file calls the entry. Its plural forms share that, and follow each other. */
  key: string;
  /** The name or number of its plural form. */
  form?: string;
  /** Only fractions or millions take that form. */
  isOptional?: boolean;
  line: number;
  /** Empty if it is untranslated. */
  translation: string;
  /** Not fuzzy, nor otherwise marked as waiting for review. */
  isFinished: boolean;
  /** Comments, notes and references. */
  notes: string[];
  /** What is wrong with the entry as a whole. */
  fault?: Warning;
}

/** A text to put in a file. One that a person has edited has no confidence. */
export type MarkedText = Marks & { text: string };

/** A file opened for translation. */
export interface DraftDocument {
  /** What there is to translate. A message may occur several times. */
  messages: Message[];
  /** For each message of a bilingual or locale file. */
  details?: EntryDetails[];
  /** What the stand-ins of a message stand for, as the file writes it. */
  codesOf?(message: number): Record<string, string>;
  /** Takes a draft for each message. One with no draft, or with a draft below `minConfidence`, is left as it is. */
  fill(drafts: (MarkedText | undefined)[], minConfidence?: number): FilledDocument;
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

export interface DraftFormat {
  /** What `--format` calls it. */
  name: string;
  names: RegExp;
  /** A `bilingual` file keeps each source beside its translation and its state. A `locale` has one language, by key. */
  kind?: 'bilingual' | 'locale';
  open(input: Input, options: DraftOptions): Promise<DraftDocument>;
  /** For PO and XLIFF. */
  readStrings?(input: Input, options: ReadOptions): Promise<DocumentString[]>;
}
