/** How words are spelled in an ARPA file, where white space separates them and a few spellings are reserved. */
import {
  FIRST_WORD,
  SENTENCE_END,
  SENTENCE_START,
  UNKNOWN,
  type Vocabulary,
} from '../../../platform/collections/vocabulary.js';
import type { NgramTable } from '../language-model.js';

/** A language model with the vocabulary and language that turn text into its word ids. */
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
/** Words that look reserved. They are escaped with a backslash in the file, so no two spellings collide. */
const LOOKS_RESERVED = /^\\*<(?:unk|UNK|\/?s)>$/;
/** Stands for a space inside a word. No token has one, since the tokenizer turns it into a plain space. */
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

/** The comment that records the tokenizer's language. The format has no field for it. */
export const languageComment = (language: string): string => `# smt: lower-case tokens of language ${language}`;

/** Parses `languageComment`, with any spacing: missing it would silently change how text is tokenized. */
export const languageOfComment = (line: string): string | undefined =>
  line.replace(/\s+/g, ' ').split(languageComment(''))[1]?.split(' ')[0];
