/** Swaps a segment's inline markup for tags that a translator copies: `<g1>`, `</g1>`, `<x2/>`. */

import { STAND_IN } from '../../text/message/syntaxes/stand-in.js';
import { childrenNamed, inherited, type XmlElement, type XmlNode } from './element.js';
import { CLOSING_CODES, holdsWords, OPENING_CODES } from './inline.js';

/** What a stand-in stands for: whole nodes, or one tag of a single element. */
export interface Markup {
  nodes: XmlNode[];
  tag?: 'start' | 'end';
}

/** Not the no-break spaces, which belong to the text. */
const SPACE_RUN = /[^!-\u0084\u0086-\u2027\u202a-\ufffd]+/g;
/** Angular writes each tag of an HTML element as a placeholder, and may number the opening one. */
const ANGULAR_HALF = /^(START|CLOSE)_(.+?)(?:_\d+)?$/;

/** Whether a node opens or closes a pair of codes, and what it shares with the other half. */
export function halfOf(node: XmlNode): { opens: boolean; key: string | undefined } | undefined {
  if (typeof node === 'string') return undefined;
  const { name, attributes } = node;
  if (OPENING_CODES.includes(name) || CLOSING_CODES.includes(name)) {
    const key = attributes.startRef ?? attributes.rid ?? attributes.id ?? attributes.i;
    return { opens: OPENING_CODES.includes(name), key };
  }
  const half = holdsWords(node) ? null : ANGULAR_HALF.exec(attributes.equiv ?? attributes.id ?? '');
  return half ? { opens: half[1] === 'START', key: half[2] } : undefined;
}

export function isLineBreak(node: XmlNode): boolean {
  if (typeof node === 'string' || holdsWords(node)) return false;
  const { ctype, subType, type, equiv } = node.attributes;
  return /^(xlf:)?[lpc]b$/.test(ctype ?? subType ?? type ?? '') || equiv === 'LINE_BREAK';
}

/** Maps each opening code to its closing one, where the two nest properly among `nodes`. */
function pairCodes(nodes: XmlNode[]): Map<XmlNode, XmlNode> {
  const pairs = new Map<XmlNode, XmlNode>();
  const opened: XmlNode[] = [];
  for (const node of nodes) {
    const half = halfOf(node);
    const last = half && !half.opens ? opened.pop() : undefined;
    if (half?.opens) opened.push(node);
    else if (last && halfOf(last)?.key === half?.key) pairs.set(last, node);
  }
  return pairs;
}

/** CDATA sections and comments cut one text into several. */
function joinTexts(nodes: XmlNode[]): XmlNode[] {
  const joined: XmlNode[] = [];
  for (const node of nodes) {
    if (typeof node === 'string' && typeof joined.at(-1) === 'string') joined[joined.length - 1] += node;
    else joined.push(node);
  }
  return joined;
}

/** Whether some of an element is marked as to be translated, whatever holds around it. */
export function asksForTranslation(node: XmlNode): boolean {
  return typeof node !== 'string' && (node.attributes.translate === 'yes' || node.children.some(asksForTranslation));
}

/** Keeps `open`, the `sm` markers that say whether to translate, up to date as `node` is passed. */
function passMarker(open: XmlElement[], node: XmlNode): void {
  if (typeof node === 'string') return;
  if (node.name === 'sm' && node.attributes.translate) open.push(node);
  const at = node.name === 'em' ? open.findIndex(({ attributes }) => attributes.id === node.attributes.startRef) : -1;
  if (at >= 0) open.splice(at, 1);
}

const markersAtStart = new WeakMap<XmlElement, XmlElement[]>();

/** In XLIFF 2, a span may have begun in an earlier segment of the unit. */
function openMarkers(side: XmlElement): XmlElement[] {
  const unit = side.parent?.parent;
  if (unit?.name === 'unit' && !markersAtStart.has(side)) {
    const open: XmlElement[] = [];
    const pass = (node: XmlNode): void => {
      passMarker(open, node);
      if (typeof node !== 'string') node.children.forEach(pass);
    };
    for (const each of unit.children.flatMap((part) =>
      typeof part === 'string' ? [] : childrenNamed(part, side.name),
    )) {
      markersAtStart.set(each, [...open]);
      pass(each);
    }
  }
  return [...(markersAtStart.get(side) ?? [])];
}

