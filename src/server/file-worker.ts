/** The server's work on uploaded files. It has threads of its own, so a file that takes all their memory stops no model. */

import type { Languages } from '../corpus/training-corpus.js';
import type { DraftOptions, EntryDetails, MarkedText } from '../formats/draft-document.js';
import { DRAFT_FORMAT_NAMES, draftFormatOf } from '../formats/draft-formats.js';
import { TEXT_FORMAT } from '../formats/text/draft.js';
import { DataError } from '../platform/errors.js';
import { inputOf } from '../platform/files/bytes.js';
import type { Task } from '../platform/parallel/pool.js';
import { counted } from '../platform/report-numbers.js';
import { silentReporter } from '../platform/reporter.js';
import { guessLanguage, isGuessable } from '../text/languages/guess.js';
import { canonicalLanguage } from '../text/languages/names.js';
import type { Message } from '../text/message/message.js';

export interface FileJob {
  name: string;
  bytes: Uint8Array;
  languages: Languages;
  encoding?: string;
  entries?: DraftOptions['entries'];
  /** One for each message. Without them, the file is only read. */
  drafts?: (MarkedText | undefined)[];
}

export interface FileResult {
  messages: Message[];
  details?: EntryDetails[];
  /** For each message, what its stand-ins stand for. */
  codes?: Record<string, string>[];
  /** The file with the drafts in place. */
  bytes?: Uint8Array;
  warnings: string[];
}

/** Says so if texts are plainly not in the `language` that they are translated from. */
export function languageWarnings(name: string, texts: string[], language: string): string[] {
  const guess = isGuessable(language) ? guessLanguage(texts.slice(0, 1000)) : undefined;
  const nameOf = (code: string): string | undefined =>
    new Intl.DisplayNames('en', { type: 'language' }).of(canonicalLanguage(code));
  return guess === undefined || guess === canonicalLanguage(language)
    ? []
    : [`${name} looks like ${nameOf(guess)}, but is translated from ${nameOf(language)}.`];
}

/** A client has no command line. */
const withoutFlags = (message: string): string => message.replace(/(?:;|, or|, and) [^;]*?--[a-z][^;]*$/, '');

/** Pictures, by their first bytes. */
const PICTURE = /^(?:89504e47|ffd8ff|47494638|52494646)/;

async function work({ name, bytes, languages, encoding, entries, drafts }: FileJob): Promise<FileResult> {
  if (PICTURE.test(Buffer.from(bytes.subarray(0, 4)).toString('hex')))
    throw new DataError(`${name}: is a picture, whatever its name says`);
  const input = inputOf(name, bytes);
  // Packed files could grow past any limit.
  const format =
    bytes[0] === 0x1f ? undefined : (draftFormatOf(input) ?? (TEXT_FORMAT.names.test(name) ? TEXT_FORMAT : undefined));
  if (format === undefined)
    throw new DataError(
      `${name}: ${/\.pdf$/i.test(name) ? 'is a PDF file' : 'not a file that can be opened here'}; use an unpacked one of text, ${DRAFT_FORMAT_NAMES.join(', ')}`,
    );
  const warnings: string[] = [];
  const reporter = { ...silentReporter, warn: (text: string): void => void warnings.push(withoutFlags(text)) };
  const { messages, details, codesOf, fill } = await format
    .open(input, {
      encoding,
      reporter,
      from: languages.source,
      to: languages.target,
      entries,
    })
    .catch((error: unknown): never => {
      throw error instanceof DataError ? new DataError(withoutFlags(error.message)) : error;
    });
  if (drafts === undefined) {
    if (entries === undefined) return { messages, warnings };
    warnings.push(
      ...languageWarnings(
        name,
        messages.map(({ text }) => text),
        languages.source,
      ),
    );
    return { messages, details, codes: codesOf && messages.map((_, at) => codesOf(at)), warnings };
  }
  if (drafts.length !== messages.length)
    throw new DataError(`${name}: has ${counted(messages.length, 'segment')}, not ${drafts.length}`);
  return { messages: [], bytes: fill(drafts).bytes, warnings };
}

export const fileTask: Task<undefined, FileJob, FileResult> = {
  module: import.meta.url,
  name: 'fileTask',
  start: () => work,
};
