/** What the checks have learned, in the model folder. */

import { z } from 'zod';
import type { Languages } from '../../../corpus/training-corpus.js';
import type { Vocabularies } from '../../../platform/collections/vocabulary.js';
import type { ModelReader } from '../../../platform/store/model-reader.js';
import type { ModelWriter } from '../../../platform/store/model-writer.js';
import { type IntegerColumn, integer, type WordColumn, word } from '../../../platform/store/table.js';
import { type Units, unitsOf } from '../../../text/languages/units.js';
import type { Names } from '../../../text/names/learning.js';
import { NO_PLACE, TRANSLATED } from '../../../text/names/places.js';

export interface CheckTables {
  names: Names;
  units: Record<'source' | 'target', Units>;
}

/** A row for each source word id. */
const NAME_LAYOUT: Record<keyof Names['words'], IntegerColumn> = {
  habit: integer(TRANSLATED + 1),
  places: integer(1 << NO_PLACE),
};

const acronymLayout = ([source, target]: Vocabularies): Record<'word' | 'translation', WordColumn> => ({
  word: word(source),
  translation: word(target),
});

const unitsSchema = z.record(z.string(), z.object({ names: z.array(z.string()), symbols: z.array(z.string()) }));

export function saveCheckTables(
  writer: ModelWriter,
  names: Names,
  vocabularies: Vocabularies,
  languages: Languages,
): void {
  writer.table('names', NAME_LAYOUT, names.words);
  writer.table('acronyms', acronymLayout(vocabularies), names.acronyms);
  writer.document('measures', { source: unitsOf(languages.source), target: unitsOf(languages.target) });
}

/** Undefined for a model from before these files. */
export function loadCheckTables(reader: ModelReader): CheckTables | undefined {
  if (!reader.has('names')) return undefined;
  const vocabularies: Vocabularies = [reader.vocabulary('source'), reader.vocabulary('target')];
  const words = reader.table('names', NAME_LAYOUT);
  if (words.places.length !== vocabularies[0].size) throw reader.invalid('names', 'not a row for each word');
  return {
    names: { words, acronyms: reader.table('acronyms', acronymLayout(vocabularies)) },
    units: reader.document('measures', z.object({ source: unitsSchema, target: unitsSchema })),
  };
}
