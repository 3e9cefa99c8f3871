/** Drops repeated pairs. A repeat is no new evidence, and would make each of its phrases look well attested. */

import type { TrainingCorpus } from '../corpus/training-corpus.js';
import { hashPair, PairIndex } from '../platform/collections/pair-index.js';
import { filterSentences, sentenceAt, sentenceCount } from '../text/packed-text.js';

/** Up to this many source tokens, repeats are kept: in a memory of several programs, they are other translators. */
const MIN_TOKENS = 1_000_000;

/** What was left out, for the model's statistics. */
export type Repeats = Record<'pairs' | 'sourceTokens' | 'targetTokens', number>;

/** Leaves only the first of equal pairs in a large corpus. */
export function dropRepeats(corpus: TrainingCorpus): Repeats {
  const [source, target] = [corpus.source.sentences, corpus.target.sentences];
  const repeats = { pairs: 0, sourceTokens: 0, targetTokens: 0 };
  if (source.words.length <= MIN_TOKENS) return repeats;
  const seen = new PairIndex();
  const isRepeat = new Uint8Array(sentenceCount(target));
  for (let pair = 0; pair < sentenceCount(source); pair++) {
    const [sourceWords, targetWords] = [sentenceAt(source, pair), sentenceAt(target, pair)];
    const known = seen.size;
    if (seen.add(sourceWords.reduce(hashPair, 0), targetWords.reduce(hashPair, 0)) === known) continue;
    isRepeat[pair] = 1;
    repeats.pairs++;
    repeats.sourceTokens += sourceWords.length;
    repeats.targetTokens += targetWords.length;
  }
  for (const text of [corpus.source, corpus.target])
    text.sentences = filterSentences(text.sentences, (pair) => isRepeat[pair] === 0);
  return repeats;
}
