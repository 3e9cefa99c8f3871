import type { Pair } from '../formats/pair.js';
import { plural } from '../platform/report-numbers.js';
import type { Reporter } from '../platform/reporter.js';

const PLACES_SHOWN = 5;

/** Counts the pairs left out for each reason, and remembers where the first few were. */
export class SkipLog {
  total = 0;
  private readonly byReason = new Map<string, { count: number; places: string[] }>();

  add(reason: string, { file, line }: Pair): void {
    const entry = this.byReason.get(reason) ?? { count: 0, places: [] };
    this.byReason.set(reason, entry);
    this.total++;
    if (entry.count++ < PLACES_SHOWN) entry.places.push(`${file} line ${line}`);
  }

  report(reporter?: Reporter): void {
    for (const [reason, { count, places }] of this.byReason) {
      const more = count > places.length ? ', ...' : '';
      reporter?.warn(`skipped ${count} ${plural(count, 'pair')} with ${reason}: ${places.join(', ')}${more}`);
    }
  }
}
