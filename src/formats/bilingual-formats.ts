/** The bilingual formats, and which of them a file is in. */
import { DataError } from '../platform/errors.js';
import { inputOf, peekStart } from '../platform/files/bytes.js';
import { openText } from '../platform/files/encoding.js';
import { type Input, inputName } from '../platform/files/input.js';
import type { DraftFormat } from './draft-document.js';
import { hasForeignName } from './foreign.js';
import type { FormatOptions, Pair } from './pair.js';
import { looksLikePipePairs, readPipePairs } from './pipe/pairs.js';
import { readTablePairs } from './table/pairs.js';

type PairReader = (input: Input, options: FormatOptions) => AsyncGenerator<Pair[]>;

interface Format {
  /** Tested against the file name without `.gz`. */
  names?: RegExp;
  /** Tested, for a name that no format claims, against the first lines that are not blank. */
  recognizes?(lines: string[]): boolean;
  /** Most files of that ending are no corpus, so one in a folder is passed over. */
  isOnlyByName?: boolean;
  load(): Promise<PairReader>;
}

const XML_PROLOG = /<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^[>]*(?:\[.*?\]\s*)?>|\s+/gsy;
const FOREIGN_NAMES = /\.(html?|jsonl)$/i;
const ONE_LANGUAGE_NAMES = /\.(arb|ya?ml|strings|properties|docx)$/i;
const FOREIGN_START = /^\s*<(\?xml|!doctype|html)/i;
const SAMPLE_LINES = 1000;

function hasRoot(root: RegExp): (lines: string[]) => boolean {
  return (lines: string[]): boolean => root.test(lines.join('\n').replace(XML_PROLOG, ''));
}

const FORMATS: Format[] = [
  {
    names: /\.tmx$/i,
    recognizes: hasRoot(/^<(\w+:)?tmx[\s>]/),
    load: async () => (await import('./tmx/pairs.js')).readTmxPairs,
  },
  {
    names: /\.(xlf|\w*xliff)$/i,
    recognizes: hasRoot(/^<(\w+:)?xliff[\s>]/),
    load: async () => (await import('./xliff/pairs.js')).readXliffPairs,
  },
  {
    names: /\.pot?$/i,
    recognizes: (lines) => /^\s*msg(id|ctxt)\s*"/.test(lines.find((line) => !/^\s*#/.test(line)) ?? ''),
    load: async () => (await import('./po/pairs.js')).readPoPairs,
  },
  {
    names: /\.tbx$/i,
    recognizes: hasRoot(/^<(\w+:)?(tbx|martif)[\s>]/),
    load: async () => (await import('./tbx/pairs.js')).readTbxPairs,
  },
  {
    names: /\.json$/i,
    isOnlyByName: true,
    recognizes: (lines) => /^\s*\[\s*\{\s*"source"/.test(lines.join('')),
    load: async () => (await import('./json/pairs.js')).readJsonPairs,
  },
  {
    names: /\.xcstrings$/i,
    load: async () => {
      const [{ readLocalePairs }, { draftFormatOf }] = await Promise.all([
        import('./locales/pairs.js'),
        import('./draft-formats.js'),
      ]);
      return (input, options) => readLocalePairs(draftFormatOf(input) as DraftFormat, input, input, options);
    },
  },
  { names: /\.g?mo$/i, load: async () => (await import('./mo/pairs.js')).readMoPairs },
  { recognizes: looksLikePipePairs, load: async () => readPipePairs },
  {
    names: /\.(csv|tsv|tab|xlsx)$/i,
    recognizes: (lines) => !FOREIGN_START.test(lines[0] ?? ''),
    load: async () => readTablePairs,
  },
];

const withoutGzip = (name: string): string => name.replace(/\.gz$/i, '');
const formatNamed = (name: string): Format | undefined => FORMATS.find(({ names }) => names?.test(withoutGzip(name)));

export function hasBilingualName(name: string): boolean {
  const format = formatNamed(name);
  return format !== undefined && !format.isOnlyByName;
}

/** Refuses what is known by its name to be no corpus, so that markup does not pass for a table. */
export function checkFormatName(name: string): void {
  if (ONE_LANGUAGE_NAMES.test(name))
    throw new DataError(
      `${name}: has one language only; give the source's file as --source, and its translation as --target`,
    );
  if (FOREIGN_NAMES.test(withoutGzip(name)) || hasForeignName(name)) throw unsupportedError(name);
}

function opensWithPipePairs(start: Buffer): boolean {
  const lines = start.toString('utf8', 0, start.lastIndexOf('\n') + 1).split(/[\r\n]+/);
  return looksLikePipePairs(lines.filter((line) => line.trim() !== ''));
}

/** Streams the pairs of a file in the format that its name shows, or else its content. */
export async function* readBilingualFile(input: Input, options: FormatOptions): AsyncGenerator<Pair[]> {
  const name = inputName(input);
  const named = formatNamed(name);
  if (named) return yield* (await named.load())(input, options);
  const { start, whole, close } = await peekStart(input, options.live ? opensWithPipePairs : undefined);
  try {
    const lines = await firstLines(inputOf(name, start), options.encoding);
    const format = FORMATS.find(({ recognizes }) => recognizes?.(lines));
    if (!format) throw unsupportedError(name);
    yield* (await format.load())(whole, options);
  } finally {
    await close();
  }
}

/** Decoded only well enough to show the syntax; the format's reader reports on the encoding. */
async function firstLines(start: Input, encoding: string | undefined): Promise<string[]> {
  let text = '';
  for await (const chunk of (await openText(start, { encoding })).chunks) text += chunk.toString();
  const lines = text.replace(/^\ufeff/, '').split(/[\r\n]+/);
  return lines.filter((line) => line.trim() !== '').slice(0, SAMPLE_LINES);
}

function unsupportedError(name: string): DataError {
  return new DataError(`${name}: this format is not supported; export the pairs as TMX, XLIFF, PO, CSV, TSV or XLSX`);
}
