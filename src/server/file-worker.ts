/** The server's work on uploaded files. It has threads of its own, so a file that takes all their memory stops no model. */

import type { Languages } from '../corpus/training-corpus.js';
import type { MarkedText } from '../formats/draft-document.js';
import { DRAFT_FORMAT_NAMES, draftFormatOf } from '../formats/draft-formats.js';
import { TEXT_FORMAT } from '../formats/text/draft.js';
import { DataError } from '../platform/errors.js';
import { inputOf } from '../platform/files/bytes.js';
import type { Task } from '../platform/parallel/pool.js';
import { counted } from '../platform/report-numbers.js';
import { silentReporter } from '../platform/reporter.js';
import type { Message } from '../text/message/message.js';

export interface FileJob {
  name: string;
  bytes: Uint8Array;
  languages: Languages;
  encoding?: string;
  /** One for each message. Without them, the file is only read. */
  drafts?: MarkedText[];
}

export interface FileResult {
  messages: Message[];
  /** The file with the drafts in place. */
  bytes?: Uint8Array;
  warnings: string[];
}

async function work({ name, bytes, languages, encoding, drafts }: FileJob): Promise<FileResult> {
  const input = inputOf(name, bytes);
  // Packed files could grow past any limit.
  const format =
    bytes[0] === 0x1f ? undefined : (draftFormatOf(input) ?? (TEXT_FORMAT.names.test(name) ? TEXT_FORMAT : undefined));
  if (format === undefined)
    throw new DataError(
      `${name}: ${/\.pdf$/i.test(name) ? 'is a PDF file' : 'not a file that can be opened here'}; use an unpacked one of text, ${DRAFT_FORMAT_NAMES.join(', ')}`,
    );
  const warnings: string[] = [];
  const reporter = { ...silentReporter, warn: (text: string): void => void warnings.push(text) };
  const { messages, fill } = await format.open(input, {
    encoding,
    reporter,
    from: languages.source,
    to: languages.target,
  });
  if (drafts === undefined) return { messages, warnings };
  if (drafts.length !== messages.length)
    throw new DataError(`${name}: has ${counted(messages.length, 'segment')}, not ${drafts.length}`);
  return { messages: [], bytes: fill(drafts).bytes, warnings };
}

export const fileTask: Task<undefined, FileJob, FileResult> = {
  module: import.meta.url,
  name: 'fileTask',
  start: () => work,
};
