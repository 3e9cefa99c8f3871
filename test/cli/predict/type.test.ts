import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { emitKeypressEvents } from 'node:readline';
import { PassThrough } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { drawTyping } from '../../../src/cli/predict/screen.js';
import { TypingSession } from '../../../src/cli/predict/session.js';
import { GrowingFile } from '../../../src/platform/files/growing-file.js';
import { scratchFolder } from '../run.js';

const { path, write } = scratchFolder();
const predictor = { suggester: () => (prefix: string) => (prefix === 'B' ? 'onjour' : '') };
const open = (name: string, sources = ['Hello', '', 'Yes', 'No']) =>
  new TypingSession(predictor, 'in.txt', sources, new GrowingFile(path(name), []));
const read = (name: string) => readFileSync(path(name), 'utf8');

/** Sends what a terminal would. */
function type(session: TypingSession, codes: string) {
  const keyboard = new PassThrough();
  emitKeypressEvents(keyboard);
  keyboard.on('keypress', (_, key) => session.press(key));
  keyboard.emit('data', Buffer.from(codes));
  return session;
}

describe('a typing session', () => {
  it('saves each sentence at once, keeps blank lines, and resumes inside a sentence', () => {
    type(open('a'), '\rB\t\r\rOu').saveDraft();
    expect(read('a')).toBe('Bonjour\n\n');
    expect(type(open('a'), 'i\rNon\r').isFinished).toBe(true);
    expect(read('a')).toBe('Bonjour\n\nOui\nNon\n');
    expect(existsSync(path('a.unfinished'))).toBe(false);
  });

  it.each([
    ['ae\u0301👍🏽\x7f\x7f', 'a'],
    ['ac\x1b[Db\x01<\x05>', '<abc>'],
    ['abc\x1b[H\x1b[3~\x1b[C\x0b', 'b'],
    ['un deux \x17\x01\x19', 'deux un '],
    ['un deux\x1b[1;5D\x15\x1b[A', 'deux'],
    ['\x1b[200~B\tun\r\ndeux\x1b[201~!', 'B un deux!'],
  ])('edits %j into %j', (codes, text) => expect(type(open('b'), codes).draft).toBe(text));

  it('goes on after a last line that has no line end', () => {
    write('c', 'Salut\r\n\r\nOui');
    type(open('c'), 'Non\r');
    expect(read('c')).toBe('Salut\r\n\r\nOui\r\nNon\r\n');
  });

  it('does not put a draft under another sentence', () => {
    type(open('d'), 'Sal').saveDraft();
    expect(open('d', ['Other'])).toMatchObject({ draft: '', strayDraft: 'Sal' });
  });

  it('refuses an output that it would spoil', () => {
    const input = write('e', '1\n2\n3\n4\n5\n');
    expect(() => open('e')).toThrow(/has 5 lines, but in.txt has 4/);
    expect(() => new GrowingFile(input, [input])).toThrow(/would replace the input/);
    write('f', Buffer.from('été\n', 'latin1'));
    expect(() => open('f')).toThrow(/not UTF-8/);
    const session = open('g');
    appendFileSync(path('g'), 'Salut\n');
    expect(() => type(session, 'Allô\r')).toThrow(/changed by another program/);
    expect([read('g'), session.draft]).toEqual(['Salut\n', 'Allô']);
  });
});

describe('the screen', () => {
  const view = { heading: 'h', previous: '', source: 'a\x07b', before: '日本語abcde', after: '', suggestion: 'xyz' };

  it('dims the suggestion and puts the cursor before it, on a wrapped line', () => {
    const screen = drawTyping(view, 11, 24);
    expect(screen).toContain('> 日本語ab\x1b[m\x1b[K\r\ncde\x1b[m\x1b[2mxyz');
    expect(screen).toContain('\x1b[5;4H');
    expect(screen).not.toContain('\x07');
  });

  it('keeps the cursor on a screen that is too short', () => {
    const screen = drawTyping(view, 11, 2);
    expect(screen.split('\r\n')).toHaveLength(2);
    expect(screen).toContain('\x1b[2;4H');
  });
});
