/** A whole PO file in memory, and what its entries ask of a translator. */

import { inputOf, readBytes } from '../../platform/files/bytes.js';
import { type Input, inputName, notingEncodings, type ReadOptions } from '../../platform/files/input.js';
import { readLines } from '../../platform/files/lines.js';
import { fitsFormat, formatsOf } from '../../text/message/formats.js';
import type { Message } from '../../text/message/message.js';
import { isMarkLine, type Marks, readMarks } from '../draft-marks.js';
import { isPoHeader, type PoEntry, PoParser } from './entries.js';
import { type PoHeader, pluralRuleOf, poEncoding, readPoHeader } from './header.js';

export interface Catalog {
  file: string;
  bytes: Buffer;
  /** The one that it was read in. */
  encoding: string;
  lines: string[];
  entries: PoEntry[];
  headerEntry: PoEntry | undefined;
  header: PoHeader;
}

/** Begins each comment that holds one of a draft's marks. */
export const MARK_PREFIX = '# smt ';

/** `isHeaderEnough` leaves out the other entries. */
export async function readCatalog(input: Input, options: ReadOptions, isHeaderEnough = false): Promise<Catalog> {
  const file = inputName(input);
  const chunks: Buffer[] = [];
  for await (const chunk of readBytes(input)) chunks.push(chunk);
  const bytes = Buffer.concat(chunks);
  const encodings = new Map<string, string>();
  const lines = await readLines(inputOf(file, bytes), {
    reporter: notingEncodings(options.reporter, encodings),
    encoding: poEncoding(file, bytes, options),
  });
  const parser = new PoParser(file);
  const second = isHeaderEnough ? lines.flatMap((line, at) => (/^msg(?:id|ctxt) /.test(line) ? at : []))[1] : undefined;
  const entries = parser.push(lines.slice(0, second)).concat(parser.finish());
  const headerEntry = entries.find(isPoHeader);
  const encoding = encodings.get(file) ?? 'utf-8';
  return {
    file,
    bytes,
    encoding,
    lines,
    entries,
    headerEntry,
    header: readPoHeader(file, headerEntry),
  };
}

export function markComments({ comments }: PoEntry): PoEntry['comments'] {
  return comments.filter(({ text }) => text.startsWith(MARK_PREFIX) && isMarkLine(text.slice(MARK_PREFIX.length)));
}

/** Whether `text` has the format codes for this form of the entry. Every form is checked against the plural. */
export function fitsEntry(entry: PoEntry, header: PoHeader, form: number, text: string): boolean {
  const { id, plural, flags, translations } = entry;
  const mayOmit = plural !== undefined && pluralRuleOf(header, translations.length).isRare[form];
  return formatsOf(flags).every((format) => fitsFormat(format, (plural ?? id).text, text, mayOmit));
}

/** How po4a marks the code blocks of Markdown, AsciiDoc, POD, Texinfo and DocBook. */
const CODE_BLOCK =
  /^type: (?:Fenced code block|Code fence info|delimited block [-.]|verbatim|(?:small)?example$|.*<(?:programlisting|screen|pre)>$)/;

export const formatOf = ({ flags }: PoEntry): string | undefined =>
  formatsOf(flags)[0] ?? (flags.some((flag) => /^no-.+-format$/.test(flag)) ? 'none' : undefined);

/** One for each `msgstr` that the entry should have. */
export function messagesOf(entry: PoEntry, header: PoHeader): Message[] {
  const { id, plural, context, notes, translations } = entry;
  const syntaxes = notes.some((note) => CODE_BLOCK.test(note)) ? 'code' : 'catalog';
  const format = formatOf(entry);
  const message: Message = { text: id.text, context: context?.text, format, syntaxes, keepsLayout: true };
  // Weblate's flag.
  const [limit] = entry.flags.flatMap((flag) => /^max-length:(\d+)$/.exec(flag)?.[1] ?? []);
  if (limit !== undefined) message.maxLength = Number(limit);
  if (!plural) return [message];
  const { count, singular, isRare } = pluralRuleOf(header, translations.length);
  // Russian's form for 1 is also that for 21, so "a day" will not do for it.
  const usesSingular = count > 1 && fitsEntry(entry, header, singular, id.text);
  return Array.from({ length: count }, (_, form) => ({
    ...message,
    text: usesSingular && form === singular ? id.text : plural.text,
    plural: { singular: id.text, plural: plural.text, form, forms: count },
    ...(!isRare[form] && { needsNumber: true }),
  }));
}

export const marksOf = (entry: PoEntry): Partial<Marks> =>
  readMarks(markComments(entry).map(({ text }) => text.slice(MARK_PREFIX.length)));

/** As gettext joins a context to its text. */
export const keyOf = ({ context, id }: PoEntry): string => (context ? `${context.text}\x04${id.text}` : id.text);

export const isBlank = ({ translations }: PoEntry): boolean => translations.every(({ text }) => text === '');
