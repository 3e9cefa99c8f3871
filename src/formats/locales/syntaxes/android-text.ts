/** The content of an Android string: XML first, and then Android's own quotes and escapes. */

import type { XmlElement } from '../../xml/element.js';
import { escapeXml } from '../../xml/escape.js';
import { unicodeEscape } from '../tree.js';

const ESCAPE_OR_SPACE = /\\u([\da-fA-F]{4})|\\([\s\S])|(")|[ \t\r\n]+/g;
const CONTROLS: Record<string, string> = { n: '\n', t: '\t' };
const IS_CODE = /^%[^%\s]+$/;

export interface AndroidText {
  text: string;
  /** The XML of each piece of `text` that is an element or a tag. */
  markup: Map<string, string>;
}

/** `xml` is the whole file. An `xliff:g` is read as its format code, or else as code that is not translated. */
export function readAndroidText(element: XmlElement, xml: string): AndroidText {
  const markup = new Map<string, string>();
  let isQuoted = false;
  /** Stands for a run of spaces outside quotes, until those at the ends are known. */
  const SPACE = '\0';
  const unescaped = (text: string): string =>
    text.replace(ESCAPE_OR_SPACE, (whole, hex?: string, letter?: string, quote?: string) => {
      if (hex) return String.fromCharCode(Number.parseInt(hex, 16));
      if (letter) return CONTROLS[letter] ?? letter;
      if (quote) isQuoted = !isQuoted;
      return quote ? '' : isQuoted ? whole : SPACE;
    });
  const kept = (text: string, written: string = text): string => {
    markup.set(text, written);
    return text;
  };
  const contentOf = ({ children }: XmlElement): string =>
    children
      .map((child) => {
        if (typeof child === 'string') return unescaped(child);
        const start = xml.lastIndexOf('<', child.contentStart - 1);
        const inside = contentOf(child);
        if (child.name === 'g')
          return kept(
            IS_CODE.test(inside) ? inside : `<code>${inside.replaceAll(SPACE, ' ')}</code>`,
            xml.slice(start, child.end),
          );
        const endTag =
          child.end > child.contentStart ? kept(xml.slice(xml.lastIndexOf('<', child.end - 1), child.end)) : '';
        return kept(xml.slice(start, child.contentStart)) + inside + endTag;
      })
      .join('');
  const text = contentOf(element).split(SPACE).filter(Boolean).join(' ');
  return { text, markup };
}

export function writeAndroidText(
  text: string,
  markup: Map<string, string>,
  isCdata: boolean,
  canHold: (text: string) => boolean,
): string {
  const escaped = (piece: string): string =>
    piece
      .replace(/['"\\]/g, '\\$&')
      .replaceAll('\n', '\\n')
      .replaceAll('\t', '\\t')
      .replace(canHold(piece) ? /\p{Cc}|(?<= ) /gu : /[^ -~]|(?<= ) /g, unicodeEscape);
  const pieces = [...markup.keys()]
    .sort((a, b) => b.length - a.length)
    .map((piece) => piece.replace(/[^\w\s]/g, '\\$&'));
  const content = (pieces.length > 0 ? text.split(new RegExp(`(${pieces.join('|')})`)) : [text])
    .map((piece, at) => {
      if (at % 2 === 1) return markup.get(piece);
      return isCdata ? escaped(piece).replaceAll(']]>', ']]\\>') : escapeXml(escaped(piece)).replaceAll('&quot;', '"');
    })
    .join('')
    .replace(/^[@?]/, '\\$&')
    .replace(/^ | $/g, unicodeEscape);
  return isCdata ? `<![CDATA[${content}]]>` : content;
}
