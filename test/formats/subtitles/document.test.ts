import { isUtf8 } from 'node:buffer';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { madeOf, SEEDED, saved, translated } from '../round-trip.js';

const FILES = {
  'a.srt': (cues: string[]) =>
    cues.map((cue, at) => `${at + 1}\n00:00:0${at},000 --> 00:00:09,500\n${cue}\n`).join('\n'),
  'a.vtt': (cues: string[]) =>
    `WEBVTT - film\nKind: captions\n\nNOTE keep\nthis\n\nSTYLE\n::cue { color: red }\n\n${cues
      .map((cue, at) => `scene ${at}\n00:0${at}.000 --> 00:09.500 align:start\n${cue}\n`)
      .join('\n')}`,
};
const shout = (text: string) => text.replace(/<[^>]*>|(\p{L}+)/gu, (own, word) => word?.toUpperCase() ?? own);

describe.each(Object.entries(FILES))('%s', (name, file) => {
  it('gives a cue as one text, and each speaker as another', async () => {
    const cues = ['<i>The door is\nstill shut.</i>', '- Is <b>it</b> you?\n<i>- No, not\nme.</i>', '♪ 12'];
    const { texts, text } = await translated(name, file(cues), shout);
    expect(texts).toEqual(['The door is still shut.', 'Is <g1>it</g1> you?', 'No, not me.']);
    expect(text).toBe(file(['<i>THE DOOR IS\nSTILL SHUT.</i>', '- IS <b>IT</b> YOU?\n<i>- NO,\nNOT ME.</i>', '♪ 12']));
  });

  it('wraps to as many lines, with the same ends, and never before a lone mark', async () => {
    const crlf = (cue: string) => file([cue]).replaceAll('\n', '\r\n');
    expect((await translated(name, crlf('a\nb'), () => 'un deux trois')).text).toBe(crlf('un deux\ntrois'));
    expect((await translated(name, crlf('a\nb'), () => 'Pourquoi ?')).text).toBe(crlf('Pourquoi ?'));
  });

  it('comes back byte for byte from a translator that changes nothing', async () => {
    const line = madeOf('word', 'é', ' ', '  ', '- ', '<i>', '</i>', '<v Ann>', '{\\an8}', '&amp;', '<', '7', '<x1/>');
    const cue = fc
      .array(line, { minLength: 1, maxLength: 3 })
      .map((lines) => lines.map((text) => `${text}.`).join('\n'));
    // WebVTT in another encoding comes back as UTF-8.
    const isKept = async (bytes: Buffer) =>
      (name.endsWith('.vtt') && !isUtf8(bytes)) || (await translated(name, bytes)).bytes.equals(bytes);
    await fc.assert(fc.asyncProperty(saved(fc.array(cue, { maxLength: 5 }).map(file)), isKept), SEEDED);
  });

  it('keeps any translation inside its cue, as text', async () => {
    const hostile = madeOf(
      '\n\n',
      '\r',
      ' ',
      '\u00a0',
      '2',
      '00:00:01,000 --> 00:00:02,000',
      '<b>',
      '{\\an8}',
      '--',
      '>',
      'x',
    );
    const [before, after] = file(['@', '12']).split('@');
    const stays = async (draft: string) => {
      const { text } = await translated(name, file(['one\ntwo\nthree', '12']), () => draft);
      expect(text.startsWith(before) && text.endsWith(after)).toBe(true);
      const cue = text.slice(before.length, -after.length);
      expect(cue).not.toMatch(name === 'a.srt' ? /^\s*$|-->|<b|\{\\/m : /^\s*$|[<>]/m);
    };
    await fc.assert(fc.asyncProperty(hostile, stays), SEEDED);
  });
});

describe('subtitles', () => {
  it('keep voices, word times and references in WebVTT', async () => {
    const file = FILES['a.vtt'];
    const { texts, text } = await translated('a.vtt', file(['<v Ann Lee>Tom &amp; <00:01.500>me\n<v Bo>Yes']), shout);
    expect(texts).toEqual(['Tom & <x1/>me', 'Yes']);
    expect(text).toBe(file(['<v Ann Lee>TOM &amp; <00:01.500>ME\n<v Bo>YES']));
  });

  it('need no blank line before a number in SRT', async () => {
    const { texts } = await translated('a.srt', FILES['a.srt'](['{\\an8}one', 'two']).replace('\n\n', '\n'));
    expect(texts).toEqual(['one', 'two']);
  });

  it('keep a legacy encoding in SRT as long as it holds the translation', async () => {
    const file = (cue: string, encoding) => Buffer.from(FILES['a.srt']([cue]), encoding);
    expect((await translated('a.srt', file('café', 'latin1'), () => 'thé')).bytes).toEqual(file('thé', 'latin1'));
    expect((await translated('a.srt', file('café', 'latin1'), () => 'čaj')).text).toBe(`\ufeff${file('čaj', 'utf8')}`);
  });

  it.each([
    ['a.srt', '1\n00:00:01,000 --> 00:00:02,000\nHi\n\n2\n00:00:03,000 -> 00:00:04,000\nHo\n', 'a.srt: line 6 should'],
    ['a.srt', 'Plain text\n', 'a.srt: line 1 should'],
    ['a.vtt', '00:01.000 --> 00:02.000\nHi\n', 'a.vtt: line 1 should begin with WEBVTT'],
    ['a.vtt', 'WEBVTT\n\nname\n00:01,000 --> 00:02,000\nHi\n', 'a.vtt: line 4 should'],
  ])('are refused with the line: %#', async (name, content, message) => {
    await expect(translated(name, content)).rejects.toThrow(message);
  });
});
