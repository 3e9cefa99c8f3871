/** Counts the labels that each source word occurs with: the corpus's own, or the classes of its neighbours. */

import { PairCounts } from '../../platform/collections/pair-counts.js';
import { FIRST_WORD } from '../../platform/collections/vocabulary.js';
import { learnWordClasses } from '../../statistical/language-model/word-classes.js';
import type { Sentences } from '../../text/packed-text.js';
import { sentenceAt, sentenceCount } from '../../text/packed-text.js';
import type { LabelCounts } from './similarity.js';
import { MAX_LABELS } from './similarity.js';

const NEIGHBOUR_CLASSES = 15;
function tally(forEach: (add: (word: number, label: number) => void) => void): LabelCounts {
  const counts = new PairCounts();
  forEach((id, label) => counts.add(id, label));
  const { first, second, count } = counts.rows();
  return { word: first, label: second, count };
}

/** Counts words with the corpus's labels. A word counts once in a sentence, for each of the sentence's labels. */
export function countLabels(text: Sentences, labels: string[][]): LabelCounts {
  const totals = new Map<string, number>();
  for (const label of labels.flat()) totals.set(label, (totals.get(label) ?? 0) + 1);
  const ranked = [...totals].sort((a, b) => b[1] - a[1]);
  const ids = new Map(ranked.map(([label], rank) => [label, Math.min(rank, MAX_LABELS - 1)]));
  return tally((add) => {
    for (const [sentence, own] of labels.entries())
      for (const id of new Set(sentenceAt(text, sentence))) for (const label of own) add(id, ids.get(label) as number);
  });
}

/** Label `2 * c` is class `c` before the word and `2 * c + 1` after it. Class 0 is the edge of the sentence. */
export function countNeighbours(text: Sentences, vocabularySize: number): LabelCounts {
  const classes = learnWordClasses(text, vocabularySize, NEIGHBOUR_CLASSES);
  const classOf = (id: number | undefined): number =>
    id === undefined ? 0 : Math.max(0, classes[id] - FIRST_WORD + 1);
  return tally((add) => {
    for (let sentence = 0; sentence < sentenceCount(text); sentence++) {
      const words = sentenceAt(text, sentence);
      for (let at = 0; at < words.length; at++) {
        add(words[at], 2 * classOf(at === 0 ? undefined : words[at - 1]));
        add(words[at], 2 * classOf(words.at(at + 1)) + 1);
      }
    }
  });
}
