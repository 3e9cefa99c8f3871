/** The baseline of Alshawi and Douglas 2002: each word is replaced by the one that correlates with it best. */
import { forceAmongListed } from '../../decoder/forced/sentences.js';
import { UNKNOWN } from '../../text/vocabulary.js';
import { alignHierarchically } from '../../translation-model/trees/hierarchical-alignment.js';
import { sourcePositions } from '../../translation-model/trees/trees.js';
import { createWordDecoder, loadWordTable, saveWordTable } from '../../translation-model/trees/word-table.js';
import { describeByPairings } from '../../translation-model/word-description.js';
import type { Engine } from '../engine.js';

export const wordEngine: Engine<Int32Array> = {
  formatVersion: 2,
  takes: [],
  weights: {},
  defaultBeam: 1,

  async train({ bitext, vocabularies, writer, pool, reporter }) {
    const { trees, mostCorrelated } = await alignHierarchically(bitext, vocabularies, pool, reporter);
    saveWordTable(writer, mostCorrelated, vocabularies);
    return { settings: {}, links: sourcePositions(trees, bitext.target.offsets) };
  },

  load: loadWordTable,
  createDecoder: createWordDecoder,
  createForcedDecoder: (translations) => forceAmongListed(createWordDecoder(translations), 1),

  describeWord(reader, side, word) {
    const pairings = Array.from(loadWordTable(reader), (translation, id) =>
      translation === UNKNOWN ? [] : [{ source: [id], target: [translation], count: 1 }],
    );
    return describeByPairings(reader, side, word, pairings.flat());
  },
};
