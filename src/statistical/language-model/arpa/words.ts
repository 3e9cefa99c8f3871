/** How words are spelled in an ARPA file, where white space separates them and a few spellings are reserved. */
import {
  FIRST_WORD,
  SENTENCE_END,
  SENTENCE_START,
  UNKNOWN,
  type Vocabulary,
} from '../../../platform/collections/vocabulary.js';
import type { NgramTable } from '../language-model.js';

/** A language model with what it takes to turn text into its words. */
export interface SpelledModel {
  table: NgramTable;
  vocabulary: Vocabulary;
  /** The language whose tokenizer made the words, in lower case. Absent if they are tokens as given. */
  language?: string;
}

export const RESERVED_IDS: ReadonlyMap<string, number> = new Map([
  ['<unk>', UNKNOWN],
  ['<UNK>', UNKNOWN],
  ['<s>', SENTENCE_START],
  ['</s>', SENTENCE_END],
]);
const RESERVED_SPELLINGS = ['<unk>', '<s>', '</s>'];
/** Such a word gains a backslash in the file and loses it again, so no two words ever meet. */
const LOOKS_RESERVED = /^\\*<(?:unk|UNK|\/?s)>$/;
/** The tokenizer turns it into a plain space, so it is free to stand for one. */
const NO_BREAK_SPACE = '\u00a0';

export function arpaSpelling(vocabulary: Vocabulary, id: number): string {
  if (id < FIRST_WORD) return RESERVED_SPELLINGS[id];
  const word = vocabulary.word(id);
  return LOOKS_RESERVED.test(word) ? `\\${word}` : word.replaceAll(' ', NO_BREAK_SPACE);
}

/** The word that `spelling`, which is not a reserved one, stands for. */
export function wordOfSpelling(spelling: string, language: string | undefined): string {
  if (LOOKS_RESERVED.test(spelling)) return spelling.slice(1);
  return language === undefined ? spelling : spelling.replaceAll(NO_BREAK_SPACE, ' ');
}

/** The format has no place for the tokenizer, but allows comments before the data. */
export const languageComment = (language: string): string => `# smt: lower-case tokens of language ${language}`;

/** Lenient about spacing: missing the comment would silently change how text is cut into tokens. */
export const languageOfComment = (line: string): string | undefined =>
  line.replace(/\s+/g, ' ').split(languageComment(''))[1]?.split(' ')[0];
