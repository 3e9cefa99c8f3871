import fc from 'fast-check';
import { expect, it } from 'vitest';
import { repairSteps } from '../../src/evaluation/repair.js';
import { insertDeleteDistance } from '../../src/text/edits/edit-distance.js';

const wordsIn = (text: string) => text.split(' ').filter(Boolean);

function expectShortestRepair(from: string, to: string) {
  const steps = repairSteps(from, to);
  expect(steps.map(([kept, deleted]) => kept + deleted).join('')).toBe(from);
  expect(steps.map(([kept, , inserted]) => kept + inserted).join('')).toBe(to);
  const changed = steps.flatMap(([, deleted, inserted]) => wordsIn(`${deleted} ${inserted}`));
  expect(changed).toHaveLength(insertDeleteDistance(wordsIn(from), wordsIn(to)));
}

const text = (minLength: number, maxLength: number) =>
  fc.array(fc.constantFrom('a', 'ab', 'b', '😀'), { minLength, maxLength }).map((words) => words.join(' '));

it('changes as few words as possible', () => {
  fc.assert(fc.property(text(0, 12), text(0, 12), expectShortestRepair), { seed: 1, numRuns: 500 });
});

it('does so for lines too long for one table', () => {
  fc.assert(fc.property(text(1500, 1600), text(1500, 1600), expectShortestRepair), { seed: 1, numRuns: 2 });
});

it.each([
  ['The big cats nap.', 'The small cat nap!', 'The [big cats|small cat] nap[.|!]'],
  ['Why ?', 'Why?', 'Why[ |]?'],
  ['red car', 'a red sports car', '[|a ]red [|sports ]car'],
  ['ファイルを開く', 'フォルダーを開く', '[ファイル|フォルダー]を開く'],
])('marks whole words in %j', (from, to, marked) => {
  const steps = repairSteps(from, to).map(([kept, out, put]) => kept + (out || put ? `[${out}|${put}]` : ''));
  expect(steps.join('')).toBe(marked);
});
