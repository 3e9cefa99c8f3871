/** How common each shape of group is. */
import { type Group, type GroupPriors, isPaired, MAX_GROUP, type Shape, sourcesIn, targetsIn } from './search.js';

/** The most sentences on both sides of a group together. */
const MAX_TOTAL = 7;
/** Before the text is seen, each sentence beyond 1-1 makes a group this much rarer. */
const EXTRA_SENTENCE = 0.1;
const GAP_START = 0.01;
/** The probability that a gap goes on. It is high, as captions, notes and missing chapters come in runs. */
const GAP_GOES_ON = 0.7;
/** The expectations above weigh as much as this many observed groups. */
const PRIOR_GROUPS = 50;

/** The priors after seeing `groups`, for shapes of up to `maxTotal` sentences. */
export function estimatePriors(groups: Group[], maxTotal: number = MAX_TOTAL): GroupPriors {
  const paired = groups.filter(isPaired);
  const logShare = (count: number, expected: number): number =>
    Math.log((count + PRIOR_GROUPS * expected) / (paired.length + PRIOR_GROUPS));
  const shapes: Shape[] = [];
  for (let sources = 1; sources <= MAX_GROUP; sources++) {
    for (let targets = 1; targets <= Math.min(MAX_GROUP, maxTotal - sources); targets++) {
      const count = paired.filter((group) => sourcesIn(group) === sources && targetsIn(group) === targets).length;
      const expected = (1 - 2 * EXTRA_SENTENCE) * EXTRA_SENTENCE ** (sources + targets - 2);
      shapes.push({ sources, targets, logPrior: logShare(count, expected) });
    }
  }
  const gaps = groups.filter((group, index) => !isPaired(group) && (index === 0 || isPaired(groups[index - 1])));
  return { shapes, logGapStart: logShare(gaps.length / 2, GAP_START), logGapGoesOn: Math.log(GAP_GOES_ON) };
}
