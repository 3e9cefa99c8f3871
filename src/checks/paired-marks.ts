/** Quotes and brackets that are paired in the source must be paired in the translation, with something between them. */

import { isBracket, isSingleQuote, MARKS, pairMarks } from '../text/typography/pairing.js';
import type { CheckedPair, Finding } from './check.js';

const isEmpty = ([open, close]: [number, number]): boolean => close === open + 1;

export function checkPairedMarks({ source, target }: Pick<CheckedPair, 'source' | 'target'>): Finding[] {
  if (!source.some(({ text }) => MARKS.has(text)) && !target.some((text) => MARKS.has(text))) return [];
  const texts = source.map(({ text }) => text);
  const [given, found] = [pairMarks(texts), pairMarks(target)];
  // A quotation may run over several sentences.
  if (given.unpaired.some((at) => !isSingleQuote(texts[at]))) return [];
  const quotations = given.pairs.filter(([open]) => !isBracket(texts[open]));
  const mayBeApostrophe = quotations.length === 0 || given.unpaired.length > 0;
  const unpaired = found.unpaired.map((at) => target[at]).filter((mark) => !(mayBeApostrophe && isSingleQuote(mark)));
  const empty = found.pairs.filter(isEmpty).slice(given.pairs.filter(isEmpty).length);
  const lost = given.pairs.slice(found.pairs.length);
  let message: string;
  if (unpaired.length > 0) message = `unpaired: ${unpaired.join(' ')}`;
  else if (empty.length > 0) message = `nothing between ${empty[0].map((at) => target[at]).join(' and ')}`;
  else if (lost.length > 0) message = `marks lost: ${lost[0].map((at) => texts[at]).join(' ')}`;
  else return [];
  return [{ kind: 'placeholder', severity: 'warning', message, pins: [] }];
}
