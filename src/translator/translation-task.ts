/** What a decoding worker runs. */

import type { Translation } from '../engines/engine.js';
import type { EngineName } from '../engines/names.js';
import { loadEngine } from '../engines/registry.js';
import type { LoadingTask } from '../platform/parallel/pool.js';
import type { Message } from '../text/message/message.js';
import { textOf } from '../text/message/message.js';
import { createTranslator, loadEngines } from './create.js';
import type { NewCorrections } from './learning/workers.js';
import type { DecoderSetup } from './setup.js';

export interface Chunk {
  lines: (string | Message)[];
  count: number;
}

export const CHUNK_CHARACTERS = 800;

/** A network is faster the more sentences it can sort into batches. */
const NETWORK_CHUNK_CHARACTERS = 30_000;

export function cutIntoChunks(
  lines: Chunk['lines'],
  { network }: Pick<DecoderSetup, 'network'> = {},
): Chunk['lines'][] {
  const chunks: Chunk['lines'][] = [];
  let room = 0;
  for (const line of lines) {
    if (room <= 0) {
      chunks.push([]);
      room = network ? NETWORK_CHUNK_CHARACTERS : CHUNK_CHARACTERS;
    }
    chunks[chunks.length - 1].push(line);
    room -= textOf(line).length + 1;
  }
  return chunks;
}

export const translationTask: LoadingTask<DecoderSetup, Chunk, Translation[][]> = {
  module: import.meta.url,
  name: 'translationTask',
  inputsPerParcel: 256,
  async start(setup) {
    const engines = await loadEngines(setup);
    let translator = createTranslator(engines, setup);
    return {
      run: ({ lines, count }) => translator.translateBatch(lines, count),
      update({ corrections, areAll }: NewCorrections): void {
        if (areAll) translator = createTranslator(engines, { ...setup, corrections });
        else for (const correction of corrections) translator.learn(correction);
      },
    };
  },
};

/** Has a worker load its modules, and no more. */
export const warmUpTask: LoadingTask<EngineName, undefined, void> = {
  module: import.meta.url,
  name: 'warmUpTask',
  async start(engine) {
    await loadEngine(engine);
    return (): void => {};
  },
};
