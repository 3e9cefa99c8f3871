/** A stored pair with stand-ins for its inline codes, the target's numbered as their counterparts in the source. */

import { STAND_IN } from '../../text/message/syntaxes/stand-in.js';
import type { Pair } from '../pair.js';
import { inherited, type XmlElement, type XmlNode } from './element.js';
import { StandIns } from './stand-ins.js';

type Likeness = (node: XmlNode) => string | undefined;

const contentOf = (node: XmlNode): string => (typeof node === 'string' ? node : node.children.map(contentOf).join(''));

/** TMX ties a code to its counterpart with `x`, and XLIFF with `id`. */
function idOf(node: XmlNode): string | undefined {
  if (typeof node === 'string') return undefined;
  const { x, id, mid, startRef, rid } = node.attributes;
  const value = x ?? id ?? mid ?? startRef ?? rid;
  return value && `${node.name} ${value}`;
}

/** What may show that two codes are the same, surest first. */
const LIKENESSES: Likeness[] = [
  idOf,
  (node) => contentOf(node) || undefined,
  (node) => (typeof node === 'string' || idOf(node) ? undefined : node.name),
];

/** For each stand-in of the target that has a counterpart, the source's stand-in. */
function matchCodes(source: StandIns, target: StandIns): Map<string, string> {
  const matches = new Map<string, string>();
  for (const likeness of LIKENESSES) {
    const keyed = ({ markup }: StandIns): [standIn: string, key: string][] =>
      [...markup].flatMap(([standIn, { nodes }]) => {
        const key = standIn.startsWith('</') ? undefined : likeness(nodes[0]);
        return key === undefined ? [] : [[standIn, standIn[1] + key]];
      });
    const taken = new Set(matches.values());
    const free = new Map<string, string[]>();
    for (const [standIn, key] of keyed(source).reverse()) {
      if (!taken.has(standIn)) (free.get(key) ?? free.set(key, []).get(key))?.push(standIn);
    }
    for (const [standIn, key] of keyed(target)) {
      const candidates = matches.has(standIn) ? undefined : free.get(key);
      // A language with more plural branches repeats a code.
      const match = likeness === idOf && candidates?.length === 1 ? candidates[0] : candidates?.pop();
      if (match !== undefined) matches.set(standIn, match);
    }
  }
  return matches;
}

const isPlain = (segment: XmlElement): boolean =>
  segment.children.every(
    (child) => typeof child === 'string' && !(/[\t\n]/.test(child) && inherited(segment, 'xml:space') === 'preserve'),
  );

/** Nothing, unless the source has codes or layout. A code that only the target has is dropped: no draft could hold it. */
export function taggedPair(sourceSegment: XmlElement, targetSegment: XmlElement): Pair['tagged'] {
  if (isPlain(sourceSegment)) return undefined;
  const [source, target] = [new StandIns(sourceSegment), new StandIns(targetSegment)];
  if (source.markup.size === 0 && !source.hasLayout) return undefined;
  const matches = matchCodes(source, target);
  const pieces = target.text.split(STAND_IN);
  for (let at = 1; at < pieces.length; at += 2) {
    const standIn = pieces[at];
    const closes = standIn.startsWith('</');
    const match = matches.get(closes ? standIn.replace('/', '') : standIn);
    if (match !== undefined) pieces[at] = closes ? match.replace('<', '</') : match;
    else if (pieces[at - 1].endsWith('\n') && pieces[at + 1].startsWith('\n') && standIn[1] === 'x') {
      pieces.splice(at - 1, 3, pieces[at - 1].trimEnd(), ' ', pieces[at + 1].trimStart());
    } else pieces[at] = '';
  }
  return { source: source.text, target: pieces.join('') };
}
