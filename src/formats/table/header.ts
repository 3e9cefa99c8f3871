// Recognizes a table's header row, and what each heading says about its column.

import { foldName, type LanguageNames, qualifiedTag } from '../../text/languages/names.js';

export type Side = 'source' | 'target';

/** What a cell would say about its column if its row were the header. */
export interface Heading {
  language?: string;
  side?: Side;
  /** A word such as `id` or `column1`, which heads a column without saying which side it is. */
  isLabel: boolean;
}

const SIDE_WORDS: Record<Side, RegExp> = {
  source: /^(source|src|original|origine|input|quelle|origen)$/,
  target: /^(target|tgt|trg|translation|translated|output|cible|traduction|ziel|destino)$/,
};
const FILLER_WORD = /^(texte?|sentences?|phrases?|segments?|words?|terms?|strings?|lang|language|langue)s?$/;
const LABEL = /^(id|(col|column|colonne|field|lang|language|sentence|text) ?\d)$/;
const MAX_HEADING_LENGTH = 48;

/** Codes that are common words too: `est,is` and `mon,my` are pairs, not Estonian, Icelandic, Mongolian and Burmese. */
const WORDLIKE_CODE = /^(\p{L}{3}|am|an|as|be|ce|he|hi|in|is|my|no|or|so|to)$/iu;

/** The headings of a row's columns, or nothing if the row is not a header. */
export function readHeader(cells: string[], names: LanguageNames): Heading[] | undefined {
  const headings = cells.map((cell) => readHeading(cell, names));
  const namesCorpusLanguage = headings.some(({ language }) => language && names.isCorpusLanguage(language));
  const evidence = headings.filter(
    ({ language }, column) => namesCorpusLanguage || !language || !WORDLIKE_CODE.test(cells[column].trim()),
  );
  return namesTwoThings(evidence) ? headings : undefined;
}

/** Reads headings such as `fr`, `English (US)`, `text_fr`, `Source text` and `Target (en-GB)`. */
function readHeading(cell: string, names: LanguageNames): Heading {
  const text = cell.trim();
  // Sentence punctuation marks a first pair, such as "French." with its translation.
  if (text.length > MAX_HEADING_LENGTH || /[.!?]$/.test(text)) return { isLabel: false };
  const words = foldName(text).split(' ');
  const isLabel = LABEL.test(words.join(' '));
  const side = (['source', 'target'] as const).find((key) => words.some((word) => SIDE_WORDS[key].test(word)));
  const rest = words.filter((word) => !FILLER_WORD.test(word) && !(side && SIDE_WORDS[side].test(word)));
  if (isLabel || rest.length === 0) return { side, isLabel };

  const language =
    names.identify(text) ??
    (rest.length < words.length ? names.identify(rest.join('-')) : undefined) ??
    identifyQualified(text, names);
  return language === undefined ? { isLabel } : { language, side, isLabel };
}

/** `Chinese (zh-TW)`, `Chinese (Traditional)` and `Portuguese (Brazil)` name a variety; `French (draft)` does not. */
function identifyQualified(text: string, names: LanguageNames): string | undefined {
  const [, name, qualifier] = /^([^(]+)\((.+)\)$/.exec(text) ?? [];
  const language = name && names.identify(name.trim());
  return language ? qualifiedTag(language, qualifier.trim()) : undefined;
}

/**
 * Whether headings name two different things, as a header does. A pair says one thing twice, even when it is
 * `Anglais,English` or `Traduction,Translation`.
 */
function namesTwoThings(headings: Heading[]): boolean {
  const meanings = new Set(headings.map(({ language, side }) => language ?? side));
  meanings.delete(undefined);
  const labels = headings.filter(({ isLabel }) => isLabel).length;
  return meanings.size + labels >= 2;
}
