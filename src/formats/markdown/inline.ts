/** Finds the passages within a paragraph, a heading or a table's cell. */
import { decodeHTMLStrict } from 'entities/decode';
import { firstFailing } from '../../platform/collections/shared.js';
import { EMPTY_INLINE, INLINE, isVerbatimElement } from '../html/elements.js';
import { htmlPassages } from '../html/passages.js';
import { type Passage, type Piece, passagesOf, piecesOfText, type Range, type Writer } from '../prose/passages.js';
import type { SourceText } from '../prose/source-text.js';
import type { Span } from './site-syntax.js';
import { childOf, type MarkdownNode } from './tree.js';
import { titleWriter } from './writers.js';

const PAIRS = new Set(['emphasis', 'strong', 'strikethrough']);
const ITEMS = new Set(['codeText', 'autolink', 'literalAutolink', 'gfmFootnoteCall', 'mathText', 'mdxTextExpression']);
const SPACES = new Set([
  'lineEnding',
  'lineSuffix',
  'linePrefix',
  'listItemIndent',
  'blockQuotePrefix',
  'gfmFootnoteDefinitionIndent',
  'whitespace',
]);
/** GitHub's alerts, and a box's fence that the parser has not taken for one. */
const DIRECTIVE = /^(?:\[![A-Z]+\]|:::.*)/i;
const FORBIDS_TRANSLATION = /\stranslate\s*=\s*["']?no\b|\sclass\s*=[^=]*\bnotranslate\b/i;

export class InlineScanner {
  private readonly found: Passage[][] = [];

  constructor(
    private readonly source: SourceText,
    private readonly spans: Span[],
    private readonly write: Writer,
  ) {}

  get passages(): Passage[] {
    return this.found.flat();
  }

  addText(node: MarkdownNode | undefined, write: Writer = this.write): void {
    if (node) this.found.push(passagesOf(this.piecesIn(node), write));
  }

  /** `owner` is a definition, or what follows a link's words. */
  addTitle(owner: MarkdownNode | undefined): void {
    const title = childOf(owner, `${owner?.type}Title`);
    if (title) this.addText(childOf(title, `${title.type}String`), titleWriter(this.source.text[title.start]));
  }

  private slice({ start, end }: Range): string {
    return this.source.text.slice(start, end);
  }

  private spansIn({ start, end }: Range): Span[] {
    const { spans } = this;
    return spans.slice(
      firstFailing(0, spans.length, (at) => spans[at].end <= start),
      firstFailing(0, spans.length, (at) => spans[at].start < end),
    );
  }

  private piecesIn({ children }: MarkdownNode): Piece[] {
    const pieces: Piece[][] = [];
    const openTags: { name: string; pair: MarkdownNode }[] = [];
    let verbatim: { name: string; start: number; depth: number } | undefined;
    for (const [at, node] of children.entries()) {
      const { start, end } = node;
      const isJsx = node.type === 'mdxJsxTextTag';
      const tag = node.type === 'htmlText' || isJsx ? this.slice(node) : '';
      const [, closes, name] = /^<(\/?)([a-z][a-z\d.-]*)/.exec(tag.toLowerCase()) ?? [];
      if (verbatim) {
        if (name === verbatim.name) verbatim.depth += closes ? -1 : 1;
        if (verbatim.depth > 0) continue;
        pieces.push([{ kind: 'item', start: verbatim.start, end }]);
        verbatim = undefined;
      } else if (name === undefined) pieces.push(this.piecesOf(node, children[at - 1]));
      else if (closes) {
        if (openTags.at(-1)?.name === name) pieces.push([{ kind: 'close', pair: openTags.pop()?.pair, start, end }]);
      } else {
        if (tag.includes('=') && !isJsx) this.found.push(htmlPassages(this.source, tag, start));
        if (EMPTY_INLINE.has(name)) pieces.push([{ kind: 'aside', start, end }]);
        else if (isJsx && tag.endsWith('/>')) pieces.push(name === 'br' ? [] : [{ kind: 'item', start, end }]);
        else if (isVerbatimElement(name) || FORBIDS_TRANSLATION.test(tag)) verbatim = { name, start, depth: 1 };
        else if (INLINE.has(name) || /^<[A-Z][a-z]/.test(tag)) {
          openTags.push({ name, pair: node });
          pieces.push([{ kind: 'open', pair: node, isLink: name === 'a', start, end }]);
        }
      }
    }
    return pieces.flat();
  }

  private piecesOf(node: MarkdownNode, previous: MarkdownNode | undefined): Piece[] {
    const { type, start, end } = node;
    const words = (value: string): Piece[] => [{ kind: 'words', value, start, end }];
    if (type === 'data') {
      const startsLine =
        (previous === undefined || SPACES.has(previous.type)) && this.spansIn(node)[0]?.start !== start;
      const skipped = (startsLine && DIRECTIVE.exec(this.slice(node))?.[0].length) || 0;
      const pieces: Piece[] = [];
      let from = start + skipped;
      for (const span of [...this.spansIn({ start: from, end }), { kind: 'break', start: end, end }]) {
        if (span.start > from) pieces.push(...piecesOfText(this.slice({ start: from, end: span.start }), from));
        if (span.kind !== 'break')
          pieces.push({ kind: 'item', start: Math.max(from, span.start), end: Math.min(end, span.end) });
        from = span.end;
      }
      return pieces;
    }
    if (type === 'characterEscape') return words(this.source.text[end - 1]);
    if (type === 'characterReference') return words(decodeHTMLStrict(this.slice(node)));
    if (SPACES.has(type)) return this.spansIn(node).length > 0 ? [] : words(' ');
    if (ITEMS.has(type)) return [{ kind: 'item', start, end }];
    if (PAIRS.has(type)) return this.pair(node, childOf(node, `${type}Text`));
    if (type === 'htmlText') return [{ kind: 'aside', start, end }];
    // What is left out, such as a hard line break, ends the passage.
    if (type !== 'link' && type !== 'image') return [];

    const label = childOf(childOf(node, 'label'), 'labelText');
    const resource = childOf(node, 'resource');
    this.addTitle(resource);
    // In `[words]` and `[words][]`, the words are also the name of the address.
    const isOwnName = !resource && !childOf(childOf(node, 'reference'), 'referenceString');
    if (type === 'link') return this.pair(node, label, isOwnName && label ? `][${this.slice(label)}]` : undefined);
    if (!isOwnName) this.addText(label);
    return [{ kind: 'aside', start, end }];
  }

  private pair(node: MarkdownNode, inside: MarkdownNode | undefined, ifChanged?: string): Piece[] {
    if (!inside) return [{ kind: 'aside', start: node.start, end: node.end }];
    return [
      { kind: 'open', pair: node, isLink: node.type === 'link', start: node.start, end: inside.start },
      ...this.piecesIn(inside),
      { kind: 'close', pair: node, start: inside.end, end: node.end, ifChanged },
    ];
  }
}
