/** A paragraph as a flat list: its texts, each with its formatting, and the pieces of XML among them. */

import type { Range } from '../prose/passages.js';
import { childNamed, type XmlElement } from '../xml/element.js';

export interface RunFormat {
  /** The XML before and after the content of a run: its properties, and any tracked insertion around it. */
  before: string;
  after: string;
  /** Equal for two runs that look the same. */
  look: string;
}

/**
 * An `item` stands for a word, an `aside` need not, and a `break` ends a text. What is `hidden` takes no room, so it
 * goes before or after a translation. `open` and `close` are the two ends of a link or the like.
 */
export type Role = 'item' | 'aside' | 'break' | 'hidden before' | 'hidden after' | 'open' | 'close';

export type Atom =
  | { role: 'text'; text: string; format: RunFormat }
  /** `format` is that of the run that it was in. `element` is there only while its paragraph is read. */
  | (Range & { role: Role; format?: RunFormat; element?: XmlElement; name?: string; pair?: unknown; isLink?: boolean });

/** Word splits runs for these, and they don't show. */
const UNSEEN_PROPERTIES =
  /<\w+:(?:lang|noProof|webHidden|bCs|iCs|szCs)\b[^>]*\/>|\s\w+:(?:hint|rsid\w*)="[^"]*"|<\w+:rPrChange\b.*<\/\w+:rPrChange>/gs;
const EMPTY_PROPERTIES = /<\/?\w+:rPr\s*\/?>|<\w+:rFonts\s*\/>|(?<=^|>)\s+/g;
const DROPPED = /^(?:pPr|rPr|proofErr|lastRenderedPageBreak|softHyphen|smartTagPr|customXmlPr)$/;
const ROLES: [RegExp, Role][] = [
  [/^(?:bookmark|commentRange|perm|move\w+Range)Start$/, 'hidden before'],
  [/^(?:(?:bookmark|commentRange|perm|move\w+Range)End|del|moveFrom|commentReference)$/, 'hidden after'],
  [/^(?:oMath|object|sym|ruby|fldSimple|pgNum)$/, 'item'],
  [/^(?:drawing|pict|AlternateContent|footnoteReference|endnoteReference)$/, 'aside'],
];
const CONTAINERS = /^(?:hyperlink|smartTag|customXml|sdt|bdo|dir)$/;

const elementsIn = ({ children }: XmlElement): XmlElement[] => children.filter((child) => typeof child !== 'string');
const textIn = ({ children }: XmlElement): string => children.filter((child) => typeof child === 'string').join('');

export const rangeOf = (xml: string, { contentStart, end }: XmlElement): Range => ({
  start: xml.lastIndexOf('<', contentStart - 1),
  end,
});

export const contentEndOf = (xml: string, { contentStart, end }: XmlElement): number =>
  end === contentStart ? end : xml.lastIndexOf('<', end - 1);

/** A field's result is made by Word, so the whole field is one item. Only a link's is text. */
function markFields(atoms: Atom[]): Atom[] {
  const marked: Atom[] = [];
  const opened: { at: number; result?: number }[] = [];
  for (const atom of atoms) {
    const type =
      atom.role !== 'text' &&
      atom.element?.name === 'fldChar' &&
      Object.values(atom.element.attributes).find((value) => /^(begin|separate|end)$/.test(value ?? ''));
    if (type === 'begin') opened.push({ at: marked.length });
    marked.push(atom);
    if (type === 'separate' && opened.length > 0) opened[opened.length - 1].result = marked.length;
    const field = type === 'end' ? opened.pop() : undefined;
    if (!field) continue;
    const code = marked
      .slice(field.at, field.result)
      .map((each) => (each.role !== 'text' && each.element ? textIn(each.element) : ''))
      .join('');
    const isLink = /^\s*HYPERLINK\b/.test(code) && field.result !== undefined;
    const role = isLink ? 'open' : /^\s*(?:XE|TC|TA)\b/.test(code) ? 'hidden after' : 'item';
    for (let at = field.at; at < (isLink ? (field.result as number) : marked.length); at++)
      marked[at] = { ...frozen(marked[at]), role, pair: field, isLink };
    if (isLink) marked[marked.length - 1] = { ...frozen(atom), role: 'close', pair: field };
  }
  return marked;
}

/** Where each text stands in the XML, for one that turns out not to be translated. */
const places = new WeakMap<Atom, Range>();

function frozen(atom: Atom): Exclude<Atom, { role: 'text' }> {
  return atom.role === 'text' ? { ...(places.get(atom) as Range), role: 'item', format: atom.format } : atom;
}

export function atomsOf(xml: string, paragraph: XmlElement): Atom[] {
  const atoms: Atom[] = [];
  function addOther(element: XmlElement, format?: RunFormat): void {
    const role = ROLES.find(([names]) => names.test(element.name))?.[1] ?? 'break';
    if (!DROPPED.test(element.name))
      atoms.push({ role, ...rangeOf(xml, element), format, element, name: element.name });
  }
  function addRun(run: XmlElement, [before, after]: string[]): void {
    const properties = childNamed(run, 'rPr');
    const written = properties ? xml.slice(rangeOf(xml, properties).start, properties.end) : '';
    const format: RunFormat = {
      before: before + xml.slice(rangeOf(xml, run).start, run.contentStart) + written,
      after: xml.slice(contentEndOf(xml, run), run.end) + after,
      look:
        before.replace(/\s\w+:(?:id|date)="[^"]*"/g, '') +
        written.replace(UNSEEN_PROPERTIES, '').replace(EMPTY_PROPERTIES, ''),
    };
    for (const child of elementsIn(run)) {
      if (child.name !== 't' && child.name !== 'noBreakHyphen') {
        addOther(child, format);
        continue;
      }
      const written =
        child.attributes['xml:space'] === 'preserve'
          ? textIn(child)
          : textIn(child).replace(/^[ \t\r\n]+|[ \t\r\n]+$/g, '');
      const atom: Atom = { role: 'text', text: child.name === 't' ? written : '\u2011', format };
      places.set(atom, rangeOf(xml, child));
      if (atom.text !== '') atoms.push(atom);
    }
  }
  function addContent(parent: XmlElement, around: string[]): void {
    for (const element of elementsIn(parent)) {
      const { name, attributes } = element;
      const { start, end } = rangeOf(xml, element);
      const isLink =
        name === 'hyperlink' || (name === 'fldSimple' && /^\s*HYPERLINK\b/.test(Object.values(attributes).join(' ')));
      const inside = name === 'sdt' ? childNamed(element, 'sdtContent') : element;
      const runs = inside ? elementsIn(inside).filter((child) => !DROPPED.test(child.name)) : [];
      if (name === 'r') addRun(element, around);
      else if (name === 'ins' && runs.length > 0 && runs.every((child) => child.name === 'r'))
        addContent(element, [xml.slice(start, element.contentStart), xml.slice(contentEndOf(xml, element), end)]);
      else if (inside && runs.length > 0 && (isLink || CONTAINERS.test(name) || /^(?:ins|moveTo)$/.test(name))) {
        atoms.push({ role: 'open', start, end: rangeOf(xml, runs[0]).start, pair: start, isLink, name });
        addContent(inside, around);
        atoms.push({ role: 'close', start: contentEndOf(xml, inside), end, pair: start });
      } else addOther(element);
    }
  }
  addContent(paragraph, ['', '']);
  // The tree takes far more memory than the atoms do.
  return markFields(atoms).map((atom) => (atom.role === 'text' ? atom : { ...atom, element: undefined }));
}
