import type { Link } from '../statistical/decoder/sentence-decoder.js';
import type { LiftedMarkup } from '../text/message/markup.js';
import type { Warning } from '../text/message/message.js';
import { isNamed } from '../text/message/placeholders.js';
import { PLACEHOLDER } from '../text/token-kinds.js';
import { type CheckedSentence, warnOf } from './sentence.js';

export function checkPlaceholders({ source, copiedFrom }: CheckedSentence): Warning[] {
  if (!source.some(({ kind }) => kind === PLACEHOLDER)) return [];
  const given = [...source.keys()].filter((at) => source[at].kind === PLACEHOLDER);
  const textsOf = (positions: number[]): string[] => positions.map((at) => source[at].text);
  const lost = given.filter((at) => !copiedFrom.includes(at));
  const doubled = given.filter((at) => copiedFrom.indexOf(at) !== copiedFrom.lastIndexOf(at));
  // A placeholder that does not name its value gets it by its place.
  const order = copiedFrom.filter((at) => given.includes(at) && !isNamed(source[at].text));
  const moved = order.filter((at, index) => order[index - 1] > at || order[index + 1] < at).sort((a, b) => a - b);
  return [
    ...warnOf('placeholder', 'placeholder lost', textsOf(lost)),
    ...warnOf('placeholder', 'placeholder doubled', textsOf(doubled)),
    ...warnOf('placeholder', 'placeholders in another order', textsOf(moved)),
  ];
}

/** Finds the pairs of tags whose contents have no translation to go around. */
export function checkTagPairs(elements: LiftedMarkup['elements'], links: Link[]): Warning[] {
  const emptied = (each: LiftedMarkup['elements']): string[] =>
    each.flatMap(({ open, start, end, children }) =>
      start === end || links.some(([source]) => start <= source && source < end) ? emptied(children) : open.trim(),
    );
  return warnOf('placeholder', 'tags left empty', emptied(elements));
}