export class StandIns {
  /** The segment without its margins. A code for a line break is on a line of its own, so no sentence runs across it. */
  readonly text: string;
  /** By stand-in, in the order of the segment. */
  readonly markup = new Map<string, Markup>();
  readonly margins: [before: string, after: string];
  private readonly keepsSpace: boolean;
  private readonly markers: XmlElement[];
  private count = 0;

  constructor(segment: XmlElement) {
    this.keepsSpace = inherited(segment, 'xml:space') === 'preserve';
    this.markers = openMarkers(segment);
    const nodes = joinTexts(['', ...segment.children, '']);
    const first = nodes[0] as string;
    nodes[0] = first.trimStart();
    const last = nodes.pop() as string;
    nodes.push(last.trimEnd());
    this.margins = [first.slice(0, first.length - first.trimStart().length), last.slice(last.trimEnd().length)];
    this.text = this.replaceNodes(nodes, inherited(segment, 'translate') !== 'no');
  }

  get hasLayout(): boolean {
    return /[\t\r\n]/.test(this.text);
  }

  private add(standIn: string, nodes: XmlNode[], tag?: Markup['tag']): string {
    this.markup.set(standIn, { nodes, tag });
    return standIn;
  }

  /** Gathers each run of nodes that is not to be translated into an array. */
  private *protect(nodes: XmlNode[], isTranslated: boolean): Generator<XmlNode | XmlNode[]> {
    const translates = (): boolean =>
      this.markers.length > 0 ? this.markers[this.markers.length - 1].attributes.translate === 'yes' : isTranslated;
    let run: XmlNode[] = [];
    for (const node of nodes) {
      if (node === '') continue;
      const wasTranslated = translates();
      passMarker(this.markers, node);
      const isOpen = typeof node !== 'string' && holdsWords(node) && asksForTranslation(node);
      if (isOpen || (wasTranslated && translates())) {
        if (run.length > 0) yield run;
        run = [];
        yield node;
      } else run.push(node);
    }
    if (run.length > 0) yield run;
  }

  private replaceNodes(nodes: XmlNode[], isTranslated: boolean): string {
    const parts = [...this.protect(nodes, isTranslated)];
    const pairs = pairCodes(parts.filter((part): part is XmlNode => !Array.isArray(part)));
    const closingTags = new Map<XmlNode | undefined, string>();
    const replace = (node: XmlNode | XmlNode[]): string => {
      if (typeof node === 'string') return this.replaceText(node);
      if (Array.isArray(node)) return this.add(`<x${++this.count}/>`, node);
      const closingTag = closingTags.get(node);
      if (closingTag) return this.add(closingTag, [node]);
      const number = ++this.count;
      if (pairs.has(node)) {
        closingTags.set(pairs.get(node), `</g${number}>`);
        return this.add(`<g${number}>`, [node]);
      }
      const { translate = isTranslated ? 'yes' : 'no', mtype } = node.attributes;
      const isOpen = (translate === 'yes' && mtype !== 'protected') || asksForTranslation(node);
      if (holdsWords(node) && isOpen && node.children.length > 0) {
        const start = this.add(`<g${number}>`, [node], 'start');
        const content = this.replaceNodes(joinTexts(node.children), translate === 'yes');
        return start + content + this.add(`</g${number}>`, [node], 'end');
      }
      const standIn = this.add(`<x${number}/>`, [node]);
      return isLineBreak(node) ? `\n${standIn}\n` : standIn;
    };
    return parts.map(replace).join('');
  }

  private replaceText(text: string): string {
    // Text that happens to look like a stand-in gets one of its own.
    return text
      .replace(SPACE_RUN, (space) => (this.keepsSpace && /^[ \t\r\n]+$/.test(space) ? space : ' '))
      .split(STAND_IN)
      .map((piece, at) => (at % 2 === 0 ? piece : this.add(`<x${++this.count}/>`, [piece])))
      .join('');
  }
}
