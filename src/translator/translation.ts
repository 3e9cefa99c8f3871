/** What translating a text gives, and how the translations of its pieces make lists for the whole. */

import type { ExampleMatch } from '../memory/recall.js';
import type { Link } from '../statistical/decoder/sentence-decoder.js';
import type { Draft } from '../text/message/message.js';
export interface Translation extends Draft {
  /** The weighted sum of `parts`. */
  score: number;
  /** Each part of the score, before weighting. Probabilities are natural logarithms. */
  parts: Record<string, number>;
  /** Neither list has the layout, access key or paired tags, which are put back in `text` alone. */
  sourceTokens: string[];
  targetTokens: string[];
  /** Positions in `sourceTokens` and `targetTokens`. */
  links: Link[];
  /** Of a lattice: the words on the path that was translated. */
  source?: string;
  /** From the example engine: the nearest example of each sentence that has one, or the one of a stored line. */
  examples?: ExampleMatch[];
}

export function firstDistinct(translations: Translation[], count: number): Translation[] {
  const seen = new Set<string>();
  return translations.filter(({ text }) => seen.size < seen.add(text).size).slice(0, count);
}

/** One item of each list so far, linked from the last back. */
interface Choice<Item> {
  /** How far its items fall short of the first of their lists. */
  loss: number;
  last?: { item: Item; before: Choice<Item> };
}

/** The `count` best ways to take one item of each list. A list's own order holds, whatever its scores. */
export function bestCombinations<Item extends { score: number }>(lists: Item[][], count: number): Item[][] {
  let choices: Choice<Item>[] = [{ loss: 0 }];
  for (const list of lists) {
    const extended: Choice<Item>[] = [];
    for (const [rank, before] of choices.entries()) {
      let loss = before.loss;
      // The k-th best so far can only be among the best `count` with one of the best count / k items.
      for (const item of list.slice(0, Math.ceil(count / (rank + 1)))) {
        loss = Math.max(loss, before.loss + list[0].score - item.score);
        extended.push({ loss, last: { item, before } });
      }
    }
    choices = extended.sort((a, b) => a.loss - b.loss).slice(0, count);
  }
  return choices.map((choice) => {
    const items: Item[] = [];
    for (let { last } = choice; last !== undefined; last = last.before.last) items.push(last.item);
    return items.reverse();
  });
}
