// Saves and loads an n-gram table.

import type { ModelReader } from '../../platform/store/model-reader.js';
import type { ModelWriter } from '../../platform/store/model-writer.js';
import { type DecimalColumn, decimal, type IntegerColumn, integer } from '../../platform/store/table.js';
import { LanguageModel, type NgramTable } from './language-model.js';
import { ROOT } from './ngram-counts.js';

const FILE = 'language-model';
/** The decimals kept of each logarithm, which leaves a probability within 0.012%. */
export const DECIMALS = 4;

type NgramLayout = Record<'context' | 'word', IntegerColumn> &
  Record<`log10${'Probability' | 'Backoff'}`, DecimalColumn>;

const layout = (vocabularySize: number): NgramLayout => ({
  context: integer(),
  word: integer(vocabularySize),
  log10Probability: decimal(DECIMALS),
  log10Backoff: decimal(DECIMALS),
});

export function saveLanguageModel(
  writer: ModelWriter,
  table: NgramTable,
  vocabularySize: number,
  file: string = FILE,
): void {
  writer.table(file, layout(vocabularySize), table);
}

export function readNgramTable(reader: ModelReader, vocabularySize: number, file: string = FILE): NgramTable {
  const table = reader.table(file, layout(vocabularySize));
  const { context, word } = table;
  for (let row = 0; row < Math.max(word.length, vocabularySize); row++) {
    const sound =
      row < vocabularySize ? context[row] === ROOT && word[row] === row : context[row] !== ROOT && context[row] <= row;
    if (!sound) throw reader.invalid(file, `n-gram ${row + 1} is out of order`);
  }
  return table;
}

export function readLanguageModel(
  reader: ModelReader,
  file: string = FILE,
  vocabularySize: number = reader.vocabulary('target').size,
): LanguageModel {
  return LanguageModel.fromTable(readNgramTable(reader, vocabularySize, file), vocabularySize);
}
