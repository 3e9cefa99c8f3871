/** What a translation memory holds: each distinct pair of a corpus once, as written. */

import { hashText, PairIndex } from '../collections/pair-index.js';
import type { WrittenCorpus } from '../corpus/training-corpus.js';
import type { Pair } from '../formats/pair.js';
export interface MemoryEntry extends Pick<Pair, 'source' | 'target' | 'context' | 'plural'> {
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

/** A pair with inline codes has a second entry, with the stand-ins that a document's segment would have for them. */
export function collectEntries({ pairs, skipped }: WrittenCorpus): CollectedEntry[] {
  const collected: CollectedEntry[] = [];
  // Hashes, since a key made of both texts would double the memory that they take.
  const index = new PairIndex();
  const add = (entry: MemoryEntry, pair: number): void => {
    const details = detailsOf(entry);
    for (let hash = hashText(entry.target + details); ; hash = (hash + 1) | 0) {
      const known = collected[index.add(hashText(entry.source), hash)]?.entry;
      if (known === undefined) collected.push({ entry, pair });
      else if (known.source === entry.source && known.target === entry.target && detailsOf(known) === details)
        known.count++;
      else continue;
      return;
    }
  };
  for (const [at, { source, target, context, plural, tagged }] of pairs.concat(skipped).entries()) {
    add({ source, target, count: 1, context, plural }, at < pairs.length ? at : -1);
    if (tagged !== undefined) add({ ...tagged, count: 1, context }, -1);
  }
  return collected;
}
