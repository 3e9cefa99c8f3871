import type { Input } from '../../src/platform/files/input.js';
import type { Reporter } from '../../src/platform/reporter.js';

/** A stream that delivers `content` in chunks of `size` bytes. */
export function streamOf(content: string | Uint8Array, size = Number.POSITIVE_INFINITY, name = 'in'): Input {
  const bytes = Buffer.from(content);
  async function* chunks() {
    for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
  }
  return { name, stream: chunks() };
}

export function recorder() {
  const infos: string[] = [];
  const warnings: string[] = [];
  const reporter: Reporter = { info: (text) => infos.push(text), warn: (text) => warnings.push(text), progress() {} };
  return { reporter, infos, warnings };
}

export async function collect<Item>(batches: AsyncIterable<Item[]>) {
  const items: Item[][] = [];
  for await (const batch of batches) items.push(batch);
  return items.flat();
}
