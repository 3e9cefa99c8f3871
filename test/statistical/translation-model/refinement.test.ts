import { expect, it } from 'vitest';
import { WorkerPool } from '../../../src/platform/parallel/pool.js';
import { silentReporter } from '../../../src/platform/reporter.js';
import { alignPairs } from '../../../src/statistical/translation-model/links/align-pairs.js';
import { trainWordAligner } from '../../../src/statistical/translation-model/links/word-aligner.js';
import { planRefinement } from '../../../src/statistical/translation-model/refinement/passes.js';
import { PairPacker, tokenizersFor } from '../../../src/tools/align/corpus.js';
import { linksOf } from '../../../src/tools/align/output.js';

const LATIN = 'abdefgiklmnoprstu';
const CYRILLIC = 'абдефгиклмнопрсту';

let seed = 1;
function below(limit: number): number {
  seed = (seed * 48271) % 2147483647;
  return seed % limit;
}
const madeUp = (letters: number): string => Array.from({ length: letters }, () => LATIN[below(LATIN.length)]).join('');

/** The share of made-up words that are linked to their translations, in pairs whose word order says nothing. */
async function shareLinked(pairCount: number, makeWords: () => [string, string][]): Promise<number> {
  const packer = new PairPacker(tokenizersFor({ source: 'en', target: 'ru' }, true), new WorkerPool(1));
  const orders = Array.from({ length: pairCount }, () => {
    const words = makeWords();
    const order: number[] = [];
    for (const at of words.keys()) order.splice(below(at + 1), 0, at);
    packer.add({ source: words.map(([word]) => word).join(' '), target: order.map((at) => words[at][1]).join(' ') });
    return order;
  });
  const { blocks, vocabularies } = packer.finish();
  const bitext = blocks.whole();
  const pool = new WorkerPool(1);
  const aligner = await trainWordAligner(bitext, vocabularies, pool, silentReporter);
  let right = 0;
  for await (const shard of alignPairs(aligner, bitext, vocabularies, 'posterior', pool)) {
    for (let pair = shard.from; pair < shard.to; pair++)
      right += linksOf(shard, pair - shard.from).filter(({ source, target }) => orders[pair][target] === source).length;
  }
  return right / orders.flat().length;
}

const twoOf = (words: [string, string][]): [string, string][] => {
  const first = below(words.length - 1);
  return words.slice(first, first + 2);
};
const common = Array.from({ length: 20 }, (): [string, string] => [madeUp(4), madeUp(4)]);

it('links names that occur once by their spelling in another script', async () => {
  const name = (): [string, string] => {
    const word = madeUp(7);
    return [word, [...word].map((letter) => CYRILLIC[LATIN.indexOf(letter)]).join('')];
  };
  expect(await shareLinked(300, () => [...twoOf(common), name(), name(), name()])).toBeGreaterThan(0.95);
});

it('links forms that occur once by a root of three letters', async () => {
  const roots = Array.from({ length: 60 }, (): [string, string] => [madeUp(3), madeUp(3)]);
  const form = (): [string, string] => {
    const [source, target] = roots[below(roots.length)];
    return [source + madeUp(3), target + madeUp(3)];
  };
  expect(await shareLinked(400, () => [...twoOf(common), form(), form(), form()])).toBeGreaterThan(0.9);
});

it('leaves a large corpus alone', () => {
  expect(planRefinement(1_000_000).passes).toBeGreaterThan(0);
  expect(planRefinement(10_000_000)).toEqual({ passes: 0, bytes: 0 });
});
