/** Finds the text of HTML, as a browser parses it. */
import { decodeHTML, decodeHTMLAttribute } from 'entities/decode';
import { type DefaultTreeAdapterMap, defaultTreeAdapter, parse, type TreeAdapter } from 'parse5';
import { DataError } from '../../platform/errors.js';
import { type Passage, type Piece, passagesOf, piecesOfText, type Range, type Writer } from '../prose/passages.js';
import { lineAt, type SourceText } from '../prose/source-text.js';
import {
  type Attributes,
  askedToTranslate,
  EMPTY_INLINE,
  INLINE,
  isShownAttribute,
  isVerbatimElement,
  OPAQUE,
} from './elements.js';

type Element = DefaultTreeAdapterMap['element'];
type Parent = DefaultTreeAdapterMap['parentNode'];
/** Text that is not yet cut into pieces. */
type Found = Piece | (Range & { kind: 'text' });

/** The parser's work for each tag grows with the depth. */
const MAX_DEPTH = 1000;
const SERVER_CODE = /<\?(?!xml)[\s\S]*?\?>|<%[\s\S]*?%>/g;
const REFERENCES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
  '\u00a0': '&nbsp;',
};

export const isWholePage = (html: string): boolean => /<(?:!doctype|html|head|body)[\s>]/i.test(html);

function escaping(special: RegExp, around: string = ''): Writer {
  const escaped = (text: string): string => text.replace(special, (character) => REFERENCES[character]);
  return (parts) => around + parts.map(({ kind, text }) => (kind === 'words' ? escaped(text) : text)).join('') + around;
}

