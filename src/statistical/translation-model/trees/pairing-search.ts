/**
 * The bottom-up search for the best synchronized set of pairings. Two subalignments combine if their source spans are
 * adjacent and their target spans do not overlap. Words left over pair with the empty word, so a pairing is worth its
 * gain: what it saves over leaving its words that way.
 */
import { grown, IntList } from '../../../platform/collections/int-list.js';

export interface PairingLimits {
  /** Subalignments kept for each source span. */
  beam: number;
  /** How far behind the best of its span one may be. */
  margin: number;
  /** The widest source span, but for those from the first word. This keeps the time linear in a long pair. */
  span: number;
}

const PAIRING_LIMITS: PairingLimits = { beam: 4, margin: 0.4, span: 16 };

/** A pairing's record in `spans`: the words that it takes on each side, the ends excluded. */
export const [SOURCE_START, SOURCE_END, TARGET_START, TARGET_END, SPAN_FIELDS] = [0, 1, 2, 3, 4];

/** The words on both sides of the pairing whose record starts at `at`. */
export const wordsPaired = (spans: Int32Array, at: number): number =>
  spans[at + SOURCE_END] - spans[at + SOURCE_START] + spans[at + TARGET_END] - spans[at + TARGET_START];

// An item is a subalignment: its target span, how it was made, and from which items or which pairing.
const [FROM, TO, MADE, LEFT, RIGHT] = [0, 1, 2, 3, 4];
const STRIDE = 5;
const NOTHING = -1;
/**
 * How an item was made. The value is also the bit set of joins that it may be the right half of: a run of like joins
 * can be bracketed from the left, and an unpaired last word added afterwards, so other bracketings are never tried.
 */
const [WIDENED, SWAPPED, STRAIGHT, PAIRING] = [0, 1, 2, 3];
const [MAY_KEEP_ORDER, MAY_SWAP] = [1, 2];

// A cell is a source span. Its record has its range of items, and bounds that rule out most joins at once.
const [FIRST, END, JOINS, LAST_FROM, FIRST_TO] = [0, 1, 2, 3, 4];
const CELL = 5;

export class PairingSearch {
  /** A record for each pairing offered. */
  readonly spans = new IntList();
  private gains: Float64Array = new Float64Array(256);
  private items: Int32Array = new Int32Array(STRIDE * 256);
  private itemGains: Float64Array = new Float64Array(256);
  /** An item's gain, less what its target words might have gained in other pairings. */
  private merits: Float64Array = new Float64Array(256);
  /** Source span [i, j) is at `CELL * (i * width + j)`. */
  private cells: Int32Array = new Int32Array(256);
  /** The most that the target words before each position could gain. */
  private bestGains: Float64Array = new Float64Array(256);
  private size = 0;
  private cellStart = 0;
  /** The least merit that the span being filled still takes. */
  private threshold = 0;

  constructor(private readonly limits: PairingLimits = PAIRING_LIMITS) {}

  clear(): void {
    this.spans.length = 0;
  }

  /** Pairings are numbered from 0, and must be offered in order of their source start. */
  offer(sourceFrom: number, sourceTo: number, targetFrom: number, targetTo: number, gain: number): void {
    const pairing = this.spans.length / SPAN_FIELDS;
    this.gains = grown(this.gains, pairing + 1);
    this.gains[pairing] = gain;
    this.spans.push(sourceFrom);
    this.spans.push(sourceTo);
    this.spans.push(targetFrom);
    this.spans.push(targetTo);
  }

  /** The numbers of the chosen pairings, in source order. */
  search(sourceLength: number, targetLength: number): number[] {
    const width = sourceLength + 1;
    const spans = this.spans.values;
    this.estimateBestGains(targetLength);
    this.cells = grown(this.cells, CELL * width * width);
    this.size = 0;
    // A span's first word must be paired, unless it starts the sentence. That keeps one item out of many spans.
    for (let start = sourceLength - 1, last = this.spans.length / SPAN_FIELDS; start >= 0; start--) {
      let first = last;
      while (first > 0 && spans[SPAN_FIELDS * (first - 1) + SOURCE_START] === start) first--;
      const widest = start === 0 ? sourceLength : Math.min(sourceLength, start + this.limits.span);
      for (let end = start + 1; end <= widest; end++) {
        this.cellStart = this.size;
        this.threshold = -Infinity;
        for (let pairing = first; pairing < last; pairing++) {
          const at = SPAN_FIELDS * pairing;
          if (spans[at + SOURCE_END] !== end) continue;
          this.add(spans[at + TARGET_START], spans[at + TARGET_END], this.gains[pairing], PAIRING, pairing, NOTHING);
        }
        if (end > start + 1 && (first < last || start === 0)) this.fill(start, end, width);
        this.closeCell(CELL * (start * width + end));
      }
      last = first;
    }
    let best = NOTHING;
    for (let item = this.cellStart; item < this.size; item++) {
      if (best === NOTHING || this.itemGains[item] > this.itemGains[best]) best = item;
    }
    const chosen: number[] = [];
    this.collect(best, chosen);
    return chosen;
  }

