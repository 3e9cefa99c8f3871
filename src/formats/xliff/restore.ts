/** Turns a translation with stand-ins back into XML, within the rules that XLIFF sets for inline codes. */

import { STAND_IN } from '../../text/message/syntaxes/stand-in.js';
import type { MarkedText } from '../draft-document.js';
import type { XmlEditor } from '../xml/editor.js';
import type { XmlElement } from '../xml/element.js';
import { isWidthless } from '../xml/inline.js';
import { halfOf, isLineBreak, type Markup, type StandIns } from '../xml/stand-ins.js';

type Codes = Map<string, Markup>;

/** Each branch of such a message may use the same code. */
const HAS_BRANCHES = /\{[^{},]+,\s*(plural|select)/;

const isStandIn = (piece: string): boolean => STAND_IN.test(piece);

function isNested(tags: string[]): boolean {
  const opened: string[] = [];
  for (const tag of tags) {
    if (tag.startsWith('<g')) opened.push(tag);
    else if (tag.startsWith('</') && opened.pop() !== tag.replace('/', '')) return false;
  }
  return opened.length === 0;
}

/** Markup out of place can be put right by the reviewer; a file that is not well-formed cannot be opened. */
function withEveryCode(pieces: string[], codes: Codes, mayRepeat: boolean): string[] {
  const known = pieces.filter((piece) => codes.has(piece) || !isStandIn(piece));
  const tags = known.filter(isStandIn);
  const present = new Set(tags);
  if (!isNested(tags) || (present.size < tags.length && !mayRepeat)) {
    return [...known.filter((piece) => !isStandIn(piece)), ...codes.keys()];
  }
  return [...known, ...[...codes.keys()].filter((tag) => !present.has(tag))];
}

/** Sorts the codes of each level into the source's order. A pair takes its words with it. */
function sortCodes(pieces: string[]): string[] {
  const numberOf = ([tag]: string[]): number => Number(/\d+/.exec(tag)?.[0]);
  const sortLevel = (spans: string[][]): string[] => {
    const sorted = spans.filter(([first]) => isStandIn(first)).sort((a, b) => numberOf(b) - numberOf(a));
    return spans.flatMap((span) => (isStandIn(span[0]) ? (sorted.pop() ?? []) : span));
  };
  const levels: string[][][] = [[]];
  const openings: string[] = [];
  for (const piece of pieces) {
    if (isStandIn(piece) && piece.startsWith('<g')) {
      openings.push(piece);
      levels.push([]);
      continue;
    }
    const closes = isStandIn(piece) && piece.startsWith('</');
    const span = closes ? [openings.pop() ?? '', ...sortLevel(levels.pop() ?? []), piece] : [piece];
    levels[levels.length - 1].push(span);
  }
  return sortLevel(levels[0]);
}

/** Puts `tags`, in order, into the places that they have among `pieces`. */
function inOrder(pieces: string[], tags: string[]): string[] {
  const places = new Set(tags);
  const next = tags.values();
  return pieces.map((piece) => (places.has(piece) ? (next.next().value ?? piece) : piece));
}

/** A code with `canReorder="no"` must come right after the one that it follows in the source. */
function withFixedOrder(pieces: string[], codes: Codes): string[] {
  const openings = (tags: string[]): string[] => tags.filter((tag) => codes.has(tag) && !tag.startsWith('</'));
  const [wanted, found] = [openings([...codes.keys()]), openings(pieces)];
  const predecessors = new Map(found.map((tag, at) => [tag, found[at - 1]]));
  const isFixed = (tag: string): boolean =>
    (codes.get(tag)?.nodes ?? []).some((node) => typeof node !== 'string' && node.attributes.canReorder === 'no');
  if (wanted.every((tag, at) => !isFixed(tag) || predecessors.get(tag) === wanted[at - 1])) return pieces;
  return inOrder(sortCodes(pieces), [...codes.keys()]);
}

/**
 * A translator spaces a lone stand-in like a word. One that takes no room gets back the sides that it had in `source`,
 * so that the words around it are one space apart. `pieces` alternate between text and stand-ins.
 */
function withSourceSpacing(pieces: string[], source: string, codes: Codes): string[] {
  const isLoose = (tag: string | undefined): boolean =>
    tag?.[1] === 'x' && (codes.get(tag)?.nodes.every((node) => isWidthless(node) && !isLineBreak(node)) ?? false);
  const original = source.split(STAND_IN);
  const positions = new Map(original.map((piece, at) => [piece, at]));
  const beside = (tag: string, step: -1 | 1): string => original[(positions.get(tag) ?? 0) + step] ?? '';
  const spaced = [...pieces];
  for (let first = 1; first < pieces.length; first += 2) {
    if (!isLoose(pieces[first])) continue;
    let last = first;
    while (isLoose(pieces[last + 2]) && /^ *$/.test(pieces[last + 1])) last += 2;
    const gaps = Array.from({ length: (last - first) / 2 + 2 }, (_, gap) => first - 1 + 2 * gap);
    const hadSpace = gaps.filter(
      (at) =>
        (at > first && beside(pieces[at - 1], 1).startsWith(' ')) ||
        (at < last && beside(pieces[at + 1], -1).endsWith(' ')),
    );
    const drafted = gaps.filter((at) => (at < first ? spaced[at].endsWith(' ') : spaced[at].startsWith(' ')));
    for (const at of drafted) spaced[at] = at < first ? spaced[at].slice(0, -1) : spaced[at].slice(1);
    const isAtEdge = (first === 1 && spaced[0] === '') || (last === pieces.length - 2 && spaced[last + 1] === '');
    const needsNone = drafted.length === 0 || isAtEdge || /^[.,)\n]/.test(spaced[last + 1]);
    const isSpacedInSource = drafted.every((at) => hadSpace.includes(at));
    const kept = isSpacedInSource ? drafted : needsNone ? [] : [hadSpace[0] ?? drafted[drafted.length - 1]];
    for (const at of kept) spaced[at] = at < first ? `${spaced[at]} ` : ` ${spaced[at]}`;
    first = last;
  }
  return spaced;
}

