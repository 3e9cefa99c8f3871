import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { WorkerPool } from '../../../src/platform/parallel/pool.js';
import { silentReporter } from '../../../src/platform/reporter.js';
import { keepIn, readKept } from '../../../src/platform/store/kept.js';
import { alignPairs } from '../../../src/statistical/translation-model/links/align-pairs.js';
import { PairPacker, tokenizersFor, trainOnFitPairs } from '../../../src/tools/align/corpus.js';
import { pharaohLines } from '../../../src/tools/align/output.js';
import { fixtureLines } from '../../cli/models.js';
import { scratchFolder } from '../../cli/run.js';

const scratch = scratchFolder();

class PoolOnDisk extends WorkerPool {
  blockTokens = 700;
  keep(value) {
    return { file: keepIn(scratch.root, value) };
  }
}

async function alignOn(pool) {
  const packer = new PairPacker(tokenizersFor({ source: 'fr', target: 'en' }), pool);
  const targets = fixtureLines('train.en');
  for (const [at, source] of fixtureLines('train.fr').entries()) packer.add({ source, target: targets[at] });
  const corpus = packer.finish();
  const aligner = await trainOnFitPairs(corpus, { maxLength: 8, pool, reporter: silentReporter });
  const lines = [];
  for await (const shard of alignPairs(aligner, corpus.blocks, corpus.vocabularies, 'posterior', pool))
    lines.push(pharaohLines(shard));
  return { aligner, links: lines.join('\n') };
}

it('learns the same aligner and links from many blocks on disk as from one in memory', async () => {
  expect(await alignOn(new PoolOnDisk(1))).toEqual(await alignOn(new WorkerPool(1)));
  expect(readdirSync(scratch.root).length).toBeGreaterThan(10);
});

it('gives back a kept value whole, and refuses a damaged one', () => {
  const value = { score: -Infinity, text: 'é"', counts: Float64Array.of(0.1, 2) };
  const file = keepIn(scratch.root, value);
  expect(readKept(file)).toEqual(value);
  writeFileSync(file, readFileSync(file).subarray(0, -1));
  expect(() => readKept(file)).toThrow(/damaged on the disk/);
  expect(readKept(keepIn(scratch.root, value))).toEqual(value);
});
