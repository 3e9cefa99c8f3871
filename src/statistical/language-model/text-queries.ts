/** Perplexity and bag translation, by a saved language model or an ARPA file. */

import type { Vocabulary } from '../../platform/collections/vocabulary.js';
import { DataError } from '../../platform/errors.js';
import type { ReadOptions } from '../../platform/files/input.js';
import { isFile } from '../../platform/files/is-file.js';
import { ModelReader } from '../../platform/store/model-reader.js';
import { createDetokenizer } from '../../text/detokenizer.js';
import { isPunctuation } from '../../text/message/placeholders.js';
import { tokenizerFor, wordOf } from '../../text/tokenizer.js';
import { readArpa } from './arpa/reader.js';
import type { SpelledModel } from './arpa/words.js';
import { bestOrder, EXACT_BAG_SIZE, MAX_BAG_SIZE } from './bag.js';
import { LanguageModel } from './language-model.js';
import { measurePerplexity, type PerplexityReport } from './perplexity.js';
import { openSpelledModel, splitAtSpaces } from './spelled-model.js';

/** How text becomes a model's words, and tokens become text again. */
interface TextRules {
  split(line: string): string[];
  wordOf(token: string): string;
  join(tokens: string[]): string;
}

function textRules(language: string | undefined): TextRules {
  if (language === undefined)
    return { split: splitAtSpaces, wordOf: (token) => token, join: (tokens) => tokens.join(' ') };
  return { split: tokenizerFor(language).split, wordOf, join: createDetokenizer(language) };
}

export interface RecoveryReport {
  /** The number of sentences short enough to try. */
  sentences: number;
  tooLong: number;
  recovered: number;
  /** From 0 to 1. */
  share: number;
}

/** The longest sentence tried, as in Brown et al. 1990. Punctuation does not count, but is scrambled too. */
const MAX_RECOVERY_WORDS = 10;

/** A saved language model that is queried with plain text. */
export class TextLanguageModel {
  private readonly model: LanguageModel;
  private readonly vocabulary: Vocabulary;
  private readonly text: TextRules;

  constructor({ table, vocabulary, language }: SpelledModel) {
    this.model = LanguageModel.fromTable(table, vocabulary.size);
    this.vocabulary = vocabulary;
    this.text = textRules(language);
  }

  /** Blank lines are passed over. */
  perplexity(lines: string[]): PerplexityReport {
    const sentences = lines.map((line) => this.ids(this.text.split(line))).filter(({ length }) => length > 0);
    if (sentences.length === 0) throw new DataError('no words to measure');
    return measurePerplexity(this.model, sentences);
  }

  /** The words of `line` in their likeliest order, each spelled as it was given. */
  unscramble(line: string): string {
    const tokens = this.text.split(line);
    if (tokens.length > MAX_BAG_SIZE) {
      throw new DataError(`a bag of ${tokens.length} tokens is too large; the limit is ${MAX_BAG_SIZE}`);
    }
    return this.text.join(this.reorder(tokens));
  }

  /** Scrambles each short sentence and counts those that come back in their own order. */
  recovery(lines: string[]): RecoveryReport {
    const all = lines.map((line) => this.text.split(line).map(this.text.wordOf)).filter(({ length }) => length > 0);
    const short = all.filter(
      (words) =>
        words.length <= EXACT_BAG_SIZE && words.filter((word) => !isPunctuation(word)).length <= MAX_RECOVERY_WORDS,
    );
    // Sorted first, or unknown words, which all score alike, would keep their right order for free.
    const recovered = short.filter((words) =>
      this.reorder(words.toSorted()).every((word, at) => word === words[at]),
    ).length;
    return {
      sentences: short.length,
      tooLong: all.length - short.length,
      recovered,
      share: recovered / (short.length || 1),
    };
  }

  private reorder(tokens: string[]): string[] {
    return bestOrder(this.model, this.ids(tokens)).map((position) => tokens[position]);
  }

  private ids(tokens: string[]): number[] {
    return tokens.map((token) => this.vocabulary.id(this.text.wordOf(token)));
  }
}

/** `path` is an ARPA file, or the folder of a language model or a translation model. */
export async function loadLanguageModel(
  path: string,
  { reporter }: Pick<ReadOptions, 'reporter'> = {},
): Promise<TextLanguageModel> {
  return new TextLanguageModel(
    isFile(path) ? await readArpa(path, { reporter }) : openSpelledModel(ModelReader.open(path)),
  );
}
