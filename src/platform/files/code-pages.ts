/** The names of encodings, and conversion from and to legacy code pages. */
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';
import { UsageError } from '../errors.js';

export interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

/** iconv-lite, loaded on first use, as most runs meet only UTF-8. */
let library: typeof Iconv | undefined;
const iconv = (): typeof Iconv => (library ??= createRequire(import.meta.url)('iconv-lite') as typeof Iconv);

/** Spellings from Python and iconv that the web's list of names lacks, without their punctuation. */
const ALIASES = new Map([
  ['utf8sig', 'utf-8'],
  ['utf16', 'utf-16le'],
  ['utf16le', 'utf-16le'],
  ['utf16be', 'utf-16be'],
  ['latin1', 'windows-1252'],
  ['latin9', 'iso-8859-15'],
  ['macroman', 'macintosh'],
  ['cp932', 'shift_jis'],
  ['cp936', 'gbk'],
]);

/** What iconv-lite converts besides code pages. */
const NO_CODE_PAGE = /^(utf|ucs|unicode|cesu|base64|hex|binary|internal|[sd]bcs)/;

const bare = (label: string): string => label.toLowerCase().replace(/[^a-z\d]/g, '');

export const isCodePage = (label: string): boolean => !NO_CODE_PAGE.test(bare(label)) && iconv().encodingExists(label);

/**
 * The encoding to read text so labelled in. As on the web, that may be a vendor's wider code page: text labelled
 * ISO-8859-1 that has a byte from 0x80 to 0x9F means `€` or `œ` by it, never a control code.
 */
export function resolveLabel(label: string): string {
  try {
    return new TextDecoder(ALIASES.get(bare(label)) ?? label).encoding;
  } catch {
    if (isCodePage(label)) return label.toLowerCase();
    throw new UsageError(`unknown encoding "${label}"; use a name such as utf-8, utf-16, windows-1252 or shift_jis`);
  }
}

/** A decoder for a name from `resolveLabel`. Node's reads UTF-16, and the few that iconv-lite lacks (ISO-2022-JP). */
export function decoderFor(encoding: string): Decoder {
  if (isCodePage(encoding)) return iconv().getDecoder(encoding as Iconv.Encoding);
  const decoder = new TextDecoder(encoding);
  return {
    write: (bytes: Buffer): string => decoder.decode(bytes, { stream: true }),
    end: (): string => decoder.decode(),
  };
}

export const decodeWindows1252 = (bytes: Buffer): string => iconv().decode(bytes, 'windows-1252');

/** A character's bytes in exactly this code page, if it has the character. */
export function encodeCharacter(character: string, codePage: string): Buffer | undefined {
  if (!isCodePage(codePage) || character === '\ufffd') return undefined;
  const bytes = iconv().encode(character, codePage);
  return iconv().decode(bytes, codePage) === character ? bytes : undefined;
}
