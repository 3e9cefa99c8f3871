// Trains the fertility model by EM, starting from given alignments.

import { logarithmsOf } from '../../../platform/collections/logarithms.js';
import { sharedFloat32 } from '../../../platform/collections/shared.js';
import { sum } from '../../../platform/collections/sums.js';
import { defineEStep, type EmDriver, type EStep, exact, partition } from '../em.js';
import { type Lexicon, lexiconCountSizes, reestimateLexicon, SOURCE, TARGET } from '../lexicon.js';
import { DISTORTION_FORMS, type DistortionName, FERTILITY_SHAPE, type FertilityModel, TOP_FERTILITY } from './model.js';
import { type FertilityCounts, Neighbourhood } from './neighbourhood.js';
import { estimateDistributions } from './word-distributions.js';

const ITERATIONS = 3;
const BEAM = 1e-3;
const MIN_COUNT = 1e-3;
/** The least count in the last iteration. It prunes harder, as its lexicon is the one saved. */
const MIN_SAVED_COUNT = 0.05;

interface Parameters {
  model: FertilityModel;
  /** The alignments to start from. The best ones found take their place. */
  origins: Int32Array;
  /** Whether to hill-climb. If not, the alignments are counted as they are, which gives the first parameters. */
  climb: boolean;
  beam: number;
}

export function fertilityCountSizes({
  lexicon,
  distortionName,
}: FertilityModel): Record<keyof FertilityCounts, number> {
  const { targetSize } = lexicon.pairs;
  return {
    ...lexiconCountSizes(lexicon),
    fertility: targetSize * (TOP_FERTILITY + 1),
    distortion: DISTORTION_FORMS[distortionName].tableSize(targetSize),
    logLikelihood: 1,
  };
}

export const fertilityEStep: EStep<Parameters> = defineEStep(
  import.meta.url,
  'fertilityEStep',
  (bitext, { model, origins, climb, beam }, allCounts) => {
    const counts = partition(allCounts, fertilityCountSizes(model));
    const neighbourhood = new Neighbourhood(model, counts, beam);
    return (pair, slots, firstCell) => {
      neighbourhood.alignment.load(bitext, origins, pair);
      const score = neighbourhood.score(slots, firstCell);
      if (climb) counts.logLikelihood[0] += exact(score + neighbourhood.climb() + neighbourhood.count());
      else neighbourhood.countAlignment();
    };
  },
  ({ origins }) => origins,
);

export interface TrainedFertilityModel {
  model: FertilityModel;
  /** The tables before their logarithms were taken. */
  fertility: Float32Array;
  distortion: Float32Array;
}

/** Improves `lexicon` and `origins` in place. Pr(target | source) becomes the same counts, normalized the other way. */
export async function trainFertilityModel(
  driver: EmDriver,
  lexicon: Lexicon,
  origins: Int32Array,
  distortionName: DistortionName,
): Promise<TrainedFertilityModel> {
  const empty = sharedFloat32(0);
  const model = { lexicon, distortionName, logFertility: empty, logDistortion: empty, nullRate: 0.5 };
  const trained = { model, fertility: empty, distortion: empty };
  for (let iteration = 0; iteration <= ITERATIONS; iteration++) {
    const sizes = fertilityCountSizes(model);
    const parameters = { model, origins, climb: iteration > 0, beam: BEAM };
    const size = sum(Object.values(sizes));
    const counts = partition(
      await driver.expect('Fertility model', fertilityEStep, lexicon.pairs, parameters, size),
      sizes,
    );
    trained.fertility = estimateDistributions(FERTILITY_SHAPE, counts.fertility);
    trained.distortion = DISTORTION_FORMS[distortionName].estimate(counts.distortion);
    model.logFertility = logarithmsOf(trained.fertility);
    model.logDistortion = logarithmsOf(trained.distortion);
    model.nullRate = (sum(counts.sourceFromNull) + 1) / (origins.length + 10);
    for (let at = 0; at < counts.links.length; at += 2) counts.links[at + TARGET] = counts.links[at + SOURCE];
    reestimateLexicon(lexicon, counts, iteration === ITERATIONS ? MIN_SAVED_COUNT : MIN_COUNT);
    if (iteration > 0) driver.reportPerplexity('Fertility model', iteration, counts.logLikelihood[0]);
  }
  return trained;
}
