import { expect, it } from 'vitest';
import { MaxHeap } from '../../../src/platform/collections/max-heap.js';
import { Random } from './random.js';

it.each([3, 1000])('behaves as a list searched for its highest, with %i distinct priorities', (distinct) => {
  const random = new Random(distinct);
  const heap = new MaxHeap();
  const priorities = new Map<number, number>();
  const takeTop = () => {
    expect(heap.topPriority).toBe(Math.max(...priorities.values()));
    expect(priorities.get(heap.top)).toBe(heap.topPriority);
    priorities.delete(heap.top);
    return heap.top;
  };
  for (let item = 0; item < 1500; item++) {
    const priority = random.integer(0, distinct) / 3 - 50;
    const action = priorities.size === 0 ? 'push' : random.pick(['push', 'push', 'push', 'pop', 'replace']);
    const top = action === 'push' ? undefined : takeTop();
    if (action === 'pop') expect(heap.pop()).toBe(top);
    else priorities.set(item, priority);
    if (action === 'push') heap.push(item, priority);
    if (action === 'replace') heap.replaceTop(item, priority);
  }
  expect(heap.size).toBe(priorities.size);
  while (priorities.size > 0) expect(takeTop()).toBe(heap.pop());
  expect(heap.size).toBe(0);
});