  private estimateBestGains(targetLength: number): void {
    this.bestGains = grown(this.bestGains, targetLength + 1).fill(0, 0, targetLength + 1);
    const { bestGains } = this;
    const spans = this.spans.values;
    for (let at = 0; at < this.spans.length; at += SPAN_FIELDS) {
      const share = this.gains[at / SPAN_FIELDS] / wordsPaired(spans, at);
      for (let word = spans[at + TARGET_START]; word < spans[at + TARGET_END]; word++)
        bestGains[word + 1] = Math.max(bestGains[word + 1], share);
    }
    for (let word = 0; word < targetLength; word++) bestGains[word + 1] += bestGains[word];
  }

  private fill(start: number, end: number, width: number): void {
    const { cells } = this;
    this.widen(CELL * (start * width + end - 1));
    for (let middle = end - 1; middle > start && end - middle <= this.limits.span; middle--) {
      const left = CELL * (start * width + middle);
      const right = CELL * (middle * width + end);
      if (cells[right + JOINS] & MAY_KEEP_ORDER || cells[right + FIRST_TO] <= cells[left + LAST_FROM])
        this.join(left, right);
      if (start === 0) this.widen(right);
    }
  }

  /** Takes over the items of a narrower span, whose other words stay unpaired. */
  private widen(cell: number): void {
    for (let item = this.cells[cell + FIRST]; item < this.cells[cell + END]; item++) {
      const { items, itemGains } = this;
      this.add(items[STRIDE * item + FROM], items[STRIDE * item + TO], itemGains[item], WIDENED, item, NOTHING);
    }
  }

  private join(leftCell: number, rightCell: number): void {
    const { cells } = this;
    for (let right = cells[rightCell + FIRST]; right < cells[rightCell + END]; right++) {
      const b = STRIDE * right;
      const joins = this.items[b + MADE];
      for (let left = cells[leftCell + FIRST]; joins !== 0 && left < cells[leftCell + END]; left++) {
        const { items, itemGains, merits } = this;
        // Joining can only lose merit, to the target words in between.
        if (merits[left] + merits[right] < this.threshold) continue;
        const gain = itemGains[left] + itemGains[right];
        const a = STRIDE * left;
        if (joins & MAY_KEEP_ORDER && items[a + TO] <= items[b + FROM])
          this.add(items[a + FROM], items[b + TO], gain, STRAIGHT, left, right);
        else if (joins & MAY_SWAP && items[b + TO] <= items[a + FROM])
          this.add(items[b + FROM], items[a + TO], gain, SWAPPED, left, right);
      }
    }
  }

  /** Adds an item to the cell being filled, unless another gains as much within its target span. */
  private add(from: number, to: number, gain: number, made: number, left: number, right: number): void {
    const merit = gain - this.bestGains[to] + this.bestGains[from];
    if (merit < this.threshold) return;
    for (let item = this.size - 1; item >= this.cellStart; item--) {
      const otherFrom = this.items[STRIDE * item + FROM];
      const otherTo = this.items[STRIDE * item + TO];
      if (otherFrom >= from && otherTo <= to && this.itemGains[item] >= gain - 1e-9) return;
      if (otherFrom <= from && otherTo >= to && this.itemGains[item] <= gain) this.remove(item);
    }
    const item = this.size++;
    if (item === this.merits.length) {
      this.items = grown(this.items, STRIDE * this.size);
      this.itemGains = grown(this.itemGains, this.size);
      this.merits = grown(this.merits, this.size);
    }
    this.items[STRIDE * item + FROM] = from;
    this.items[STRIDE * item + TO] = to;
    this.items[STRIDE * item + MADE] = made;
    this.items[STRIDE * item + LEFT] = left;
    this.items[STRIDE * item + RIGHT] = right;
    this.itemGains[item] = gain;
    this.merits[item] = merit;
    this.threshold = Math.max(this.threshold, merit - this.limits.margin);
    if (this.size - this.cellStart <= this.limits.beam) return;
    let worst = item;
    for (let other = this.cellStart; other < item; other++) if (this.merits[other] < this.merits[worst]) worst = other;
    this.threshold = Math.max(this.threshold, this.merits[worst]);
    this.remove(worst);
  }

  private remove(item: number): void {
    const last = --this.size;
    for (let field = 0; field < STRIDE; field++) this.items[STRIDE * item + field] = this.items[STRIDE * last + field];
    this.itemGains[item] = this.itemGains[last];
    this.merits[item] = this.merits[last];
  }

  private closeCell(cell: number): void {
    for (let item = this.size - 1; item >= this.cellStart; item--)
      if (this.merits[item] < this.threshold) this.remove(item);
    const { cells, items } = this;
    cells[cell + FIRST] = this.cellStart;
    cells[cell + END] = this.size;
    cells[cell + JOINS] = 0;
    cells[cell + LAST_FROM] = -1;
    cells[cell + FIRST_TO] = this.bestGains.length;
    for (let at = STRIDE * this.cellStart; at < STRIDE * this.size; at += STRIDE) {
      cells[cell + JOINS] |= items[at + MADE];
      cells[cell + LAST_FROM] = Math.max(cells[cell + LAST_FROM], items[at + FROM]);
      if (items[at + MADE] & MAY_SWAP) cells[cell + FIRST_TO] = Math.min(cells[cell + FIRST_TO], items[at + TO]);
    }
  }

  private collect(item: number, chosen: number[]): void {
    if (item === NOTHING) return;
    const [left, right] = [this.items[STRIDE * item + LEFT], this.items[STRIDE * item + RIGHT]];
    if (this.items[STRIDE * item + MADE] === PAIRING) chosen.push(left);
    else this.collect(left, chosen);
    this.collect(right, chosen);
  }
}
