/** The steps of training that come before the feature weights: the linear model, and the choice of features. */

import { PairIndex } from '../../platform/collections/pair-index.js';
import type { Vocabularies } from '../../platform/collections/vocabulary.js';
import type { WorkerPool } from '../../platform/parallel/pool.js';
import type { Reporter } from '../../platform/reporter.js';
import { EmDriver } from '../../statistical/translation-model/em.js';
import type { Lexicon } from '../../statistical/translation-model/lexicon.js';
import { type Bitext, filterSentences } from '../../text/packed-text.js';
import { FOLDS, type Fold, makeFolds, type PairGroups } from './folds.js';
import { fitTrigramWeight, trainModel1 } from './linear.js';
import { ibm1Gains } from './selection/ibm1-gain.js';
import { memdGains } from './selection/memd-gain.js';
import { rankByMutualInformation } from './selection/mutual-information.js';
import type { Selection } from './selection/names.js';
import { rankSlots, type ScoredPair, tabulate } from './selection/ranking.js';

const MAX_HELD_OUT = 1000;
/** Up to this size, Model 1 is trained again with the held-out pairs: it is quick, and a small corpus needs them. */
const MAX_RETRAINED_PAIRS = 50_000;
/** MEMD gains are costly, so they rank a shortlist: this many times the features wanted, from each other method. */
const SHORTLIST_FACTOR = 2;

export interface TrainingJob {
  bitext: Bitext;
  vocabularies: Vocabularies;
  pool: WorkerPool;
  reporter: Reporter;
}

export interface Baseline {
  folds: Fold[];
  lexicon: Lexicon;
  /** The pairs that the lexicon was trained on. */
  lexiconText: Bitext;
  trigramWeight: number;
}

export async function trainBaseline(job: TrainingJob, groups: PairGroups): Promise<Baseline> {
  const { bitext, vocabularies, pool, reporter } = job;
  const folds = await makeFolds(bitext.target, vocabularies[1].size, groups, pool, reporter);
  // A multiple of the number of folds, so that the held-out pairs all lie in the first.
  const every = FOLDS * Math.ceil(folds[0].pairs.length / MAX_HELD_OUT);
  const isKept = (pair: number): boolean => groups.groupOf[pair] % every !== 0;
  const kept = { source: filterSentences(bitext.source, isKept), target: filterSentences(bitext.target, isKept) };
  const lexicon = await trainModel1(kept, vocabularies, pool, reporter);
  const heldOut = { ...folds[0], pairs: folds[0].pairs.filter((pair) => !isKept(pair)) };
  const trigramWeight = fitTrigramWeight(bitext, heldOut, lexicon);
  if (groups.groupOf.length > MAX_RETRAINED_PAIRS) return { folds, lexicon, lexiconText: kept, trigramWeight };
  const whole = await trainModel1(bitext, vocabularies, pool, { ...reporter, progress: (): void => {} });
  return { folds, lexicon: whole, lexiconText: bitext, trigramWeight };
}

/** The `count` best pairs of words, best first, or all if there are fewer. */
export async function rankFeatures(
  job: TrainingJob,
  baseline: Baseline,
  selection: Selection,
  count: number,
): Promise<ScoredPair[]> {
  const { bitext, vocabularies, pool, reporter } = job;
  const { lexicon, lexiconText, folds } = baseline;
  const [{ size: sourceSize }, { size: targetSize }] = vocabularies;
  if (selection === 'mutual-information') return rankByMutualInformation(bitext, sourceSize, targetSize, count);
  if (selection === 'ibm1-gain') {
    return rankSlots(lexicon.pairs, await ibm1Gains(new EmDriver(lexiconText, pool, reporter), lexicon), count);
  }
  const seen = new PairIndex();
  const shortlist = [
    ...(await rankFeatures(job, baseline, 'ibm1-gain', SHORTLIST_FACTOR * count)),
    ...(await rankFeatures(job, baseline, 'mutual-information', SHORTLIST_FACTOR * count)),
  ].filter(({ source, target }) => seen.size === seen.add(source, target));
  const candidates = tabulate(shortlist, sourceSize, targetSize);
  return rankSlots(candidates, memdGains(bitext, folds, candidates, reporter), count);
}
