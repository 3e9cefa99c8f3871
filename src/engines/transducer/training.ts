/** Trains the transducer engine from a hierarchical alignment. */

import { writeLanguageModel } from '../../statistical/language-model/estimation.js';
import { alignHierarchically } from '../../statistical/translation-model/trees/hierarchical-alignment.js';
import { sourcePositions } from '../../statistical/translation-model/trees/trees.js';
import type { Trainer } from '../words/word-engine.js';
import { countTransducers } from './count-training.js';
import { saveTransducerCounts } from './counts.js';

export const trainer: Trainer = {
  candidatesPerRound: 50,

  async train({ bitext, targetText, vocabularies, writer, pool, reporter, ...job }) {
    const alignment = await alignHierarchically(bitext, vocabularies, pool, reporter);
    saveTransducerCounts(writer, countTransducers(bitext, vocabularies, alignment), vocabularies);
    const { order = 4, smoothing = 'kneser-ney' } = job.languageModel;
    return {
      settings: writeLanguageModel(writer, targetText, vocabularies[1].size, {
        ...job.languageModel,
        order,
        smoothing,
      }),
      links: sourcePositions(alignment.trees, bitext.target.offsets),
    };
  },
};
