import { respellNumber } from '../text/languages/number-notation.js';
import { isNumber } from '../text/token-kinds.js';
import { type CheckedPair, type Finding, findingOf } from './check.js';

const digitsOf = (text: string): string => text.normalize('NFKC').replace(/\P{Nd}/gu, '');

/** Numbers are compared by their digits, so that "1st" and "1er" are one. */
export function checkNumbers({ source, target, links }: CheckedPair): Finding[] {
  const given = [...source.keys()].filter((at) => isNumber(source[at].text) && source[at].term === undefined);
  if (given.length === 0 && !target.some(isNumber)) return [];
  const missing = [...given];
  const order: number[] = [];
  const added: string[] = [];
  for (const [at, text] of target.entries()) {
    if (!isNumber(text)) continue;
    const match = missing.findIndex((position) => digitsOf(source[position].text) === digitsOf(text));
    if (match >= 0) order.push(...missing.splice(match, 1));
    // A number may translate a word, such as "twelve".
    else if (links?.every((link) => link[1] !== at || given.includes(link[0])) ?? given.length > 0) added.push(text);
  }
  // And a word may translate "3rd".
  const lost = missing.filter(
    (at) => !/\p{L}/u.test(source[at].text) || links?.every((link) => link[0] !== at || isNumber(target[link[1]])),
  );
  const swapped = order.filter((at, index) => order[index - 1] > at || order[index + 1] < at).sort((a, b) => a - b);
  const textsOf = (positions: number[]): string[] => positions.map((at) => source[at].text);
  return [
    ...findingOf('number', 'number lost', textsOf(lost)),
    ...findingOf('number', 'number that the source lacks', added),
    ...findingOf('number', 'numbers in another order', textsOf(swapped)),
  ];
}

/** A number such as `1,500` whose value is in doubt may be misread where it is copied. */
export function checkNumberValues({ source, languages }: CheckedPair): Finding[] {
  const doubtful = source.filter(({ term }, at) => term === undefined && respellNumber(source, at, languages) === null);
  return findingOf(
    'number',
    'may be read as a decimal or as thousands',
    doubtful.map(({ text }) => text),
  );
}
