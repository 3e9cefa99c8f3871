/** Writes text in a PO file's charset, as gettext's iconv will read it. */

import { isAscii, isUtf8 } from 'node:buffer';
import { encodeCharacter, isCodePage, resolveLabel } from '../../platform/files/code-pages.js';
import type { Catalog } from './catalog.js';

/** A string with a character for each byte, or for each unit of UTF-16; nothing if the charset cannot hold the text. */
export type Encoder = (text: string) => string | undefined;

/**
 * Under these names iconv-lite has a vendor's wider code page. Each pattern matches the codes that the standard
 * has too, and for the same character.
 */
const STANDARD_CODES: [name: RegExp, codes: RegExp][] = [
  [/^(euckr|ksc5601)/, /^[\xa1-\xfd][\xa1-\xfe]$/],
  [
    /^(gb2312|euccn)$/,
    /^(?!\xa1[\xa4\xaa]|\xa2[\xa1-\xaa\xe3]|\xa6[\xd9-\xfe]|\xa8[\xbb-\xc0])[\xa1-\xf7][\xa1-\xfe]$/,
  ],
  [/^(shiftjis|sjis)$/, /^(?!\x81[\x60\x61\x7c\x91\x92\xca])([\xa1-\xdf]|[\x81-\x84\x88-\x9f\xe0-\xea].)$/s],
  [/^eucjp$/, /^(?!\xa1[\xc1\xc2\xdd\xf1\xf2]|\xa2\xcc)([\x8e\xa1-\xa8\xb0-\xf4].|\x8f..)$/s],
  [/^big5$/, /^[\xa1-\xc5\xc9-\xf9].$/s],
];

function legacyEncoder(charset: string): Encoder {
  const name = charset.toLowerCase().replace(/[^a-z\d]/g, '');
  const standard = STANDARD_CODES.find(([names]) => names.test(name))?.[1];
  const encodeOne = (character: string): string | undefined => {
    if (character < '\x80') return character;
    const code = encodeCharacter(character, charset)?.toString('latin1');
    return code !== undefined && (standard?.test(code) ?? true) ? code : undefined;
  };
  return (text: string): string | undefined => {
    const codes = Array.from(text, encodeOne);
    return codes.includes(undefined) ? undefined : codes.join('');
  };
}

/**
 * The charset to write in, which the header must then name. It is the header's own, unless that is blank, is ASCII,
 * which UTF-8 includes, or is belied by the bytes.
 */
export function charsetToWrite({ header, encoding, bytes }: Catalog): { charset: string; encode: Encoder } {
  const { charset = 'CHARSET' } = header;
  if (encoding.startsWith('utf-16')) {
    return { charset: charset === 'CHARSET' ? 'UTF-8' : charset, encode: (text: string): string => text };
  }
  if (encoding === 'utf-8' && isUtf8(bytes)) {
    const encode = (text: string): string => Buffer.from(text).toString('latin1');
    return { charset: /^utf-?8$/i.test(charset) ? charset : 'UTF-8', encode };
  }
  const isLegacy = !/^(charset|utf.*|(us-)?ascii)$/i.test(charset) && isCodePage(charset);
  const isTrue = isLegacy && (isAscii(bytes) || isReadAs(charset, encoding));
  const written = isTrue ? charset : encoding;
  return { charset: written, encode: legacyEncoder(written) };
}

/** False if `--encoding` overruled the header. */
function isReadAs(charset: string, encoding: string): boolean {
  try {
    return resolveLabel(charset) === encoding;
  } catch {
    return false;
  }
}
