/** The formats whose files are translated as a whole. They are told apart by the files' names. */
import { type Input, inputName, type ReadOptions } from '../platform/files/input.js';
import type { DocumentString, DraftDocument, DraftOptions } from './draft-document.js';

export interface DraftFormat {
  /** What `--format` calls it. */
  name: string;
  names: RegExp;
  open(input: Input, options: DraftOptions): Promise<DraftDocument>;
  /** For a format that keeps each source beside its translation. */
  readStrings?(input: Input, options: ReadOptions): Promise<DocumentString[]>;
}

const DRAFT_FORMATS: DraftFormat[] = [
  {
    name: 'po',
    names: /\.pot?(\.gz)?$/i,
    open: async (input, options) => (await import('./po/draft.js')).openPoDraft(input, options),
    readStrings: async (input, options) => (await import('./po/strings.js')).readPoStrings(input, options),
  },
  {
    name: 'xliff',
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
    name: 'json',
    names: /\.jsonc?(\.gz)?$/i,
    open: async (input, options) => (await import('./json/draft.js')).openJsonDraft(input, options),
  },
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
