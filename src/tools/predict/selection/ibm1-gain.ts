/**
 * Foster 2000, section 3.3: the log-likelihood that smoothed Model 1 loses when t(w | v) is set to zero and the other
 * translations of v are scaled up. Let `share` be the part of a token's probability that comes from v. The loss is
 *
 *   -log(1 - share)  for a token of w,  and  -log(1 + share × odds)  for any other,  odds = t(w | v) / (1 - t(w | v)).
 *
 * As in the paper, the second term is left out for an unlikely w, whose gain is therefore somewhat too high.
 */
import { IntList } from '../../../platform/collections/int-list.js';
import { defineEStep, type EmDriver, type EStep, exact } from '../../../statistical/translation-model/em.js';
import { type Lexicon, TARGET } from '../../../statistical/translation-model/lexicon.js';
import { sentenceAt } from '../../../text/packed-text.js';

/** The weight of the uniform distribution, without which a pair seen once could have an infinite gain. */
export const SMOOTHING = 0.01;
export const LIKELY = 0.01;
const LARGEST_PRODUCT = 1e100;

const oddsOf = (probability: number): number => probability / Math.max(1 - probability, 1e-7);

/** The slots of each source word's likely translations. */
function likelySlots({ pairs: { rowStarts }, probability }: Lexicon): { starts: Int32Array; slots: Int32Array } {
  const starts = new Int32Array(rowStarts.length);
  const slots = new IntList();
  for (let word = 0; word + 1 < rowStarts.length; word++) {
    for (let slot = rowStarts[word]; slot < rowStarts[word + 1]; slot++) {
      if (probability[2 * slot + TARGET] >= LIKELY) slots.push(slot);
    }
    starts[word + 1] = slots.length;
  }
  return { starts, slots: slots.view() };
}

export const ibm1GainStep: EStep<Lexicon> = defineEStep(import.meta.url, 'ibm1GainStep', (bitext, lexicon, gains) => {
  const { probability } = lexicon;
  const likely = likelySlots(lexicon);
  const uniform = SMOOTHING / (1 - SMOOTHING) / lexicon.pairs.targetSize;

  /** `cells` has the slot, and `shares` the share, of one source word for each target token. */
  const addLosses = (word: number, cells: Int32Array, shares: Float64Array): void => {
    for (let at = 0; at < cells.length; at++) {
      if (cells[at] >= 0) gains[cells[at]] -= exact(Math.log1p(-shares[at]));
    }
    for (let index = likely.starts[word]; index < likely.starts[word + 1]; index++) {
      const slot = likely.slots[index];
      const odds = oddsOf(probability[2 * slot + TARGET]);
      let product = 1;
      for (let at = 0; at < cells.length; at++) {
        if (cells[at] !== slot) product *= 1 + shares[at] * odds;
        if (product < LARGEST_PRODUCT && at + 1 < cells.length) continue;
        gains[slot] -= exact(Math.log(product));
        product = 1;
      }
    }
  };

  return (pair, slots, firstCell) => {
    const [source, target] = [sentenceAt(bitext.source, pair), sentenceAt(bitext.target, pair)];
    const width = target.length;
    const translation = (row: number, at: number): number => {
      const slot = slots[firstCell + row * width + at];
      return slot < 0 ? 0 : probability[2 * slot + TARGET];
    };
    const totals = new Float64Array(width);
    for (let at = 0; at < width; at++) {
      totals[at] = lexicon.fromNull[TARGET][target[at]] + uniform * (source.length + 1);
      for (let row = 0; row < source.length; row++) totals[at] += translation(row, at);
    }
    const shares = new Float64Array(width);
    for (let row = 0; row < source.length; row++) {
      if (source.indexOf(source[row]) < row) continue;
      let times = 0;
      for (let other = row; other < source.length; other++) if (source[other] === source[row]) times++;
      for (let at = 0; at < width; at++) shares[at] = (times * translation(row, at)) / totals[at];
      addLosses(source[row], slots.subarray(firstCell + row * width, firstCell + (row + 1) * width), shares);
    }
  };
});

/** The gain of each slot of the lexicon, in nats over the whole corpus. */
export async function ibm1Gains(driver: EmDriver, lexicon: Lexicon): Promise<Float64Array> {
  const { pairs } = lexicon;
  return (await driver.expect('IBM1 gains', ibm1GainStep, pairs, lexicon, pairs.targets.length)).slice();
}
