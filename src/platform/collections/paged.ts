/**
 * Large arrays that may be read from a file a page at a time. Unread pages hold zeros and take no memory, so a reader
 * must first ask the array's `Pager` for the part it needs. An array that is fully read has no pager.
 */

const PAGE_SHIFT = 11;
export const PAGE_LENGTH: number = 1 << PAGE_SHIFT;
/** The share of pages that are read one at a time. After that the rest is read in one go, which is quicker. */
const MAX_SINGLE_SHARE = 0.5;

const pageables = new WeakSet<object>();
const [pagers, everPaged] = [new WeakMap<object, Pager>(), new WeakMap<object, Pager>()];

/** Marks `array` as safe to load by pages: every reader of it must ask its pager. */
export function pageable(array: Int32Array): Int32Array {
  pageables.add(array);
  return array;
}

export const isPageable = (array: object): boolean => pageables.has(array);
export const pagerOf = (array: Int32Array): Pager | undefined => pagers.get(array);

export class Pager {
  isWhole = false;
  private readonly isRead: Uint8Array;
  private singlesLeft: number;

  /** `read` fills the pages from the first number up to the second. */
  constructor(
    private readonly array: Int32Array,
    private readonly read: (from: number, to: number) => void,
    /** Closes the file, which the next read opens again. */
    readonly release: () => void = () => {},
  ) {
    this.isRead = new Uint8Array(Math.ceil(array.length / PAGE_LENGTH));
    this.singlesLeft = MAX_SINGLE_SHARE * this.isRead.length;
    pagers.set(array, this);
    everPaged.set(array, this);
  }

  need(from: number, to: number): void {
    for (let page = from >> PAGE_SHIFT; page << PAGE_SHIFT < to; page++) {
      if (this.isRead[page] !== 0) continue;
      this.read(page, page + 1);
      this.isRead[page] = 1;
      if (--this.singlesLeft < 0) this.readRest();
    }
  }

  /** Reads all the unread pages. The others may have been changed since, and are left as they are. */
  readRest(): void {
    const { isRead } = this;
    for (let from = isRead.indexOf(0); from >= 0; from = isRead.indexOf(0, from)) {
      const next = isRead.indexOf(1, from);
      const to = next < 0 ? isRead.length : next;
      this.read(from, to);
      isRead.fill(1, from, to);
    }
    this.isWhole = true;
    pagers.delete(this.array);
  }
}

/** `array[at]` and the value after it: where a run starts and ends, in an array of offsets. */
export function runAt(array: Int32Array, at: number): [from: number, to: number] {
  pagers.get(array)?.need(at, at + 2);
  return [array[at], array[at + 1]];
}

function forEachPager(value: unknown, use: (pager: Pager) => void): void {
  if (typeof value !== 'object' || value === null) return;
  const pager = ArrayBuffer.isView(value) ? everPaged.get(value) : undefined;
  if (pager) use(pager);
  else if (!ArrayBuffer.isView(value))
    for (const part of Array.isArray(value) ? value : Object.values(value)) forEachPager(part, use);
}

/** Fully reads every array in `value`. Call it before posting to a worker, since pagers stay in their thread. */
export const readWhole = (value: unknown): void => forEachPager(value, (pager) => pager.readRest());

/** Closes the files that the arrays in `value` are read from. Windows can't replace an open one. */
export const releaseFiles = (value: unknown): void => forEachPager(value, (pager) => pager.release());
