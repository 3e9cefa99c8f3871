import fc from 'fast-check';
import { draftFormatOf } from '../../src/formats/draft-formats.js';
import { inputOf } from '../../src/platform/files/bytes.js';
import { drafted } from './drafting.js';

export const SEEDED = { seed: 14, numRuns: 300 };

/** Opens a file by its name, and fills it with what `translate` makes of each message. */
export async function translated(name: string, content: string | Buffer, translate = (text: string) => text) {
  const { messages, fill } = await draftFormatOf(name).open(inputOf(name, Buffer.from(content)), {
    from: 'en',
    to: 'fr',
  });
  const texts = messages.map(({ text }) => text);
  const bytes = Buffer.from(fill(texts.map((text) => drafted(translate(text)))).bytes);
  return { texts, bytes, text: bytes.toString() };
}

/** A text as different editors save it. */
export const saved = (texts: fc.Arbitrary<string>) =>
  fc
    .tuple(texts, fc.constantFrom('\n', '\r\n', '\r'), fc.constantFrom('plain', 'marked', 'utf-16'))
    .map(([text, lineEnd, form]) =>
      Buffer.from(
        (form === 'plain' ? '' : '\ufeff') + text.replaceAll('\n', lineEnd),
        form === 'utf-16' ? 'utf16le' : 'utf8',
      ),
    );

export const madeOf = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 8 }).map((chosen) => chosen.join(''));