const writeContent = escaping(/[&<>\u00a0]/g);
const VALUE_WRITERS: Record<string, Writer> = {
  '"': escaping(/[&<>"\u00a0]/g),
  "'": escaping(/[&<>'\u00a0]/g),
  '': escaping(/[&<>"\u00a0]/g, '"'),
};

/** Keeps each stretch of text a node of its own. Joined, they could span a tag that the parser ignores. */
function treeAdapter(onTooDeep: (element: Element) => void): TreeAdapter<DefaultTreeAdapterMap> {
  const { appendChild, insertBefore, createTextNode } = defaultTreeAdapter;
  let depth = 0;
  return {
    ...defaultTreeAdapter,
    insertText: (parent, text) => appendChild(parent, createTextNode(text)),
    insertTextBefore: (parent, text, next) => insertBefore(parent, createTextNode(text), next),
    onItemPush: (element) => void (++depth > MAX_DEPTH && element.sourceCodeLocation && onTooDeep(element)),
    onItemPop: () => void depth--,
  };
}

/** The passages of a page or a fragment, `html`, which stands at `offset` in `source`. */
export function htmlPassages(source: SourceText, html: string = source.text, offset: number = 0): Passage[] {
  // A template may hold anything, even a table's cell without the table.
  const context = isWholePage(html) ? '' : '<template>';
  const rangeOf = (location: { startOffset: number; endOffset: number }): Range => ({
    start: location.startOffset + offset - context.length,
    end: location.endOffset + offset - context.length,
  });
  const slice = ({ start, end }: Range): string => html.slice(start - offset, end - offset);
  const passages: Passage[][] = [];
  // To mend tags that overlap, the parser copies elements.
  const seenTags = new Set<number>();

  function addAttributes({ tagName, sourceCodeLocation }: Element, attributes: Attributes): void {
    if (!sourceCodeLocation?.attrs || seenTags.has(sourceCodeLocation.startOffset)) return;
    seenTags.add(sourceCodeLocation.startOffset);
    for (const [name, location] of Object.entries(sourceCodeLocation.attrs)) {
      if (!isShownAttribute(tagName, name, attributes)) continue;
      const range = rangeOf(location);
      const [before, quote] = /^[^=]+=[ \t\r\n\f]*(["']?)/.exec(slice(range)) ?? [];
      if (before === undefined) continue;
      const value = { start: range.start + before.length, end: range.end - quote.length };
      const pieces: Piece[] = quote
        ? piecesOfText(slice(value), value.start, decodeHTMLAttribute)
        : [{ kind: 'words', value: decodeHTMLAttribute(slice(value)), ...value }];
      passages.push(passagesOf(pieces, VALUE_WRITERS[quote]));
    }
  }

  /** An option with no value sends its text, so the original becomes its value. `bracket` is where its start tag ends. */
  function withValue(passage: Passage, bracket: number): Passage {
    const value = slice(passage)
      .replace(/[ \t\r\n\f]+/g, ' ')
      .replaceAll('"', '&quot;');
    const lead = ` value="${value}"${slice({ start: bracket, end: passage.start })}`;
    return { ...passage, start: bracket, write: (parts, place) => lead + passage.write(parts, place) };
  }

  function addElement(element: Element, isWanted: boolean, isAmongWords: boolean, found: Found[]): void {
    const { tagName, sourceCodeLocation: location } = element;
    const attributes: Attributes = new Map(element.attrs.map(({ name, value }) => [name, value]));
    const asked = askedToTranslate(attributes);
    if (asked ?? isWanted) addAttributes(element, attributes);
    const holdsWords = asked ?? (isAmongWords && !isVerbatimElement(tagName));
    const { startTag, endTag } = location ?? {};
    const isInline = isAmongWords && startTag && (INLINE.has(tagName) || tagName.includes('-'));
    const addInside = (into: Found[]): void => {
      if (OPAQUE.has(tagName)) return;
      addChildren('content' in element ? (element.content as Parent) : element, asked ?? isWanted, holdsWords, into);
    };
    if (tagName === 'option' && startTag && holdsWords && !attributes.has('value')) {
      const { length } = passages;
      addFlow(addInside);
      const own = passages.splice(length).flat();
      // Text that is cut up by a template has no one value to keep.
      if (own.length === 1 && own[0].pieces.every(({ kind }) => kind === 'words'))
        passages.push([withValue(own[0], rangeOf(startTag).end - 1)]);
    } else if (isInline && EMPTY_INLINE.has(tagName)) found.push({ kind: 'aside', ...rangeOf(startTag) });
    else if (isInline && endTag && !holdsWords) {
      found.push({
        kind: tagName === 'svg' ? 'aside' : 'item',
        start: rangeOf(startTag).start,
        end: rangeOf(endTag).end,
      });
      addFlow(addInside);
    } else {
      if (isInline && endTag)
        found.push(
          { kind: 'open', pair: element, isLink: tagName === 'a' || undefined, ...rangeOf(startTag) },
          { kind: 'close', pair: element, ...rangeOf(endTag) },
        );
      addInside(found);
    }
  }

  function addChildren(parent: Parent, isWanted: boolean, holdsWords: boolean, found: Found[]): void {
    for (const node of parent.childNodes) {
      if ('tagName' in node) addElement(node, isWanted, holdsWords, found);
      else if (holdsWords && node.sourceCodeLocation && node.nodeName !== '#documentType') {
        const range = rangeOf(node.sourceCodeLocation);
        if (node.nodeName === '#text') found.push({ kind: 'text', ...range });
        else if (/^<!--.*-->$/s.test(slice(range))) found.push({ kind: 'aside', ...range });
      }
    }
  }

  function addFlow(collect: (found: Found[]) => void): void {
    const found: Found[] = [];
    collect(found);
    const joined: Found[] = [];
    for (const next of found.sort((a, b) => a.start - b.start)) {
      const last = joined.at(-1);
      if (last?.kind === 'text' && next.kind === 'text' && next.start <= last.end) last.end = next.end;
      else joined.push(next);
    }
    const pieces = joined.flatMap((each) =>
      each.kind === 'text' ? piecesOfText(slice(each), each.start, decodeHTML) : each,
    );
    passages.push(passagesOf(pieces, writeContent));
  }

  const refuse = ({ sourceCodeLocation }: Element): void => {
    const line = lineAt(source.text, sourceCodeLocation ? rangeOf(sourceCodeLocation).start : offset);
    throw new DataError(
      `${source.name}: line ${line} has elements nested over ${MAX_DEPTH} deep; close the tags before it`,
    );
  };
  // A browser never sees a server's code, which may hold quotes and angle brackets.
  const masked = html.replace(SERVER_CODE, (code) => 'x'.repeat(code.length));
  const page = parse(context + masked, {
    sourceCodeLocationInfo: true,
    scriptingEnabled: false,
    treeAdapter: treeAdapter(refuse),
  });
  addFlow((found) => addChildren(page, true, true, found));
  return passages.flat();
}
