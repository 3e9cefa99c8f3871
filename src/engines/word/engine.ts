/** The baseline of Alshawi and Douglas 2002: each word is replaced by the one that correlates with it best. */

import { UNKNOWN } from '../../platform/collections/vocabulary.js';
import { forceAmongListed } from '../../statistical/decoder/forced/sentences.js';
import type { SentenceDecoder } from '../../statistical/decoder/sentence-decoder.js';
import { loadWordTable } from '../../statistical/translation-model/trees/word-table.js';
import { describeByPairings } from '../../statistical/translation-model/word-description.js';
import type { Link } from '../../text/link.js';
import type { WordEngine } from '../words/word-engine.js';

export const engine: WordEngine<Int32Array> = {
  weights: {},
  defaultBeam: 1,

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

function createWordDecoder(translations: Int32Array): SentenceDecoder {
  return ({ words, copies }) => [
    {
      words: words.map((id, at) => (translations[id] === UNKNOWN ? copies[at] : translations[id])),
      copiedFrom: words.map((id, at) => (translations[id] === UNKNOWN ? at : -1)),
      links: words.map((_, at): Link => [at, at]),
      features: [],
      score: 0,
    },
  ];
}
