import type { FilledDocument } from '../formats/draft-document.js';
import { DRAFT_FORMAT_NAMES, draftFormatOf } from '../formats/draft-formats.js';
import { replacing } from '../formats/draft-marks.js';
import { UsageError } from '../platform/errors.js';
import { type Input, inputName, type ReadOptions } from '../platform/files/input.js';
import { counted, formatCount } from '../platform/report-numbers.js';
import type { Reporter } from '../platform/reporter.js';
import type { Draft, Message } from '../text/message/message.js';
import type { Translator } from './translator.js';

export interface PretranslateOptions extends ReadOptions {
  /** Such as `po`, `html` or `markdown`. Told by the input's name when absent. */
  format?: string;
  /** From 0 to 1. An entry with a lower confidence stays empty, or keeps its source text in a document. */
  minConfidence?: number;
  /** Also draft the fuzzy entries of a PO file and the unfinished ones of XLIFF. The old text is kept in a comment. */
  redraft?: boolean;
  /** For a locale file: the target language's own file. The result is that file, with the keys that it lacked. */
  existing?: Input;
}

/** Only a bilingual file has a place for marks. */
function describeFilled({ entries, weakCount }: FilledDocument, isBilingual: boolean, isAddedTo: boolean): string {
  if (entries.length + weakCount === 0)
    return isBilingual || isAddedTo ? 'has nothing left to translate' : 'has no text to translate';
  const stored = entries.filter(({ origin }) => origin === 'memory').length;
  const flagged = entries.filter(({ warnings }) => warnings.length > 0).length;
  const left = `; left ${formatCount(weakCount)} ${isBilingual ? 'empty' : 'untranslated'} for low confidence`;
  return (
    `translated ${counted(entries.length, 'segment')}${isBilingual ? ', marked for review' : ''}: ${formatCount(stored)} stored, ` +
    `${formatCount(entries.length - stored)} drafted, ${formatCount(flagged)} flagged${weakCount > 0 ? left : ''}`
  );
}

/** The best draft of each message. Equal messages are translated once. */
export async function draftAll(
  messages: Message[],
  translator: Pick<Translator, 'translateAll'>,
  reporter?: Reporter,
): Promise<Draft[]> {
  const keys = messages.map((message) => JSON.stringify(message));
  const distinct = [...new Map(keys.map((key, at) => [key, messages[at]]))];
  const drafts = new Map<string, Draft>();
  for await (const [{ text, origin, warnings, confidence }] of translator.translateAll(
    distinct.map(([, message]) => message),
  )) {
    drafts.set(distinct[drafts.size][0], { text, origin, warnings, confidence });
    reporter?.progress('Translating', drafts.size, distinct.length);
  }
  return keys.map((key) => drafts.get(key) as Draft);
}

/** A document with its text translated, or a PO or XLIFF file with its empty entries filled and marked for review. */
export async function pretranslate(
  input: Input,
  translator: Pick<Translator, 'languages' | 'translateAll'>,
  options: PretranslateOptions = {},
): Promise<Uint8Array> {
  const { minConfidence = 0 } = options;
  if (typeof minConfidence !== 'number' || !(minConfidence >= 0 && minConfidence <= 1)) {
    throw new UsageError('minConfidence: must be a number from 0 to 1');
  }
  const name = inputName(input);
  const format = draftFormatOf(input, options.format);
  if (!format) {
    const fault =
      options.format === undefined ? 'its name shows no document format' : `unknown format "${options.format}"`;
    throw new UsageError(`${name}: ${fault}; set format to one of ${DRAFT_FORMAT_NAMES.join(', ')}`);
  }
  const { source: from, target: to } = translator.languages;
  const { messages, details, fill } = await format.open(input, {
    ...options,
    from,
    to,
    entries: options.redraft ? 'unfinished' : 'empty',
  });
  const drafts = await draftAll(messages, translator, options.reporter);
  const filled = fill(
    drafts.map((draft, at) => (details ? replacing(draft, details[at]) : draft)),
    minConfidence,
  );
  options.reporter?.info(
    `${name}: ${describeFilled(filled, format.kind === 'bilingual', options.existing !== undefined)}`,
  );
  return filled.bytes;
}
