import { readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { copySampleModel, expectFailure, succeed } from './models.js';
import { scratchFolder, smt } from './run.js';

const scratch = scratchFolder();
const decode = (...args: string[]) => ['decode', '--model', scratch.path('model'), ...args];
const DOG = 'Le chien est noir.';
const FENCED = `\`\`\`\n${DOG}\n\`\`\`\n`;
let dog: string;

function write(name: string, content: string) {
  writeFileSync(scratch.path(name), content);
  return scratch.path(name);
}

beforeAll(() => {
  copySampleModel(scratch.path('model'));
  dog = succeed(decode(), DOG).trim();
  expect(dog).toMatch(/dog/);
});

describe('smt decode --min-confidence', () => {
  const ODD = 'Zorglub fnord le wibble.';
  const lines = `${DOG}\n\n${ODD}\n`;
  const objectsOf = (output: string) =>
    output
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));

  it('empties the weaker lines, counts them, and keeps their objects', () => {
    const [strong, , weak] = objectsOf(succeed(decode('--json'), lines));
    expect(weak.confidence).toBeLessThan(strong.confidence);
    const minimum = ['--min-confidence', ((strong.confidence + weak.confidence) / 2).toFixed(4)];
    const { stdout, stderr } = smt(decode(write('weak.txt', lines), ...minimum));
    expect(stdout).toBe(`${dog}\n\n\n`);
    expect(stderr).toContain('left 1 of 3 lines empty');
    expect(objectsOf(succeed(decode('--json', ...minimum), lines))[2]).toEqual({ ...weak, text: '' });
    expect(succeed(decode('--format', 'markdown', ...minimum), lines)).toBe(`${dog}\n\n${ODD}\n`);
  });

  it.each(['60', '-0.1', 'high', ''])('refuses %j', (value) => {
    expectFailure(decode(`--min-confidence=${value}`), 2, /from 0 to 1/);
  });
});

describe('smt decode on a document', () => {
  it('tells the format by the name, and sums up', () => {
    const { stdout, stderr } = smt(decode(write('a.md', `# ${DOG}\n${FENCED}`)));
    expect(stdout).toBe(`# ${dog}\n${FENCED}`);
    expect(stderr).toMatch(/a\.md: translated 1 segment: \d stored, \d drafted, 0 flagged\n$/);
  });

  it('takes the format of standard input from --format', () => {
    expect(succeed(decode('--format', 'html'), '<p id=chien>Le chien\nest noir.</p>')).toBe(`<p id=chien>${dog}</p>`);
  });

  it('reads lines with --format text or --json', () => {
    const file = write('b.md', FENCED);
    expect(succeed(decode(file, '--format', 'text')).split('\n')[1]).toBe(dog);
    expect(JSON.parse(succeed(decode(file, '--json')).split('\n')[1]).text).toBe(dog);
    expectFailure(decode(file, '--format', 'markdown', '--json'), 2, /apply to plain text/);
  });

  it('writes --output whole or not at all, and never over the input', () => {
    const output = scratch.path('out');
    expect(succeed(decode('--output', output), `${DOG}\n`)).toBe('');
    expect(readFileSync(output, 'utf8')).toBe(`${dog}\n`);
    const page = write('c.html', `<p>${DOG}`);
    succeed(decode(page, '--output', output));
    expectFailure(decode(write('deep.html', '<div>'.repeat(2000)), '--output', output), 1, /line 1/);
    expect(readFileSync(output, 'utf8')).toBe(`<p>${dog}`);
    expectFailure(decode(page, '--output', page), 1, /would replace the input/);
  });
});
