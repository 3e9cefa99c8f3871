import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { UsageError } from '../../../src/platform/errors.js';
import { readLineBatches, readLines } from '../../../src/platform/files/lines.js';
import { scratchFolder } from '../../cli/run.js';
import { recorder, streamOf } from '../../corpus/reading.js';

const scratch = scratchFolder();
const LINES = ['Un café, s’il vous plaît.', '', '  cœur\t5 € '];
const TEXT = `${LINES.join('\n')}\n`;
const latin1 = (text: string) => Buffer.from(text, 'latin1');
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const WINDOWS_1252 = latin1('Un caf\xe9, s\x92il vous pla\xeet.\n\n  c\x9cur\t5 \x80 \n');

describe('one text in many forms', () => {
  it.each<[string, string | Buffer]>([
    ['UTF-8', TEXT],
    ['a byte-order mark', `\uFEFF${TEXT}`],
    ['UTF-16LE', utf16(`\uFEFF${TEXT}`)],
    ['UTF-16BE', utf16(`\uFEFF${TEXT}`).swap16()],
    ['unmarked UTF-16LE', utf16(TEXT)],
    ['unmarked UTF-16BE', utf16(TEXT).swap16()],
    ['Windows-1252', WINDOWS_1252],
    ['gzip', gzipSync(TEXT)],
    ['gzipped UTF-16', gzipSync(utf16(`\uFEFF${TEXT}`))],
    ['two gzip members', Buffer.concat([gzipSync(TEXT.slice(0, 3)), gzipSync(TEXT.slice(3))])],
    ['CRLF', TEXT.replaceAll('\n', '\r\n')],
    ['CRLF converted twice', TEXT.replaceAll('\n', '\r\r\n')],
    ['CR', TEXT.replaceAll('\n', '\r')],
    ['no final newline', TEXT.slice(0, -1)],
  ])('reads %s, wherever the chunks end', async (_, content) => {
    expect(await readLines(scratch.write('text', content))).toEqual(LINES);
    for (const size of [1, 2, 3, 7]) expect(await readLines(streamOf(content, size))).toEqual(LINES);
  });
});

describe('lines', () => {
  it('keeps other breaks inside their line', async () => {
    const lines = ['a\rb', 'c\u2028d\u0085e\ff'];
    expect(await readLines(streamOf(lines.join('\n'), 1))).toEqual(lines);
  });

  it('reads a long file with CR line ends', async () => {
    const lines = Array.from({ length: 30_000 }, (_, index) => `ligne ${index}`);
    expect(await readLines(streamOf(`${lines.join('\r')}\r\n`, 4096))).toEqual(lines);
  });

  it('tells no lines from blank lines', async () => {
    expect(await readLines(streamOf(''))).toEqual([]);
    expect(await readLines(streamOf('\uFEFF'))).toEqual([]);
    expect(await readLines(streamOf('\n\n'))).toEqual(['', '']);
  });

  it('yields a line while the pipe stays open, and releases the pipe', async () => {
    let isReleased = false;
    async function* stream() {
      try {
        yield Buffer.from('a\n');
        yield Buffer.from('é\r\n');
        await new Promise(() => {});
      } finally {
        isReleased = true;
      }
    }
    const batches = readLineBatches({ name: 'pipe', stream: stream() });
    expect((await batches.next()).value).toEqual(['a']);
    expect((await batches.next()).value).toEqual(['é']);
    await batches.return(undefined);
    expect(isReleased).toBe(true);
  });
});

describe('encodings', () => {
  it('warns of a guess, but not of a named encoding', async () => {
    const { reporter, warnings } = recorder();
    expect(await readLines(streamOf(WINDOWS_1252), { reporter, encoding: 'cp1252' })).toEqual(LINES);
    expect(warnings).toEqual([]);
    await readLines(streamOf(WINDOWS_1252), { reporter });
    expect(warnings).toEqual([expect.stringMatching(/^in: line 1 .* windows-1252; pass --encoding/)]);
  });

  it('lets a byte-order mark outrank the named encoding', async () => {
    const { reporter, warnings } = recorder();
    expect(await readLines(streamOf('\uFEFFé\n'), { reporter, encoding: 'latin-1' })).toEqual(['é']);
    expect(warnings).toEqual([expect.stringContaining('is ignored')]);
  });

  it('names the line of one bad byte and reads the rest as UTF-8', async () => {
    const { reporter, warnings } = recorder();
    const bytes = Buffer.concat([Buffer.from('été\n'.repeat(89_999)), latin1('a\xffb\n'), Buffer.from('où\n')]);
    const lines = await readLines(scratch.write('bad', bytes), { reporter });
    expect(lines.slice(89_998)).toEqual(['été', 'a\uFFFDb', 'où']);
    expect(warnings).toEqual([expect.stringContaining('line 90000 has bytes that are not valid utf-8')]);
  });

  it('keeps UTF-8 that first appears after a bad byte', async () => {
    const bytes = Buffer.concat([latin1('one stray byte \xff\n'), Buffer.from('café\n')]);
    expect(await readLines(streamOf(bytes, 1))).toEqual(['one stray byte ÿ', 'café']);
  });

  it('does not take Windows-1252 for UTF-8 where it is valid by chance', async () => {
    expect(await readLines(streamOf(latin1('\xe9t\xe9\nCAF\xc9\xa0!\n')))).toEqual(['été', 'CAFÉ\u00a0!']);
  });

  it('refuses UTF-8 that turns into another encoding', async () => {
    const bytes = Buffer.concat([Buffer.from('été\n'.repeat(500)), latin1('\xe9t\xe9\n'.repeat(200))]);
    await expect(readLines(streamOf(bytes))).rejects.toThrow('line 601 and 100 before it');
    expect(await readLines(streamOf(bytes), { encoding: 'utf8' })).toHaveLength(700);
  });

  it('asks for the encoding of text that is not Western', async () => {
    const bytes = latin1('\xe4\xe0\n'.repeat(40));
    await expect(readLines(streamOf(bytes))).rejects.toThrow('name its encoding with --encoding');
    expect((await readLines(streamOf(bytes), { encoding: 'windows-1251' }))[0]).toBe('да');
  });

  it('refuses an unknown encoding', async () => {
    await expect(readLines(streamOf('a'), { encoding: 'morse' })).rejects.toThrow(UsageError);
  });
});

describe('refusals', () => {
  it.each<[string, Buffer]>([
    ['line 2 has a NUL byte', latin1('ab\n\x01\0\0\0')],
    ['is a zip archive', latin1('PK\x03\x04abc')],
    ['is in UTF-32', latin1('\xff\xfe\0\0a\0\0\0')],
    ['the gzip data is cut short', gzipSync(TEXT).subarray(0, 30)],
  ])('says that it %s', async (cause, bytes) => {
    await expect(readLines(streamOf(bytes))).rejects.toThrow(`in: ${cause}`);
  });

  it('names a missing file and a folder', async () => {
    await expect(readLines(scratch.path('none'))).rejects.toThrow('none: no such file');
    await expect(readLines(scratch.root)).rejects.toThrow('is a folder');
  });

  it('stops early in an endless line', async () => {
    async function* stream() {
      yield Buffer.from('short\n');
      for (;;) yield Buffer.alloc(1 << 18, 'a');
    }
    await expect(readLines({ name: 'in', stream: stream() })).rejects.toThrow('in: line 2 is longer than 4 MB');
  });
});
