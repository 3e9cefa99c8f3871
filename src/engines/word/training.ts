/** Trains the word engine. */

import { alignHierarchically } from '../../statistical/translation-model/trees/hierarchical-alignment.js';
import { sourcePositions } from '../../statistical/translation-model/trees/trees.js';
import { saveWordTable } from '../../statistical/translation-model/trees/word-table.js';
import type { Trainer } from '../words/word-engine.js';

export const trainer: Trainer = {
  async train({ bitext, vocabularies, writer, pool, reporter }) {
    const { trees, mostCorrelated } = await alignHierarchically(bitext, vocabularies, pool, reporter);
    saveWordTable(writer, mostCorrelated, vocabularies);
    return { settings: {}, links: sourcePositions(trees, bitext.target.offsets) };
  },
};
