/** A Word file as the zip archive of parts that it is. */

import { unzipSync, type Zippable, zipSync } from 'fflate';
import { DataError } from '../../platform/errors.js';
import { readBytes } from '../../platform/files/bytes.js';
import { type Input, inputName } from '../../platform/files/input.js';
import { gatherBytes, tooLargeError } from '../../platform/files/whole-file.js';

const MAX_MEGABYTES = 256;
/** Of the XML alone, which takes many times its size in memory. */
const MAX_XML_MEGABYTES = 64;
const IS_XML = /\.(xml|rels)$/i;
const CONTENT_TYPES = '[Content_Types].xml';

export interface WordPackage {
  /** By the last word of their content type, such as `main`, `header` or `styles`. */
  partsOf(kind: string): string[];
  text(part: string): string;
  /** The file with these parts changed. */
  save(changed: Map<string, string>): Uint8Array;
}

function unzip(name: string, bytes: Buffer): Record<string, Uint8Array> {
  const start = bytes.toString('hex', 0, 4);
  if (start === 'd0cf11e0') {
    const isEncrypted = bytes.includes(Buffer.from('EncryptedPackage', 'utf16le'));
    throw new DataError(
      `${name}: ${isEncrypted ? 'is protected by a password; save it without one' : "is in Word's old .doc format; save it as .docx"}`,
    );
  }
  if (start !== '504b0304')
    throw new DataError(`${name}: is not a Word file; open it in a word processor, and save it as .docx`);
  try {
    let [total, xml] = [0, 0];
    // The sizes are read before anything is unpacked, and no part comes out larger than it claims.
    unzipSync(bytes, {
      filter: (part) => {
        total += part.originalSize;
        xml += IS_XML.test(part.name) ? part.originalSize : 0;
        return false;
      },
    });
    if (xml > MAX_XML_MEGABYTES << 20) throw tooLargeError(`${name}: its text`, MAX_XML_MEGABYTES);
    if (total > MAX_MEGABYTES << 20) throw tooLargeError(name, MAX_MEGABYTES);
    return unzipSync(bytes);
  } catch (error) {
    throw error instanceof DataError
      ? error
      : new DataError(`${name}: the archive is cut short or damaged; copy or save it again`, { cause: error });
  }
}

export async function openPackage(input: Input): Promise<WordPackage> {
  const name = inputName(input);
  const bytes = await gatherBytes(name, readBytes(input, { allowsOffice: true }), MAX_MEGABYTES);
  const parts = unzip(name, bytes);
  function text(part: string): string {
    try {
      return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(parts[part]);
    } catch {
      throw new DataError(`${name}: its part ${part} is not UTF-8; open it in a word processor, and save it again`);
    }
  }
  const overrides = Array.from(text(CONTENT_TYPES).matchAll(/<Override\s[^>]*>/g), ([tag]) => ({
    part: /PartName=["']\/?([^"']*)/.exec(tag)?.[1] ?? '',
    kind: /ContentType=["'][^"']*(?:word|drawingml|package)[^"']*\.([\w-]+)\+xml/.exec(tag)?.[1],
  }));
  const partsOf = (wanted: string): string[] => {
    const found = overrides
      .filter(({ part, kind }) => kind === wanted && Object.hasOwn(parts, part))
      .map(({ part }) => part);
    // Some programs declare the main part as the default for all XML.
    return found.length === 0 && wanted === 'main' && parts['word/document.xml'] ? ['word/document.xml'] : found.sort();
  };
  if (partsOf('main').length === 0) throw new DataError(`${name}: is a zip archive, but not a Word document`);
  function save(changed: Map<string, string>): Uint8Array {
    if (changed.size === 0) return bytes;
    const files: Zippable = {};
    for (const [part, content] of Object.entries(parts)) {
      const written = changed.get(part);
      // Pictures are packed already. The date is fixed, so that one input gives one output.
      files[part] = [
        written === undefined ? content : Buffer.from(written),
        { level: /\.(png|jpe?g|gif)$/i.test(part) ? 0 : 6, mtime: '1980-01-02' },
      ];
    }
    return zipSync(files);
  }
  return { partsOf, text, save };
}
