import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { madeOf, SEEDED, saved, translated } from '../round-trip.js';

describe('a JSON message file', () => {
  it('has its string values translated, and nothing else', async () => {
    const file = (a: string, b: string) =>
      `{ // note\r\n\t"b" :"${a}", "2": [1.0, null, "42", {"__proto__": "${b}"},],\r\n"big": 12345678901234567890 }`;
    const { text } = await translated('a.json', file('open', 'shut'), (value) => value.toUpperCase());
    expect(text).toBe(file('OPEN', 'SHUT'));
  });

  it('comes back byte for byte from a translator that changes nothing', async () => {
    const strings = madeOf('a', 'é', '\\u00E9', '\\/', '\\n', ' ', '😀').map((text) => `["${text}" , 1e3]\n`);
    const values = fc.tuple(fc.jsonValue(), fc.nat(3)).map(([value, indent]) => JSON.stringify(value, null, indent));
    const isKept = async (bytes: Buffer) => (await translated('a.json', bytes)).bytes.equals(bytes);
    await fc.assert(fc.asyncProperty(saved(fc.oneof(strings, values)), isKept), SEEDED);
  });

  it('keeps any translation inside its string', async () => {
    const hostile = madeOf('"', '\\', '\n', '\0', '\ud800', '\u2028', '", "b": "', '$&', '}').map((text) => `x${text}`);
    const stays = async (draft: string) => {
      const { text } = await translated('a.json', '{"a": "one", "b": 2}', () => draft);
      expect(JSON.parse(text)).toEqual({ a: draft, b: 2 });
    };
    await fc.assert(fc.asyncProperty(hostile, stays), SEEDED);
  });

  it('gets escapes if it uses them, or if its encoding lacks a character', async () => {
    expect((await translated('a.json', '["caf\\u00e9"]', () => 'thé')).text).toBe('["th\\u00e9"]');
    expect((await translated('a.json', Buffer.from('["café"]', 'latin1'), () => 'ř')).text).toBe('["\\u0159"]');
  });

  it.each([
    ['{\n"a": "one"\n"b": "two"}', 'a.json: line 3 is not valid JSON: comma expected at column 1'],
    ['{"a": "one"}\n{"a": "two"}', 'line 2 is not valid JSON: end of file expected'],
    ['['.repeat(100_000), 'line 1 is nested over 200 deep'],
  ])('is refused with the line: %#', async (content, message) => {
    await expect(translated('a.json', content)).rejects.toThrow(message);
  });
});
