import { partition } from '../../../src/statistical/translation-model/em.js';
import type { FertilityModel } from '../../../src/statistical/translation-model/fertility/model.js';
import {
  type FertilityCounts,
  Neighbourhood,
} from '../../../src/statistical/translation-model/fertility/neighbourhood.js';
import { fertilityCountSizes } from '../../../src/statistical/translation-model/fertility/training.js';
import { total } from '../../platform/collections/enumeration.js';
import { bitextOf, type Pair, slotsOf } from './models.js';

export function emptyCounts(model: FertilityModel): FertilityCounts {
  const sizes = fertilityCountSizes(model);
  return partition(new Float64Array(total(Object.values(sizes))), sizes);
}

/** The log-probability that training gives to each of a pair's alignments. */
export function trainingScores(model: FertilityModel, pair: Pair, alignments: number[][]): number[] {
  const neighbourhood = new Neighbourhood(model, emptyCounts(model), 0);
  const bitext = bitextOf([pair]);
  const slots = slotsOf(model.lexicon.pairs, pair);
  return alignments.map((origins) => {
    neighbourhood.alignment.load(bitext, Int32Array.from(origins), 0);
    return neighbourhood.score(slots, 0);
  });
}
