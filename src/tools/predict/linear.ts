/**
 * The baseline, a trigram q mixed with Model 1:
 *
 *   Pr(w | h, s) = λ q(w | h) + (1 - λ) (1 - q(end | h)) Σ_j t(w | s_j) / (|s| + 1)
 *
 * Model 1 knows nothing of where a sentence ends, so the end keeps the trigram's probability.
 */

import type { Vocabularies } from '../../platform/collections/vocabulary.js';
import { SENTENCE_END } from '../../platform/collections/vocabulary.js';
import type { WorkerPool } from '../../platform/parallel/pool.js';
import type { Reporter } from '../../platform/reporter.js';
import { type Iteration, improveAlignmentModel } from '../../statistical/translation-model/alignment-model.js';
import { EmDriver } from '../../statistical/translation-model/em.js';
import { firstLexicon } from '../../statistical/translation-model/first-lexicon.js';
import { initialJumps } from '../../statistical/translation-model/hmm.js';
import { type Lexicon, TARGET } from '../../statistical/translation-model/lexicon.js';
import { findSlot } from '../../statistical/translation-model/word-pairs.js';
import { type Bitext, sentenceAt } from '../../text/packed-text.js';
import type { Fold } from './folds.js';
import type { Trigram } from './trigram.js';

const PLAIN_MODEL_1: Iteration = { model: 'Model 1', agreement: false, beam: 0, minCount: 1e-3 };
const MODEL_1_ITERATIONS = 6;
const MIX_ITERATIONS = 50;

export async function trainModel1(
  bitext: Bitext,
  [source, target]: Vocabularies,
  pool: WorkerPool,
  reporter: Reporter,
): Promise<Lexicon> {
  const lexicon = await firstLexicon(bitext, [new Int32Array(source.size), new Int32Array(target.size)], pool);
  const driver = new EmDriver(bitext, pool, { ...reporter, progress: (): void => {} });
  for (let done = 1; done <= MODEL_1_ITERATIONS; done++) {
    await improveAlignmentModel(driver, {
      model: { lexicon, jumps: [initialJumps(), initialJumps()] },
      iteration: PLAIN_MODEL_1,
    });
    reporter.progress('Model 1', done, MODEL_1_ITERATIONS);
  }
  return lexicon;
}

/** Model 1's Pr(word | source). A source word without translations stands for the null word. */
export function model1Probability(lexicon: Lexicon, source: ArrayLike<number>, word: number): number {
  const { pairs, probability } = lexicon;
  const fromNull = lexicon.fromNull[TARGET][word];
  let total = fromNull;
  for (let at = 0; at < source.length; at++) {
    const slot = findSlot(pairs, source[at], word);
    if (slot >= 0) total += probability[2 * slot + TARGET];
    else if (pairs.rowStarts[source[at]] === pairs.rowStarts[source[at] + 1]) total += fromNull;
  }
  return total / (source.length + 1);
}

/** The two probabilities that are mixed, for `word` after the first `length` words of `target`. */
export function linearParts(
  trigram: Trigram,
  lexicon: Lexicon,
  source: ArrayLike<number>,
  target: ArrayLike<number>,
  length: number,
  word: number,
): [fromTrigram: number, fromModel1: number] {
  const end = trigram.probability(target, length, SENTENCE_END);
  if (word === SENTENCE_END) return [end, end];
  return [trigram.probability(target, length, word), Math.max(0, 1 - end) * model1Probability(lexicon, source, word)];
}

/** Fits λ by EM, on pairs that neither model has seen. A pseudo-count for each model keeps it away from 0 and 1. */
export function fitTrigramWeight(bitext: Bitext, { pairs, trigram }: Fold, lexicon: Lexicon): number {
  const events = pairs.flatMap((pair) => {
    const [source, target] = [sentenceAt(bitext.source, pair), sentenceAt(bitext.target, pair)];
    return Array.from(target, (word, length) => linearParts(trigram, lexicon, source, target, length, word));
  });
  let weight = 0.5;
  for (let iteration = 0; iteration < MIX_ITERATIONS; iteration++) {
    let chosen = 1;
    for (const [fromTrigram, fromModel1] of events) {
      chosen += (weight * fromTrigram) / (weight * fromTrigram + (1 - weight) * fromModel1);
    }
    weight = chosen / (events.length + 2);
  }
  return weight;
}
