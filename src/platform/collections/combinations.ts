/** Lists of the best ways to put together one choice from each of several lists. */

/** The first `count` items whose texts differ. */
export function firstDistinct<Item extends { text: string }>(items: Item[], count: number): Item[] {
  const seen = new Set<string>();
  return items.filter(({ text }) => seen.size < seen.add(text).size).slice(0, count);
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
