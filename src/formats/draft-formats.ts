/** The formats whose files are translated as a whole. They are told apart by the files' names. */
import { DataError } from '../platform/errors.js';
import { type Input, inputName } from '../platform/files/input.js';
import type { DraftFormat } from './draft-document.js';
import { LOCALE_FORMATS } from './locales/formats.js';

const DRAFT_FORMATS: DraftFormat[] = [
  {
    name: 'po',
    kind: 'bilingual',
    names: /\.pot?(\.gz)?$/i,
    open: async (input, options) => (await import('./po/draft.js')).openPoDraft(input, options),
    readStrings: async (input, options) => (await import('./po/strings.js')).readPoStrings(input, options),
  },
  {
    name: 'xliff',
    kind: 'bilingual',
    names: /\.(xlf|\w*xliff)(\.gz)?$/i,
    open: async (input, options) => (await import('./xliff/draft.js')).openXliffDraft(input, options),
    readStrings: async (input, options) => (await import('./xliff/strings.js')).readXliffStrings(input, options),
  },
  {
    name: 'html',
    names: /\.x?html?(\.gz)?$/i,
    open: async (input, options) => (await import('./html/draft.js')).openHtmlDraft(input, options),
  },
  {
    name: 'markdown',
    names: /\.(md|markdown)(\.gz)?$/i,
    open: async (input, options) => (await import('./markdown/draft.js')).openMarkdownDraft(input, options),
  },
  {
    name: 'mdx',
    names: /\.mdx(\.gz)?$/i,
    open: async (input, options) => (await import('./markdown/draft.js')).openMarkdownDraft(input, options, true),
  },
  {
    name: 'docx',
    names: /\.(do[ct][xm]|doc)$/i,
    open: async (input, options) => (await import('./docx/draft.js')).openDocxDraft(input, options),
  },
  ...LOCALE_FORMATS,
  {
    name: 'srt',
    names: /\.srt(\.gz)?$/i,
    open: async (input, options) => (await import('./srt/draft.js')).openSrtDraft(input, options),
  },
  {
    name: 'vtt',
    names: /\.vtt(\.gz)?$/i,
    open: async (input, options) => (await import('./vtt/draft.js')).openVttDraft(input, options),
  },
];

export const DRAFT_FORMAT_NAMES: string[] = DRAFT_FORMATS.map(({ name }) => name);

/** The format called `asked`, or else the one that the input's name shows. */
export const draftFormatOf = (input: Input, asked?: string): DraftFormat | undefined =>
  DRAFT_FORMATS.find(({ name, names }) => (asked === undefined ? names.test(inputName(input)) : name === asked));

/** The format of a source file and its translation, if both are locale files. */
export function localeFormatOf(source: Input, target: Input): DraftFormat | undefined {
  const formats = [source, target].map((input) => draftFormatOf(input));
  if (formats.every((format) => format?.kind !== 'locale')) return undefined;
  if (formats[0] === formats[1]) return formats[0];
  throw new DataError(
    `${inputName(source)} and ${inputName(target)} are not named as files of one format, so their keys can't be matched`,
  );
}
