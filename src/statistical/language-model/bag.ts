/**
 * Bag translation (Brown et al. 1990, section 2): the likeliest order of a set of words. Dynamic programming over
 * (words used, language model state) finds it in about 2^n n steps for each state, instead of n!.
 */
import { PairIndex } from '../../platform/collections/pair-index.js';
import { SENTENCE_END } from '../../platform/collections/vocabulary.js';
import type { LanguageModel } from './language-model.js';

/** The largest bag that is searched exactly: ten words and their punctuation. */
export const EXACT_BAG_SIZE = 13;
/** The largest bag allowed, since the set of used words is the bits of an integer. */
export const MAX_BAG_SIZE = 30;
const BEAM = 3000;

interface Prefix {
  used: number;
  state: number;
  score: number;
  position: number;
  previous?: Prefix;
}

function extendAll(model: LanguageModel, words: number[], prefixes: Prefix[]): Prefix[] {
  const index = new PairIndex(prefixes.length);
  const extended: Prefix[] = [];
  for (const previous of prefixes) {
    for (let position = 0; position < words.length; position++) {
      const used = previous.used | (1 << position);
      // Equal words are adjacent, and are taken from left to right.
      const skipsTwin = words[position] === words[position - 1] && (previous.used & (1 << (position - 1))) === 0;
      if (used === previous.used || skipsTwin) continue;
      const score = previous.score + model.score(previous.state, words[position]);
      const at = index.add(used, model.next);
      if (at === extended.length || score > extended[at].score) {
        extended[at] = { used, state: model.next, score, position, previous };
      }
    }
  }
  return extended;
}

/** The positions of `bag` in their best order. Ties go by word id, so the order given is no help. */
export function bestOrder(model: LanguageModel, bag: number[]): number[] {
  const positions = [...bag.keys()].sort((a, b) => bag[a] - bag[b]);
  const words = positions.map((position) => bag[position]);
  const alone = words.map((word) => model.score(model.emptyState, word));
  // The score less the placed words' unigram scores. By score alone, pruning would put rare words off to the end.
  const priority = ({ used, score }: Prefix): number =>
    alone.reduce((sum, value, position) => (used & (1 << position) ? sum - value : sum), score);
  let prefixes: Prefix[] = [{ used: 0, state: model.startState, score: 0, position: -1 }];
  for (let length = 0; length < words.length; length++) {
    prefixes = extendAll(model, words, prefixes);
    if (words.length <= EXACT_BAG_SIZE || prefixes.length <= BEAM) continue;
    const ranked = prefixes.map((prefix) => ({ prefix, rank: priority(prefix) })).sort((a, b) => b.rank - a.rank);
    prefixes = ranked.slice(0, BEAM).map(({ prefix }) => prefix);
  }
  const total = ({ score, state }: Prefix): number => score + model.score(state, SENTENCE_END);
  const order: number[] = [];
  let prefix = prefixes.reduce((best, other) => (total(other) > total(best) ? other : best));
  for (; prefix.previous !== undefined; prefix = prefix.previous) order.unshift(positions[prefix.position]);
  return order;
}
