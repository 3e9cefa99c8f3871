import { grown } from './int-list.js';

/** A priority queue of integers, highest priority first. */
export class MaxHeap {
  size = 0;
  private items: Int32Array = new Int32Array(256);
  private priorities: Float64Array = new Float64Array(256);

  get top(): number {
    return this.items[0];
  }

  get topPriority(): number {
    return this.priorities[0];
  }

  push(item: number, priority: number): void {
    if (this.size === this.items.length) {
      this.items = grown(this.items, this.size + 1);
      this.priorities = grown(this.priorities, this.size + 1);
    }
    const { items, priorities } = this;
    let at = this.size++;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (priorities[parent] >= priority) break;
      items[at] = items[parent];
      priorities[at] = priorities[parent];
      at = parent;
    }
    items[at] = item;
    priorities[at] = priority;
  }

  pop(): number {
    const top = this.items[0];
    this.size--;
    this.replaceTop(this.items[this.size], this.priorities[this.size]);
    return top;
  }

  /** Pops the top item and pushes another, in one pass. */
  replaceTop(item: number, priority: number): void {
    const { items, priorities, size } = this;
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && priorities[child + 1] > priorities[child]) child++;
      if (priorities[child] <= priority) break;
      items[at] = items[child];
      priorities[at] = priorities[child];
      at = child;
    }
    items[at] = item;
    priorities[at] = priority;
  }
}
