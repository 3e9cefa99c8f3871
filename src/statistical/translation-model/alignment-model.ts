/**
 * Trains Model 1 and then the HMM, both directions in one pass. Under agreement (Liang, Taskar and Klein 2006) a link
 * counts for the product of its two posteriors, which stops rare words from collecting links that are not theirs.
 */
import { sum } from '../../platform/collections/sums.js';
import { defineEStep, type EmDriver, type EStep, exact, partition } from './em.js';
import type { Spellings } from './first-lexicon.js';
import { Hmm, initialJumps, JUMP_TABLE_SIZE, reestimateJumps } from './hmm.js';
import {
  DIRECTIONS,
  type Lexicon,
  type LexiconCounts,
  lexiconCountSizes,
  reestimateLexicon,
  SOURCE,
  TARGET,
} from './lexicon.js';
import { inferModel1, Lattice } from './possible-links.js';

export interface AlignmentModel {
  lexicon: Lexicon;
  /** The HMM's jump weights, by direction. */
  jumps: [Float64Array, Float64Array];
}

export interface Iteration {
  model: 'Model 1' | 'HMM';
  agreement: boolean;
  diagonal?: boolean;
  /** Links and places with a smaller share of the probability are left out. With 0 the step is exact. */
  beam: number;
  /** Word pairs with a smaller expected count leave the lexicon. */
  minCount: number;
}

/** Stands for the null word where a target position is expected. */
export const NULL_WORD = -1;

interface Parameters {
  model: AlignmentModel;
  iteration: Iteration;
}

type CountName = keyof LexiconCounts | 'sourceJumps' | 'targetJumps' | 'logLikelihood';

function countSizes({ lexicon }: AlignmentModel): Record<CountName, number> {
  const jumps = 2 * JUMP_TABLE_SIZE;
  return { ...lexiconCountSizes(lexicon), sourceJumps: jumps, targetJumps: jumps, logLikelihood: 2 };
}

function countLinks(lattice: Lattice, agreement: boolean, counts: LexiconCounts): void {
  const { links } = counts;
  const { slot, sides } = lattice;
  const sourcePosterior = sides[SOURCE].posterior;
  const targetPosterior = sides[TARGET].posterior;
  for (let link = 0; link < lattice.size; link++) {
    const both = sourcePosterior[link] * targetPosterior[link];
    links[2 * slot[link] + SOURCE] += exact(agreement ? both : sourcePosterior[link]);
    links[2 * slot[link] + TARGET] += exact(agreement ? both : targetPosterior[link]);
  }
  for (const direction of DIRECTIONS) {
    const { length, words, nullPosterior } = sides[direction];
    const fromNull = direction === SOURCE ? counts.sourceFromNull : counts.targetFromNull;
    for (let at = 0; at < length; at++) fromNull[words[at]] += exact(nullPosterior[at]);
  }
}

export const alignmentEStep: EStep<Parameters> = defineEStep(
  import.meta.url,
  'alignmentEStep',
  (bitext, { model, iteration }, allCounts) => {
    const counts = partition(allCounts, countSizes(model));
    const lattice = new Lattice();
    const hmms = [
      new Hmm(SOURCE, model.jumps[SOURCE], iteration.beam, counts.sourceJumps),
      new Hmm(TARGET, model.jumps[TARGET], iteration.beam, counts.targetJumps),
    ];
    const isHmm = iteration.model === 'HMM';
    return (pair, slots, firstCell) => {
      lattice.load(model.lexicon, bitext, pair, slots, firstCell);
      if (iteration.diagonal) lattice.favourDiagonal();
      if (isHmm) lattice.prune(iteration.beam);
      for (const direction of DIRECTIONS) {
        const logLikelihood = isHmm ? hmms[direction].infer(lattice) : inferModel1(lattice, direction);
        counts.logLikelihood[direction] += exact(logLikelihood);
      }
      countLinks(lattice, iteration.agreement, counts);
    };
  },
);

/** Counts each pair of words spelled alike as linked once more. */
function addSpellingPrior({ pairs }: Lexicon, links: Float64Array, [source, target]: Spellings): void {
  for (let word = 0; word < source.length; word++) {
    if (source[word] === 0) continue;
    for (let slot = pairs.rowStarts[word]; slot < pairs.rowStarts[word + 1]; slot++) {
      if (source[word] === target[pairs.targets[slot]])
        for (const direction of DIRECTIONS) links[2 * slot + direction]++;
    }
  }
}

/** One EM step, in place. Returns each direction's log-likelihood under the parameters before it. */
export async function improveAlignmentModel(
  driver: EmDriver,
  parameters: Parameters,
  spellings?: Spellings,
): Promise<number[]> {
  const { model, iteration } = parameters;
  const sizes = countSizes(model);
  const size = sum(Object.values(sizes));
  const total = await driver.expect(iteration.model, alignmentEStep, model.lexicon.pairs, parameters, size);
  const counts = partition(total, sizes);
  if (spellings !== undefined) addSpellingPrior(model.lexicon, counts.links, spellings);
  reestimateLexicon(model.lexicon, counts, iteration.minCount);
  if (iteration.model === 'HMM')
    model.jumps = [reestimateJumps(counts.sourceJumps), reestimateJumps(counts.targetJumps)];
  return [...counts.logLikelihood];
}

export const MODEL_1: Iteration = { model: 'Model 1', agreement: true, diagonal: true, beam: 0, minCount: 1e-3 };
export const HMM: Iteration = { model: 'HMM', agreement: true, beam: 3e-3, minCount: 3e-3 };
const SCHEDULE = [MODEL_1, MODEL_1, HMM, HMM, HMM];

/** Improves `lexicon` in place. */
export async function trainAlignmentModel(
  driver: EmDriver,
  lexicon: Lexicon,
  spellings: Spellings,
): Promise<AlignmentModel> {
  const model: AlignmentModel = { lexicon, jumps: [initialJumps(), initialJumps()] };
  const done = { 'Model 1': 0, HMM: 0 };
  for (const iteration of SCHEDULE) {
    const [logLikelihood] = await improveAlignmentModel(driver, { model, iteration }, spellings);
    driver.reportPerplexity(iteration.model, ++done[iteration.model], logLikelihood);
  }
  return model;
}
