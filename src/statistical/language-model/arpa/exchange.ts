/** Turns an ARPA file into a model folder, and back. */

import type { Input, ReadOptions } from '../../../platform/files/input.js';
import { writeOutputFiles } from '../../../platform/files/output-file.js';
import type { Manifest } from '../../../platform/store/manifest.js';
import { ModelReader } from '../../../platform/store/model-reader.js';
import { saveModel } from '../../../platform/store/model-writer.js';
import { assertOutside } from '../../../platform/store/outside.js';
import { IMPORTED } from '../estimation.js';
import { openSpelledModel } from '../spelled-model.js';
import { saveLanguageModel } from '../table-files.js';
import { readArpa } from './reader.js';
import { arpaBlocks } from './writer.js';

/** The code for an undetermined language. */
const UNDETERMINED = 'und';

/** Saves an ARPA file as a model folder, which loads much faster. */
export async function importLanguageModel(options: ReadOptions & { arpa: Input; model: string }): Promise<Manifest> {
  return saveModel(options.model, async (writer) => {
    const { table, vocabulary, language, order } = await readArpa(options.arpa, options);
    writer.vocabulary('target', vocabulary);
    saveLanguageModel(writer, table, vocabulary.size);
    return {
      kind: 'language-model',
      languages: { target: language ?? UNDETERMINED },
      settings: { order, smoothing: IMPORTED, ...(language === undefined && { pretokenized: true }) },
      statistics: { targetVocabulary: vocabulary.words.length },
      weights: {},
    };
  });
}

/** The language model of a folder in ARPA format, as blocks of text. */
export function arpaBlocksOf(model: string): Iterable<string> {
  return arpaBlocks(openSpelledModel(ModelReader.open(model)));
}

/** Writes the language model of the folder `model` to the file `arpa`. */
export async function exportLanguageModel({ model, arpa }: { model: string; arpa: string }): Promise<void> {
  assertOutside(arpa, model, 'ARPA file');
  return writeOutputFiles([arpa], [], async ([file]) => {
    for (const block of arpaBlocksOf(model)) file.write(block);
  });
}
