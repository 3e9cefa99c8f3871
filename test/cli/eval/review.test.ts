import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { scratchFolder, smt } from '../run.js';

const { write, path } = scratchFolder();

it("carries a sheet's judgements over to another output, and never overwrites them", () => {
  const first = [write('a.en', 'Hi.\n=SUM(A1)\nI ran.\n'), '--reference', write('a.ref', 'Hi.\nSum\nI run.\n')];
  const sheet = path('sheet.csv');
  expect(smt(['eval', ...first, '--review', sheet]).stderr).toContain('2 sentences to judge');
  const filled = readFileSync(sheet, 'utf8').replace('A1)",,', `A1)",wrong,'=SUM(A2)`);
  write('sheet.csv', filled);

  const refused = smt(['eval', ...first, '--review', sheet]);
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('line 2 holds a judgement') });
  expect(readFileSync(sheet, 'utf8')).toBe(filled);

  const second = [write('b.en', 'I ran.\n=SUM(A1)\n'), '--reference', write('b.ref', 'I run.\nSum\n')];
  const { stdout } = smt(['eval', ...second, '--judgements', sheet, '--review', path('open.csv'), '--json']);
  expect(JSON.parse(stdout).judgements).toMatchObject({
    wrong: 1,
    unjudged: 1,
    corrections: { sentences: 1, keystrokes: 2 },
  });
  expect(readFileSync(path('open.csv'), 'utf8').split('\r\n').slice(1)).toEqual(['1,"I run.","I ran.",,', '']);
});
