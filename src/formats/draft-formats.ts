/** The formats whose files are translated as a whole. They are told apart by their names. */
import { type Input, inputName, type ReadOptions } from '../files/input.js';
import type { DocumentString, DraftDocument, DraftOptions } from './draft-document.js';

export interface DraftFormat {
  names: RegExp;
  open(input: Input, options: DraftOptions): Promise<DraftDocument>;
  /** For a format that keeps each source beside its translation. */
  readStrings?(input: Input, options: ReadOptions): Promise<DocumentString[]>;
}

const DRAFT_FORMATS: DraftFormat[] = [
  {
    names: /\.pot?(\.gz)?$/i,
    open: async (input, options) => (await import('./po/draft.js')).openPoDraft(input, options),
    readStrings: async (input, options) => (await import('./po/strings.js')).readPoStrings(input, options),
  },
  {
    names: /\.(xlf|\w*xliff)(\.gz)?$/i,
    open: async (input, options) => (await import('./xliff/draft.js')).openXliffDraft(input, options),
    readStrings: async (input, options) => (await import('./xliff/strings.js')).readXliffStrings(input, options),
  },
];

export const draftFormatOf = (input: Input): DraftFormat | undefined =>
  DRAFT_FORMATS.find(({ names }) => names.test(inputName(input)));
