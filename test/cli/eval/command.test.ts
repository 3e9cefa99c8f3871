import { describe, expect, it } from 'vitest';
import { scratchFolder, smt } from '../run.js';

const { path, write } = scratchFolder();
const OUTPUT = 'The cat sleeps.\nHi, Tom\n\n';
const output = write('out.en', OUTPUT);
const reference = write('test.en', 'The cat sleeps.\r\nHi, Tom.\r\nNo');
const score = (...args: string[]) => smt(['eval', output, '--reference', reference, ...args]);

describe('smt eval', () => {
  // Every n-gram matches, so BLEU is the brevity penalty of 7 tokens against 9: exp(-2/7).
  it('prints a report', () => {
    expect(score('--metrics', 'bleu,TER,translation-accuracy')).toEqual({
      status: 0,
      stderr: '',
      stdout: [
        'Sentences             3',
        'Exact                 1      33.3%',
        'Alternate             0      0.0%',
        'Keystrokes            3      to repair, against 25 from scratch: 88.0% saved',
        'BLEU                  75.15  nrefs:1|case:mixed|eff:no|tok:13a|smooth:exp',
        'TER                   33.33  nrefs:1|case:lc|tok:tercom|norm:no|punct:yes|asian:no',
        'Translation accuracy  77.78  nrefs:1|case:mixed|tok:13a',
        '',
      ].join('\n'),
    });
  });

  it('reads standard input and prints JSON', () => {
    expect(JSON.parse(smt(['eval', '-', '--reference', reference, '--json'], OUTPUT).stdout)).toEqual({
      sentences: 3,
      exact: 1,
      alternate: 0,
      keystrokes: { repair: 3, fromScratch: 25 },
      bleu: expect.closeTo(100 * Math.exp(-2 / 7), 10),
      chrf: expect.any(Number),
      chrfPlusPlus: expect.any(Number),
      ter: expect.closeTo(100 / 3, 10),
      simpleAccuracy: expect.closeTo(700 / 9, 10),
      translationAccuracy: expect.closeTo(700 / 9, 10),
      signatures: expect.objectContaining({ bleu: 'nrefs:1|case:mixed|eff:no|tok:13a|smooth:exp' }),
      notes: [],
    });
  });

  it('scores each sentence', () => {
    const { stdout } = score('--per-sentence', '--metrics', 'bleu,simple-accuracy', '--accuracy-by', 'characters');
    expect(stdout).toBe('line\tbleu\tsimpleAccuracy\n1\t100.00\t100.00\n2\t71.65\t85.71\n3\t0.00\t0.00\n');
  });

  it('compares several outputs, but reviews only one', () => {
    const several = ['eval', output, reference, '--reference', reference];
    expect(smt([...several, '--metrics', 'ter']).stdout).toMatch(/test\.en +0\.00 +0\.00 to 0\.00 +-33\.33 /);
    expect(smt([...several, '--html', path('report.html')])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--html works on one output'),
    });
  });

  it('takes further references', () => {
    const { stdout } = score('--reference', write('second.en', 'A cat sleeps.\nHi, Tom\nNope\n'), '--json');
    expect(JSON.parse(stdout)).toMatchObject({ exact: 1, alternate: 1, keystrokes: { repair: 2, fromScratch: 25 } });
  });

  it('says why short sentences score 0, and divides by no zero', () => {
    const { stdout } = smt(['eval', write('short.en', 'Yes\n'), '--reference', write('blank.en', '\n')]);
    expect(stdout).toContain('BLEU is 0 because it needs runs of 4 tokens');
    expect(stdout).not.toMatch(/NaN|Infinity/);
  });

  it('refuses unequal files in one line, with both names and counts', () => {
    const single = write('single.en', 'One.\n');
    expect(score('--reference', single)).toEqual({
      status: 1,
      stdout: '',
      stderr: `error: ${output} has 3 lines but ${single} has 1 line; they must match line for line\n`,
    });
  });

  it('refuses missing and empty files', () => {
    const empty = write('empty.en', '');
    expect(score('--reference', path('no.en'))).toMatchObject({ status: 1, stderr: expect.stringContaining('no.en') });
    expect(smt(['eval', empty, '--reference', empty])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('empty.en: empty'),
    });
  });

  it('exits with 2 on bad usage', () => {
    expect(smt(['eval', output]).status).toBe(2);
    expect(smt(['eval', '-', '--reference', '-'])).toMatchObject({ status: 2, stderr: expect.stringContaining('(-)') });
  });
});

describe('smt eval --alternates', () => {
  it.each([
    ['header.tsv', 'line\talternate\n2\tHello, Tom\n\n2\tHi, Tom\n'],
    ['bare.tsv', '2\tHi, Tom\n'],
    ['quoted.csv', 'line,alternate,comment\n2,"Hi, Tom",informal\n'],
  ])('reads %s', (name, table) => {
    const { stdout } = score('--alternates', write(name, table), '--json');
    expect(JSON.parse(stdout)).toMatchObject({ alternate: 1, keystrokes: { repair: 2 } });
  });

  it.each([
    ['zero.tsv', 'line\talternate\n0\tHi\n', 'line 2: there is no line 0'],
    ['beyond.tsv', '1\tHi\n4\tHi\n', 'line 2: there is no line 4'],
    ['word.tsv', '1\tHi\ntwo\tHi\n', 'line 2: expected a line number'],
    ['plain.txt', 'Hello there\n', 'line 1: expected a line number'],
    ['unquoted.csv', 'line,alternate\n2,Hi, Tom\n', 'line 2: more than 2 cells'],
  ])('names the faulty row of %s', (name, table, message) => {
    const { status, stderr } = score('--alternates', write(name, table));
    expect(status).toBe(1);
    expect(stderr).toContain(`${name}: ${message}`);
  });
});
