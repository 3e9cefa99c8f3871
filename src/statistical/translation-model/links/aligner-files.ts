/** The files of a word aligner. Translation models hold them too. */

import { z } from 'zod';
import { sharedInt32 } from '../../../platform/collections/shared.js';
import type { Vocabularies } from '../../../platform/collections/vocabulary.js';
import { FIRST_WORD, Vocabulary } from '../../../platform/collections/vocabulary.js';
import { DataError } from '../../../platform/errors.js';
import type { ModelReader } from '../../../platform/store/model-reader.js';
import type { ModelWriter } from '../../../platform/store/model-writer.js';
import { jumpTable, MAX_JUMP, NO_JUMP } from '../hmm.js';
import { DIRECTIONS } from '../lexicon.js';
import { loadLexicon, saveLexicon, saveNullWords } from '../lexicon-files.js';
import type { WordAligner } from './word-aligner.js';

const FILE = 'aligner';
const PREFIX = 'aligner-';
const PARTS_FORMAT = 3;

/** The oldest model format whose readers use `aligner` correctly. */
export const formatOf = ({ knowsParts }: WordAligner): 1 | 3 => (knowsParts ? PARTS_FORMAT : 1);

const sideSchema = z
  .object({
    jumps: z.array(z.number().positive()).length(2 * MAX_JUMP + 1),
    stems: z.array(z.string()),
    counts: z.array(z.int().nonnegative()),
  })
  .refine(({ stems, counts }) => stems.length === counts.length, 'expected a count for each stem');

export function saveWordAligner(writer: ModelWriter, { stems, model, counts }: WordAligner): void {
  const [source, target] = DIRECTIONS.map((side) => ({
    jumps: [...model.jumps[side].subarray(NO_JUMP - MAX_JUMP, NO_JUMP + MAX_JUMP + 1)],
    stems: stems[side].words,
    counts: [...counts[side].subarray(FIRST_WORD)],
  }));
  writer.document(FILE, { source, target });
  saveLexicon(writer, model.lexicon, stems, PREFIX);
  for (const side of DIRECTIONS) saveNullWords(writer, model.lexicon, stems, side, PREFIX);
}

export function loadWordAligner(reader: ModelReader): WordAligner {
  if (!reader.has(FILE)) {
    throw new DataError(
      `${reader.folder}: this model has no aligner; make one with smt align --save, or train an ibm or phrase model`,
    );
  }
  const { source, target } = reader.document(FILE, z.object({ source: sideSchema, target: sideSchema }));
  const stems: Vocabularies = [new Vocabulary(source.stems), new Vocabulary(target.stems)];
  const [sourceCounts, targetCounts] = [source, target].map(({ counts }) => {
    const shared = sharedInt32(FIRST_WORD + counts.length);
    shared.set(counts, FIRST_WORD);
    return shared;
  });
  return {
    stems,
    model: { lexicon: loadLexicon(reader, stems, PREFIX), jumps: [jumpTable(source.jumps), jumpTable(target.jumps)] },
    counts: [sourceCounts, targetCounts],
    knowsParts: reader.manifest.formatVersion >= PARTS_FORMAT,
  };
}
