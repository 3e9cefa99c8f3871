/** What a word engine's tables tell the checks about a pair of sentences. */

import type { ModelHelp, Name } from '../../../checks/check.js';
import { UNKNOWN } from '../../../platform/collections/vocabulary.js';
import { dropCost, dropShift, findCues, type Meaning } from '../../../statistical/translation-model/meaning/meaning.js';
import type { CheckTables } from './files.js';

/** The corpus leaves such a word untranslated less than once in eight times. */
const MIN_DROP_COST = Math.log(8);

export interface CheckingTables {
  meaning?: Meaning;
  checks?: CheckTables;
}

/** `words` has the id of each token. A decoder copies the source positions `untranslatable` because it must. */
export function modelHelp(
  words: Record<'source' | 'target', number[]>,
  untranslatable: number[],
  names: Name[],
  { meaning, checks }: CheckingTables,
): ModelHelp {
  const { source } = words;
  return {
    cues: meaning && ((side) => findCues(meaning[side].cues, words[side])),
    knows: (side, at) => words[side][at] !== UNKNOWN,
    canTranslate: (at) => source[at] !== UNKNOWN && !untranslatable.includes(at),
    needsTranslation: (at) =>
      meaning !== undefined &&
      (source[at] === UNKNOWN || dropCost(meaning, source[at]) - dropShift(meaning, source, at) >= MIN_DROP_COST),
    names,
    units: checks?.units,
  };
}
