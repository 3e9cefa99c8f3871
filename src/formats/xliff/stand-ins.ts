/** Swaps a segment's inline markup for tags that a translator copies (`<g1>`, `</g1>`, `<x2/>`), and back. */
import type { XmlEditor } from '../xml/editor.js';
import { inherited, type XmlElement, type XmlNode } from '../xml/element.js';
import { escapeXml } from '../xml/escape.js';
import { CLOSING_CODES, holdsWords, OPENING_CODES } from '../xml/inline.js';

const STAND_IN = /(<\/?g\d+>|<x\d+\/>)/;
/** Not the no-break spaces, which belong to the text. */
const SPACE_RUN = /([^!-\u0084\u0086-\u2027\u202a-\ufffd]+)/;

const isProtected = ({ attributes }: XmlElement): boolean =>
  attributes.mtype === 'protected' || attributes.translate === 'no';

/** Maps each opening code to its closing one, where the two nest properly among `nodes`. */
function pairCodes(nodes: XmlNode[]): Map<XmlElement, XmlElement> {
  const keyOf = ({ attributes }: XmlElement): string | undefined =>
    attributes.startRef ?? attributes.rid ?? attributes.id;
  const pairs = new Map<XmlElement, XmlElement>();
  const opened: XmlElement[] = [];
  for (const node of nodes) {
    if (typeof node === 'string') continue;
    const last = opened.at(-1);
    if (OPENING_CODES.includes(node.name)) opened.push(node);
    else if (last && CLOSING_CODES.includes(node.name)) {
      if (keyOf(last) === keyOf(node)) pairs.set(last, node);
      opened.pop();
    }
  }
  return pairs;
}

export class StandIns {
  /** The segment on one line, ready to translate. */
  readonly line: string;
  /** The XML that each stand-in stands for, in the order of the source. */
  private readonly markup = new Map<string, string>();
  /** Halves of overlapping or broken pairs. They must keep their order, wherever their stand-ins move. */
  private readonly ordered = new Set<string>();
  private readonly lineBreaks = new Set<string>();
  private readonly margins: [before: string, after: string];
  private readonly keepsSpace: boolean;
  private count = 0;

  constructor(
    private readonly editor: XmlEditor,
    segment: XmlElement,
  ) {
    this.keepsSpace = inherited(segment, 'xml:space') === 'preserve';
    this.line = this.replaceChildren(segment).trim();
    const written = editor.text.slice(segment.contentStart, editor.contentEndOf(segment));
    const before = written.slice(0, written.length - written.trimStart().length);
    const after = written.slice(written.trimEnd().length);
    // A margin with a line break has a stand-in of its own.
    const margin = (space: string): string => (this.keepsSpace && /[\t\r\n]/.test(space) ? '' : space);
    this.margins = [margin(before), margin(after)];
  }

  /** The XML content for a translation of `line`. */
  restore(translation: string): string {
    let pieces = translation.split(STAND_IN);
    if (!this.isIntact(pieces)) {
      // Markup out of place can be put right by the reviewer; a file that is not well-formed cannot be opened.
      pieces = [...pieces.filter((piece) => !this.markup.has(piece)), ...this.markup.keys()];
    }
    const inOrder = this.ordered.values();
    const content = pieces.map((piece, at): string => {
      const markup = this.markup.get(this.ordered.has(piece) ? (inOrder.next().value ?? piece) : piece);
      if (markup !== undefined) return markup;
      const text = this.lineBreaks.has(pieces[at - 1]) ? piece.trimStart() : piece;
      return escapeXml(this.lineBreaks.has(pieces[at + 1]) ? text.trimEnd() : text);
    });
    return this.margins[0] + content.join('') + this.margins[1];
  }

  private isIntact(pieces: string[]): boolean {
    const tags = pieces.filter((piece) => this.markup.has(piece));
    const opened: string[] = [];
    for (const tag of tags) {
      if (tag.startsWith('<g')) opened.push(tag);
      else if (tag.startsWith('</') && opened.pop() !== tag.replace('/', '')) return false;
    }
    return tags.length === this.markup.size && new Set(tags).size === tags.length;
  }

  private add(tag: string, xml: string): string {
    this.markup.set(tag, xml);
    return tag;
  }

  private replaceChildren({ children }: XmlElement): string {
    const { editor } = this;
    const pairs = pairCodes(children);
    const closingTags = new Map<XmlElement | undefined, string>();
    const replace = (node: XmlNode): string => {
      if (typeof node === 'string') return this.replaceText(node);
      const whole = editor.text.slice(editor.startOf(node), node.end);
      const closingTag = closingTags.get(node);
      if (closingTag) return this.add(closingTag, whole);
      const number = ++this.count;
      if (pairs.has(node)) {
        closingTags.set(pairs.get(node), `</g${number}>`);
        return this.add(`<g${number}>`, whole);
      }
      if (holdsWords(node) && !isProtected(node) && node.children.length > 0) {
        const [start, end] = editor.tagsAround(node);
        return this.add(`<g${number}>`, start) + this.replaceChildren(node) + this.add(`</g${number}>`, end);
      }
      if (OPENING_CODES.includes(node.name) || CLOSING_CODES.includes(node.name)) this.ordered.add(`<x${number}/>`);
      return this.add(`<x${number}/>`, whole);
    };
    return children.map(replace).join('');
  }

  private replaceText(text: string): string {
    const replaceSpace = (space: string): string => {
      if (!this.keepsSpace || !/[\t\r\n]/.test(space)) return ' ';
      const tag = this.add(`<x${++this.count}/>`, escapeXml(space));
      this.lineBreaks.add(tag);
      return ` ${tag} `;
    };
    // Text that happens to look like a stand-in gets one of its own.
    const replaceLookalike = (piece: string, at: number): string =>
      at % 2 === 0 ? piece : this.add(`<x${++this.count}/>`, escapeXml(piece));
    return text
      .split(SPACE_RUN)
      .map((piece, at) => (at % 2 === 1 ? replaceSpace(piece) : piece.split(STAND_IN).map(replaceLookalike).join('')))
      .join('');
  }
}
