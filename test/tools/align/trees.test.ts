import { expect, it } from 'vitest';
import { NO_HEAD, type Trees } from '../../../src/statistical/translation-model/trees/trees.js';
import { packSentences } from '../../../src/text/packed-text.js';
import { tokenizersFor } from '../../../src/tools/align/corpus.js';
import { alignmentsOf, pharaohLines } from '../../../src/tools/align/output.js';
import { alignmentPage } from '../../../src/tools/align/page/page.js';
import { unpackTrees } from '../../../src/tools/align/trees.js';

const TEXTS = [
  { source: 'blanc', target: '' },
  { source: 'des pommes <de> &cuites', target: 'some baked "potatoes" too' },
  { source: 'au revoir', target: 'good bye' },
];
const TREES: Trees = {
  offsets: Int32Array.of(0, 5, 6),
  sourceStart: Int32Array.of(3, 0, 9, 9, 1, 0),
  sourceLength: Int32Array.of(1, 1, 0, 0, 2, 2),
  targetStart: Int32Array.of(1, 9, 0, 3, 2, 0),
  targetLength: Int32Array.of(1, 0, 1, 1, 1, 2),
  head: Int32Array.of(4, 4, 0, 4, NO_HEAD, NO_HEAD),
  cost: Float32Array.of(0.7, 1, 1, 1, 0.3, 0),
  correlation: new Float32Array(6),
};
const [linked] = unpackTrees(TREES, 3, (pair) => pair > 0);
const pairs = alignmentsOf({
  ...linked,
  texts: TEXTS,
  bitext: { source: packSentences([]), target: packSentences([]) },
  tokenizers: tokenizersFor({ source: 'fr', target: 'en' }, true),
});

it('links each word of a compound, in order, and leaves a skipped pair its line', () => {
  expect(pharaohLines(linked.shard)).toBe('\n1-2 2-2 3-1\n0-0 0-1 1-0 1-1');
});

it('lists the nodes, and scores by the cost per token', () => {
  expect(pairs[1].tree).toEqual([
    { source: [3], target: [1], head: 4, cost: 0.7 },
    { source: [0], target: [], head: 4, cost: 1 },
    { source: [], target: [0], head: 0, cost: 1 },
    { source: [], target: [3], head: 4, cost: 1 },
    { source: [1, 2], target: [2], head: null, cost: 0.3 },
  ]);
  // The second pair costs 4 over 8 tokens.
  expect(pairs.map(({ score }) => score)).toEqual([0, 0.6065, 1]);
  expect(pairs[0]).toMatchObject({ tree: [], links: [] });
});

it('keeps count of the trees from one shard to the next', () => {
  const shards = [...unpackTrees(TREES, 2500, (pair) => pair === 3 || pair === 2400)];
  const lines = shards.flatMap(({ shard }) => pharaohLines(shard).split('\n'));
  expect(lines).toHaveLength(2500);
  expect([lines[3], lines[2400]]).toEqual(['1-2 2-2 3-1', '0-0 0-1 1-0 1-1']);
});

it("draws both trees with their empty words, and the user's text as text", () => {
  const page = alignmentPage([pairs[1]], 1);
  const words = Array.from(page.matchAll(/<text x="(\d+)" y="(\d+)"[^>]*>([^<]*)/g), ([, x, y, text]) => ({
    x: Number(x),
    y: Number(y),
    text,
  })).sort((a, b) => a.y - b.y || a.x - b.x);
  expect(words.map(({ text }) => text)).toEqual([
    ...['des', 'pommes &lt;de&gt;', 'ε', 'ε', '&amp;cuites'],
    ...['some', 'baked', 'ε', '&quot;potatoes&quot;', 'too'],
  ]);
  expect([/<path /g, /<line /g, /<rect /g, />root</g].map((shape) => page.match(shape)?.length)).toEqual([10, 5, 1, 2]);
  expect(page).not.toMatch(/<de>|<script|NaN|undefined/);
});

it('shows the words of a pair that has no tree', () => {
  expect(alignmentPage(pairs, 3)).toMatch(/Pair 1<span>skipped.*?>blanc</);
});