export function xmlOf(editor: XmlEditor, { nodes, tag }: Markup): string {
  if (tag) return editor.tagsAround(nodes[0] as XmlElement)[tag === 'start' ? 0 : 1];
  return nodes
    .map((node) => (typeof node === 'string' ? editor.escape(node) : editor.text.slice(editor.startOf(node), node.end)))
    .join('');
}

/** The draft as XML content, with a warning if its codes had to be moved. */
export function restore(editor: XmlEditor, { text, markup, margins }: StandIns, draft: MarkedText): MarkedText {
  const breaks = new Set([...markup].flatMap(([tag, { nodes }]) => (nodes.every(isLineBreak) ? tag : [])));
  const given = draft.text.split(STAND_IN).map((piece, at, all) => {
    const rest = breaks.has(all[at - 1]) ? piece.replace(/^\n/, '') : piece;
    return breaks.has(all[at + 1]) ? rest.replace(/\n$/, '') : rest;
  });
  const pieces = withFixedOrder(withEveryCode(given, markup, HAS_BRANCHES.test(text)), markup);
  // Halves of overlapping or broken pairs keep their order, wherever their stand-ins move.
  const halves = [...markup].flatMap(([tag, { nodes }]) => (tag[1] === 'x' && nodes.some(halfOf) ? tag : []));
  const ordered = inOrder(pieces, halves).join('').split(STAND_IN);
  const content = withSourceSpacing(ordered, text, markup).map((piece): string => {
    const code = markup.get(piece);
    return code ? xmlOf(editor, code) : editor.escape(piece);
  });
  const warnings = [...draft.warnings];
  if (pieces.join('') !== given.join('')) {
    warnings.push({ kind: 'placeholder', message: 'inline codes were moved to keep the file valid' });
  }
  return { ...draft, text: editor.escape(margins[0]) + content.join('') + editor.escape(margins[1]), warnings };
}
