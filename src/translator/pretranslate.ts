import { UsageError } from '../errors.js';
import { type Input, inputName, type ReadOptions } from '../files/input.js';
import { draftFormatOf } from '../formats/draft-formats.js';
import type { Marks } from '../formats/draft-marks.js';
import type { Draft } from '../text/message.js';
import { counted, formatCount } from '../text/report-numbers.js';
import type { Translator } from './translator.js';

export const canPretranslate = (input: Input): boolean => draftFormatOf(input) !== undefined;

function describeFilled(entries: Marks[]): string {
  const stored = entries.filter(({ origin }) => origin === 'memory').length;
  const flagged = entries.filter(({ warnings }) => warnings.length > 0).length;
  return (
    `translated ${counted(entries.length, 'segment')}, marked for review: ${formatCount(stored)} stored, ` +
    `${formatCount(entries.length - stored)} drafted, ${formatCount(flagged)} flagged`
  );
}

/** A PO or XLIFF file, told apart by its name, with its empty entries translated and marked for review. */
export async function pretranslate(
  input: Input,
  translator: Translator,
  options: ReadOptions = {},
): Promise<Uint8Array> {
  const name = inputName(input);
  const format = draftFormatOf(input);
  if (!format) throw new UsageError(`${name}: only PO and XLIFF files, named .po or .xlf, can be pre-translated`);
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
  options.reporter?.info(
    `${name}: ${messages.length === 0 ? 'has nothing left to translate' : describeFilled(entries)}`,
  );
  return bytes;
}
