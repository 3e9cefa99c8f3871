import { expect, it } from 'vitest';
import { rhythmAnchors } from '../../../src/tools/align-sentences/rhythm.js';
import { Random } from '../../platform/collections/random.js';

it('finds runs of lengths again beyond a missing stretch', () => {
  const random = new Random(4);
  const source = Array.from({ length: 100 }, () => random.integer(10, 200));
  const target = source.map((length) => length * random.between(0.3, 0.4)).toSpliced(40, 40);
  expect(rhythmAnchors(source, target).join(' ')).toBe('0,0 20,20 80,40');
});

it('finds nothing in lengths that never vary', () => {
  expect(rhythmAnchors(Array(50).fill(7), Array(50).fill(9))).toEqual([]);
});
