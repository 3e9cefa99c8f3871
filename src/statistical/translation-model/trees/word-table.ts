/** The file that gives each source word the one that correlates with it best. */

import { sharedInt32 } from '../../../platform/collections/shared.js';
import type { Vocabularies } from '../../../platform/collections/vocabulary.js';
import { FIRST_WORD } from '../../../platform/collections/vocabulary.js';
import type { ModelReader } from '../../../platform/store/model-reader.js';
import type { ModelWriter } from '../../../platform/store/model-writer.js';
import { type WordColumn, word } from '../../../platform/store/table.js';
import { ORDINARY, tokenKinds } from '../../../text/token-kinds.js';

const FILE = 'word-table';

const layout = ([source, target]: Vocabularies): Record<'source' | 'target', WordColumn> => ({
  source: word(source),
  target: word(target),
});

/** Saves the table without numbers and placeholders, which are only ever copied from the input. */
export function saveWordTable(writer: ModelWriter, mostCorrelated: Int32Array, vocabularies: Vocabularies): void {
  const [sourceKinds, targetKinds] = vocabularies.map(tokenKinds);
  const source = [...mostCorrelated.keys()].filter((id) => {
    const translation = mostCorrelated[id];
    return (
      Math.min(id, translation) >= FIRST_WORD && sourceKinds[id] === ORDINARY && targetKinds[translation] === ORDINARY
    );
  });
  writer.table(FILE, layout(vocabularies), { source, target: source.map((id) => mostCorrelated[id]) });
}

/** Each source word's translation, or `UNKNOWN` if it is copied. */
export function loadWordTable(reader: ModelReader): Int32Array {
  const vocabularies: Vocabularies = [reader.vocabulary('source'), reader.vocabulary('target')];
  const { source, target } = reader.table(FILE, layout(vocabularies));
  const translations = sharedInt32(vocabularies[0].size);
  for (const [row, id] of source.entries()) translations[id] = target[row];
  return translations;
}
