/** The inline markup of TMX and XLIFF, which share most of their element names. */
import type { XmlElement, XmlNode } from './element.js';

/** Halves of a pair of native codes. What they contain is markup of the original document, not words. */
export const OPENING_CODES = ['bpt', 'bx', 'sc', 'sm'];
export const CLOSING_CODES = ['ept', 'ex', 'ec', 'em'];
const FORMATTING_CODES = new Set([...OPENING_CODES, ...CLOSING_CODES, 'it', 'ut']);
/** Codes that stand for something, such as a line break or a picture, and so may be all that parts two words. */
const STANDALONE_CODES = new Set(['ph', 'x', 'cp', 'ch']);

/** Marks where a standalone code was. No XML text holds it. */
const GAP = '\0';
const NEEDS_TIDYING = /[^\t -\ufffd]/;
const SPACE_RUN = /[^!-\ufffd]+/g;
const BETWEEN_WORDS = /^[\p{L}\p{M}\p{N}.,;:!?][\p{L}\p{N}]$/u;

/** A tracked deletion, as Trados and memoQ write it. */
function isDeletion({ name, attributes }: XmlElement): boolean {
  return name === 'del' || attributes.mtype === 'x-sdl-deleted' || attributes['mq:tctype'] === 'del';
}

/** A code that takes no room in the text: half of a pair, or a control character. */
export const isWidthless = (node: XmlNode): boolean =>
  typeof node !== 'string' && (FORMATTING_CODES.has(node.name) || node.name === 'cp');

export function holdsWords(element: XmlElement): boolean {
  return !FORMATTING_CODES.has(element.name) && !STANDALONE_CODES.has(element.name) && !isDeletion(element);
}

function textWithGaps(element: XmlElement): string {
  let text = '';
  for (const child of element.children) {
    if (typeof child === 'string') text += child;
    else if (holdsWords(child)) text += textWithGaps(child);
    else if (STANDALONE_CODES.has(child.name)) text += GAP;
  }
  return text;
}

/** The words of a segment, on one line. */
export function plainText(element: XmlElement | undefined): string {
  const text = element ? textWithGaps(element) : '';
  if (!NEEDS_TIDYING.test(text)) return text.trim();
  const tidy = (run: string, at: number): string => {
    if (!NEEDS_TIDYING.test(run)) return run;
    const isOnlyGaps = run === GAP.repeat(run.length);
    return isOnlyGaps && !BETWEEN_WORDS.test(text.charAt(at - 1) + text.charAt(at + run.length)) ? '' : ' ';
  };
  return text.replace(SPACE_RUN, tidy).trim();
}
