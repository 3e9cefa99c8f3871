import { expect, it } from 'vitest';
import { silentReporter } from '../../../src/platform/reporter.js';
import { groupSentences } from '../../../src/tools/align-sentences/aligner.js';
import { sourcesIn, targetsIn } from '../../../src/tools/align-sentences/search.js';
import { Random } from '../../platform/collections/random.js';

/** Two made-up languages that share no letter, so that only lengths and a learned lexicon can help. */
function inventTexts(shapes: number[][]) {
  const random = new Random(3);
  const texts: string[][][] = [[], []];
  const spell = (word: number, side: number) =>
    [...String(word * 7)].map((digit) => ['abcdefghij', 'абвгдежзик'][side][Number(digit)]).join('');
  for (const shape of shapes) {
    const words = random.sentence(Math.max(...shape) * random.integer(6, 18), 200);
    for (const [side, count] of shape.entries()) {
      const cut = (part: number) =>
        Math.floor(((part + (part % count > 0 ? 0.5 * side - 0.25 : 0)) * words.length) / count);
      for (let part = 0; part < count; part++)
        texts[side].push(words.slice(cut(part), cut(part + 1)).map((word) => spell(word, side)));
    }
  }
  return texts;
}

const repeat = (count: number, shape: number[]) => Array.from({ length: count }, () => shape);

async function shapesFound(shapes: number[][]) {
  const [source, target] = inventTexts(shapes);
  return (await groupSentences(source, target, silentReporter)).map((group) => [sourcesIn(group), targetsIn(group)]);
}

it('finds every kind of group', async () => {
  const kinds = [
    [1, 0],
    [0, 1],
    [2, 1],
    [1, 2],
    [2, 2],
    [3, 1],
    [1, 4],
  ];
  const shapes = kinds.flatMap((kind) => [...repeat(25, [1, 1]), kind]);
  expect(await shapesFound(shapes)).toEqual(shapes);
});

it('skips a long stretch that one side lacks', async () => {
  const shapes = [...repeat(100, [1, 1]), ...repeat(150, [0, 1]), ...repeat(150, [1, 1])];
  expect(await shapesFound(shapes)).toEqual(shapes);
});

it('pairs two texts of one sentence each', async () => {
  expect(await shapesFound([[1, 1]])).toEqual([[1, 1]]);
});
