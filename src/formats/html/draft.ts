/** Translates the text of an HTML page or fragment. */
import { DataError } from '../../platform/errors.js';
import { resolveLabel } from '../../platform/files/code-pages.js';
import { type Input, inputName } from '../../platform/files/input.js';
import { canonicalTag } from '../../text/languages/names.js';
import type { DraftDocument, DraftOptions } from '../draft-document.js';
import { proseDocument } from '../prose/document.js';
import { lineAt, readSourceText } from '../prose/source-text.js';
import { htmlPassages, isWholePage } from './passages.js';

const DECLARATION = /<(?:meta\s[^<>]{0,200}?charset|\?xml\s[^<>]{0,200}?encoding)\s*=\s*["']?([\w:.-]+)/i;

const LANGUAGE = /(?<=\s(?:xml:)?lang\s*=\s*["']?)[a-z]{2,3}(?:[-_]\w+)*(?=["'\s>])/gi;

function declaredEncoding(name: string, start: string): string | undefined {
  const found = DECLARATION.exec(start);
  // A browser has to guess the encoding of a page that names none, so only references are safe there.
  if (!found) return isWholePage(start) ? 'ascii' : undefined;
  if (/^(?:us-)?ascii$/i.test(found[1])) return 'ascii';
  if (/^utf/i.test(found[1])) return undefined;
  try {
    return resolveLabel(found[1]);
  } catch {
    throw new DataError(
      `${name}: line ${lineAt(start, found.index)} declares the unknown encoding "${found[1]}"; name one with --encoding`,
    );
  }
}

export async function openHtmlDraft(input: Input, options: DraftOptions): Promise<DraftDocument> {
  const source = await readSourceText(input, options, (start) => declaredEncoding(inputName(input), start));
  const encode = (text: string): Uint8Array =>
    source.encode(
      text === source.text
        ? text
        : text.replace(/<html\s[^<>]*>/i, (tag) => tag.replace(LANGUAGE, canonicalTag(options.to))),
    );
  return proseDocument({ ...source, encode }, htmlPassages(source), [], options.reporter);
}
