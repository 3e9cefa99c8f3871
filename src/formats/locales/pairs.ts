/** A source file and its locale's file as a corpus, matched by key. */

import { type Input, inputName, NoPairsError } from '../../platform/files/input.js';
import { counted } from '../../platform/report-numbers.js';
import type { DraftFormat } from '../draft-document.js';
import { entriesOf, pairsOfEntry } from '../entries.js';
import type { FormatOptions, Pair } from '../pair.js';

/** A string catalog is its own `target`. */
export async function* readLocalePairs(
  format: DraftFormat,
  source: Input,
  target: Input,
  options: FormatOptions,
): AsyncGenerator<Pair[]> {
  const file = inputName(target);
  const byEntry = entriesOf(await format.open(source, { ...options, existing: target, entries: 'all' })).map((entry) =>
    pairsOfEntry(entry, file),
  );
  const skipped = byEntry.filter(({ length }) => length === 0).length;
  if (skipped === byEntry.length)
    throw new NoPairsError(`${file}: has no finished ${options.to} translation of a key of ${inputName(source)}`);
  if (skipped > 0) options.reporter?.info(`${file}: ${counted(skipped, 'key')} skipped, with no finished translation`);
  yield byEntry.flat();
}
