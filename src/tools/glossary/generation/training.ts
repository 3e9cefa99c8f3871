/** Re-estimates the generation model from its starting values, and finds each pair's pattern. */
import { hashPair } from '../../../platform/collections/pair-index.js';
import { sharedInt32 } from '../../../platform/collections/shared.js';
import type { WorkerPool } from '../../../platform/parallel/pool.js';
import type { Reporter } from '../../../platform/reporter.js';
import { defineEStep, EmDriver, type EStep, exact, partition } from '../../../statistical/translation-model/em.js';
import { type Bitext, countWords, type Sentences, sentenceCount } from '../../../text/packed-text.js';
import { associate } from '../mutual-information.js';
import { CandidateLinks } from './candidate-links.js';
import { LinkPosteriors } from './link-posteriors.js';
import { type GenerationModel, NONE, type Patterns, REACH, SHIFTS, startingModel } from './model.js';
import { type LinkCounts, reestimatePrimary, reestimateSecondary, type WordCounts } from './reestimation.js';
import { PatternSearch } from './search.js';

/** The first iterations sum over all patterns, since from equal starting values the best one is arbitrary. */
const SUMMING_ITERATIONS = 3;
const CLIMBING_ITERATIONS = 4;

interface Parameters {
  model: GenerationModel;
  patterns: Patterns;
}

const linkCounts = (counts: Float64Array, { primary }: GenerationModel): LinkCounts =>
  partition(counts, { bySlot: primary.length, byShift: SHIFTS });

export const summingStep: EStep<Parameters> = defineEStep(
  import.meta.url,
  'summingStep',
  (bitext, { model }, counts) => {
    const { bySlot, byShift } = linkCounts(counts, model);
    const links = new CandidateLinks(bitext, model);
    const posteriors = new LinkPosteriors();
    return (pair, slots, firstCell) => {
      links.load(pair, slots, firstCell);
      const probabilities = posteriors.compute(links);
      for (let link = 0; link < links.size; link++) {
        const count = exact(probabilities[link]);
        bySlot[links.slot[link]] += count;
        byShift[links.shift[link]] += count;
      }
    };
  },
);

export const climbingStep: EStep<Parameters> = defineEStep(
  import.meta.url,
  'climbingStep',
  (bitext, { model, patterns }, counts) => {
    const { bySlot, byShift } = linkCounts(counts, model);
    const search = new PatternSearch(bitext, model);
    const { links, pattern } = search;
    return (pair, slots, firstCell) => {
      search.run(pair, slots, firstCell);
      const start = bitext.target.offsets[pair];
      for (let position = 0; position < links.targetLength; position++) {
        const link = pattern.linkOfTarget(position);
        patterns.origins[start + position] = link === NONE ? NONE : links.source[link];
        patterns.parents[start + position] = pattern.parentOf(position);
        if (link === NONE) continue;
        bySlot[links.slot[link]]++;
        byShift[links.shift[link]]++;
      }
    };
  },
);

/** Gives each secondary word a random parent in reach. Until Q is learned all tie, and a fixed choice would bias it. */
function scatterParents(text: Sentences, { origins, parents }: Patterns): void {
  const candidates = new Int32Array(2 * REACH);
  for (let pair = 0; pair < sentenceCount(text); pair++) {
    const [start, end] = [text.offsets[pair], text.offsets[pair + 1]];
    for (let at = start; at < end; at++) {
      if (parents[at] === NONE) continue;
      let size = 0;
      for (let other = Math.max(start, at - REACH); other < Math.min(end, at + REACH + 1); other++) {
        if (origins[other] !== NONE) candidates[size++] = other - start;
      }
      parents[at] = candidates[(hashPair(pair, at) >>> 16) % size];
    }
  }
}

/** How the source side of each pair generates its target side. */
export async function findPatterns(
  bitext: Bitext,
  [sourceSize, targetSize]: number[],
  label: string,
  pool: WorkerPool,
  reporter: Reporter,
): Promise<Patterns> {
  const { source, target } = bitext;
  const driver = new EmDriver(bitext, pool, reporter);
  const wordCounts: WordCounts = [countWords(source, sourceSize), countWords(target, targetSize)];
  const patterns = { origins: sharedInt32(target.words.length), parents: sharedInt32(target.words.length) };
  let model = startingModel((await associate(bitext, sourceSize, targetSize, pool)).pairs);
  for (let iteration = 1; ; iteration++) {
    const step = iteration > SUMMING_ITERATIONS ? climbingStep : summingStep;
    const size = model.primary.length + SHIFTS;
    const counts = await driver.expect(
      `${label}, iteration ${iteration}`,
      step,
      model.pairs,
      { model, patterns },
      size,
    );
    if (iteration === SUMMING_ITERATIONS + CLIMBING_ITERATIONS) return patterns;
    model = reestimatePrimary(model, linkCounts(counts, model), wordCounts);
    if (iteration === SUMMING_ITERATIONS + 1) scatterParents(target, patterns);
    if (step === climbingStep) model = reestimateSecondary(model, target, patterns);
  }
}
