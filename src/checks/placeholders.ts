import type { Link } from '../text/link.js';
import type { LiftedMarkup } from '../text/message/markup.js';
import { isNamed, isPlaceholder, placeholderKind, syntaxOf } from '../text/message/placeholders.js';
import { type CheckedPair, type Finding, findingOf } from './check.js';

/** Each placeholder must reach the translation once, and one that gets its value by its place must keep that place. */
export function checkPlaceholders({ source, target, copiedFrom }: CheckedPair): Finding[] {
  const given = [...source.keys()].filter((at) => source[at].term === undefined && isPlaceholder(source[at].text));
  if (given.length === 0) return [];
  const lost = given.filter((at) => !copiedFrom.includes(at));
  const doubled = given.filter((at) => copiedFrom.indexOf(at) !== copiedFrom.lastIndexOf(at));
  const order = copiedFrom.filter((at, place) => given.includes(at) && !isNamed(target[place]));
  const moved = order.filter((at, index) => order[index - 1] > at || order[index + 1] < at).sort((a, b) => a - b);
  const findingsOf = (problem: string, positions: number[]): Finding[] => {
    const texts = positions.map((at) => source[at].text);
    const isError = texts.some((text) => syntaxOf(text).kind === 'value');
    return findingOf('placeholder', problem, texts, isError ? 'error' : 'warning');
  };
  return [
    ...findingsOf('placeholder lost', lost),
    ...findingsOf('placeholder doubled', doubled),
    ...findingsOf('placeholders in another order', moved),
  ];
}

/** A program has no value for a placeholder that the source lacks. */
export function checkInventedPlaceholders({ source, target, copiedFrom }: CheckedPair): Finding[] {
  const isInvented = (text: string, at: number): boolean =>
    copiedFrom[at] < 0 && placeholderKind(text) === 'value' && !source.some((token) => token.text === text);
  return findingOf('placeholder', 'placeholder that the source lacks', target.filter(isInvented), 'error');
}

/** Finds the pairs of tags whose contents have no translation to go around. */
export function checkTagPairs(elements: LiftedMarkup['elements'], links: Link[]): Finding[] {
  const emptied = (each: LiftedMarkup['elements']): string[] =>
    each.flatMap(({ open, close, start, end, children }) =>
      start === end || links.some(([source]) => start <= source && source < end)
        ? emptied(children)
        : (open || close).trim(),
    );
  return findingOf('placeholder', 'tags left empty', emptied(elements));
}
