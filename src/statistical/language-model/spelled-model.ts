/** Opens a saved language model together with its vocabulary. */

import { DataError } from '../../platform/errors.js';
import type { ModelReader } from '../../platform/store/model-reader.js';
import type { SpelledModel } from './arpa/words.js';
import { readNgramTable } from './table-files.js';

/** Splits at every ASCII white space character, as ARPA readers do. */
export const splitAtSpaces = (line: string): string[] => line.match(/[^ \t-\r]+/g) ?? [];

export function openSpelledModel(reader: ModelReader): SpelledModel {
  const { kind, settings, languages } = reader.manifest;
  if (kind === 'alignment')
    throw new DataError(`${reader.folder}: an aligner has no language model; make one with smt lm train`);
  if (kind === 'translation' && settings.order === undefined)
    throw new DataError(`${reader.folder}: its engine has no language model; make one with smt lm train`);
  const vocabulary = reader.vocabulary('target');
  const language = settings.pretokenized === true ? undefined : languages.target;
  return { table: readNgramTable(reader, vocabulary.size), vocabulary, language };
}
