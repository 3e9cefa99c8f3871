/** Translates a text of any length in one job array. */

import type { Translation } from '../engines/engine.js';
import type { ClusterPool } from '../platform/cluster/pool.js';
import { Spool } from '../platform/files/spool.js';
import type { Message } from '../text/message/message.js';
import type { DecoderSetup } from './setup.js';
import type { Chunk } from './translation-task.js';
import { cutIntoChunks, translationTask } from './translation-task.js';

export async function* translateOnCluster<Line extends string | Message>(
  pool: ClusterPool,
  setup: DecoderSetup,
  batches: Iterable<Line[]> | AsyncIterable<Line[]>,
  count: number,
): AsyncGenerator<[Line, Translation[]]> {
  const spool = new Spool<Line>(pool.spillFolder());
  /** They do not depend on where the batches end, so a second run finds the answers of the first. */
  async function* chunks(): AsyncGenerator<Chunk> {
    let unfinished: Chunk['lines'] = [];
    for await (const batch of batches) {
      spool.add(batch);
      const cut = cutIntoChunks(unfinished.concat(batch), setup);
      unfinished = cut.pop() ?? [];
      for (const lines of cut) yield { lines, count };
    }
    if (unfinished.length > 0) yield { lines: unfinished, count };
  }
  const sources = spool.items();
  let succeeded = false;
  try {
    for await (const answers of pool.spread(translationTask, setup, chunks())) {
      for (const translations of answers) yield [sources.next().value, translations];
    }
    succeeded = true;
  } finally {
    spool.close();
    await pool.end(succeeded);
  }
}
