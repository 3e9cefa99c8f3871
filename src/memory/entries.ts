/** What a translation memory holds: each distinct pair of a corpus once, as written. */

import type { WrittenCorpus, WrittenPair } from '../corpus/training-corpus.js';
import type { Pair } from '../formats/pair.js';
import { IntList } from '../platform/collections/int-list.js';
import { TextIndex } from '../platform/collections/text-index.js';

export interface MemoryEntry extends Pick<Pair, 'source' | 'target' | 'context' | 'plural' | 'date'> {
  /** How often the corpus has it; 0 for a sentence cut from a longer pair. */
  count: number;
}

export interface CollectedEntry {
  entry: MemoryEntry;
  /** Its first place among the pairs that are learned from, or -1. */
  pair: number;
}

const detailsOf = ({ context, plural }: Omit<MemoryEntry, 'count'>): string =>
  context === undefined && plural === undefined ? '' : JSON.stringify([context, plural]);

/** Tells new entries from repeated ones by 64 bits of a hash, so that their text need not be held. */
export class EntryCounter {
  /** By entry, in order of arrival. */
  readonly counts: IntList = new IntList();
  /** By entry, the latest date of its pairs, if any has one. */
  readonly dates = new Map<number, number>();
  private readonly index = new TextIndex();

  /**
   * Hands `onNew` the pair's entries that were not seen before, with no count yet. A pair with inline codes has a second
   * entry, with the stand-ins that a document's segment would have for them.
   */
  add(
    { source, target, context, plural, tagged, date }: WrittenPair,
    onNew: (entry: MemoryEntry, isTagged: boolean) => void,
  ): void {
    const entries: MemoryEntry[] = [{ source, target, count: 0, context, plural }];
    if (tagged !== undefined) entries.push({ ...tagged, count: 0, context });
    for (const [at, entry] of entries.entries()) {
      const number = this.index.add(`${entry.source.length} ${entry.source}${entry.target}\0${detailsOf(entry)}`);
      if (number === this.counts.length) {
        this.counts.push(0);
        onNew(entry, at > 0);
      }
      this.counts.values[number]++;
      if (date !== undefined) this.dates.set(number, Math.max(date, this.dates.get(number) ?? date));
    }
  }

  /** Gives an entry what is known once all pairs have been added. */
  complete(entry: MemoryEntry, number: number): void {
    entry.count = this.counts.values[number];
    if (this.dates.has(number)) entry.date = this.dates.get(number);
  }
}

export function collectEntries({ pairs, skipped }: WrittenCorpus): CollectedEntry[] {
  const collected: CollectedEntry[] = [];
  const counter = new EntryCounter();
  for (const [at, pair] of pairs.concat(skipped).entries()) {
    counter.add(pair, (entry, isTagged) => collected.push({ entry, pair: isTagged || at >= pairs.length ? -1 : at }));
  }
  for (const [at, { entry }] of collected.entries()) counter.complete(entry, at);
  return collected;
}
