import { DataError } from '../../platform/errors.js';
import { emptyInputError, type Input, inputName, type ReadOptions } from '../../platform/files/input.js';
import { readLineBatches } from '../../platform/files/lines.js';
import { plural } from '../../platform/report-numbers.js';
import type { Pair } from '../pair.js';

/** Streams the pairs of two files in which line n of one translates line n of the other. */
export async function* readAlignedPairs(source: Input, target: Input, options: ReadOptions): AsyncGenerator<Pair[]> {
  const file = inputName(source);
  const sourceBatches = readLineBatches(source, options);
  const targetBatches = readLineBatches(target, options);
  let sources: string[] = [];
  let targets: string[] = [];
  let paired = 0;
  try {
    for (;;) {
      if (sources.length === 0) sources = (await sourceBatches.next()).value ?? [];
      if (targets.length === 0) targets = (await targetBatches.next()).value ?? [];
      const count = Math.min(sources.length, targets.length);
      if (count === 0) break;
      yield sources
        .slice(0, count)
        .map((text, index) => ({ source: text, target: targets[index], file, line: paired + index + 1 }));
      sources = sources.slice(count);
      targets = targets.slice(count);
      paired += count;
    }

    const sourceCount = paired + sources.length + (await countLines(sourceBatches));
    const targetCount = paired + targets.length + (await countLines(targetBatches));
    if (paired === 0) throw emptyInputError(sourceCount === 0 ? source : target);
    if (sourceCount !== targetCount) {
      throw new DataError(
        `${file} has ${describeLines(sourceCount)} but ${inputName(target)} has ${describeLines(targetCount)}; ` +
          'each line of one must translate the same line of the other',
      );
    }
  } finally {
    await Promise.all([sourceBatches.return(undefined), targetBatches.return(undefined)]);
  }
}

async function countLines(batches: AsyncGenerator<string[]>): Promise<number> {
  let count = 0;
  for await (const lines of batches) count += lines.length;
  return count;
}

function describeLines(count: number): string {
  return `${count} ${plural(count, 'line')}`;
}
