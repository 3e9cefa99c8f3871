import { DRAFT_FORMAT_NAMES, draftFormatOf } from '../formats/draft-formats.js';
import type { Marks } from '../formats/draft-marks.js';
import { UsageError } from '../platform/errors.js';
import { type Input, inputName, type ReadOptions } from '../platform/files/input.js';
import { counted, formatCount } from '../platform/report-numbers.js';
import type { Draft } from '../text/message/message.js';
import type { Translator } from './translator.js';

export interface PretranslateOptions extends ReadOptions {
  /** Such as `po`, `html` or `markdown`. Told by the input's name when absent. */
  format?: string;
}

/** Only a bilingual file has a place for marks. */
function describeFilled(entries: Marks[], isBilingual: boolean): string {
  if (entries.length === 0) return isBilingual ? 'has nothing left to translate' : 'has no text to translate';
  const stored = entries.filter(({ origin }) => origin === 'memory').length;
  const flagged = entries.filter(({ warnings }) => warnings.length > 0).length;
  return (
    `translated ${counted(entries.length, 'segment')}${isBilingual ? ', marked for review' : ''}: ${formatCount(stored)} stored, ` +
    `${formatCount(entries.length - stored)} drafted, ${formatCount(flagged)} flagged`
  );
}

/** A document with its text translated, or a PO or XLIFF file with its empty entries filled and marked for review. */
export async function pretranslate(
  input: Input,
  translator: Pick<Translator, 'languages' | 'translateAll'>,
  options: PretranslateOptions = {},
): Promise<Uint8Array> {
  const name = inputName(input);
  const format = draftFormatOf(input, options.format);
  if (!format) {
    const fault =
      options.format === undefined ? 'its name shows no document format' : `unknown format "${options.format}"`;
    throw new UsageError(`${name}: ${fault}; set format to one of ${DRAFT_FORMAT_NAMES.join(', ')}`);
  }
  const { source: from, target: to } = translator.languages;
  const { messages, fill } = await format.open(input, { ...options, from, to });

  const keys = messages.map((message) => JSON.stringify(message));
  const distinct = [...new Map(keys.map((key, at) => [key, messages[at]]))];
  const drafts = new Map<string, Draft>();
  for await (const [best] of translator.translateAll(distinct.map(([, message]) => message))) {
    drafts.set(distinct[drafts.size][0], best);
    options.reporter?.progress('Translating', drafts.size, distinct.length);
  }
  const { bytes, entries } = fill(keys.map((key) => drafts.get(key) as Draft));
  options.reporter?.info(`${name}: ${describeFilled(entries, format.readStrings !== undefined)}`);
  return bytes;
}
