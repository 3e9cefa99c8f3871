import { listedAnywhere } from './languages/rules.js';
import type { Token } from './tokenizer.js';

const TERMINATOR = /^(?:[.!?…؟।]|\.{2,})$/;
const WIDE_TERMINATOR = /^[。！？]$/;
const CLOSER = /^["'’”»)\]」』]$/;
const CLAUSE_END = /^[,;:，、；]$/;

export const isTerminator = (token: string): boolean => TERMINATOR.test(token) || WIDE_TERMINATOR.test(token);

const SMALL_NUMBER = /^\d{1,3}$/;
const LETTER = /^[a-zA-Z]$/;
const comesBeforeNumbers = listedAnywhere('beforeNumbers');
const comesBeforeOrdinals = listedAnywhere('beforeOrdinals');
const comesAfterOrdinals = listedAnywhere('afterOrdinals');

/** Whether the token at `stop` is the full stop of a short form or an ordinal: "Jan. 3", "z. B.", "3. Mai". */
function belongsToWord(tokens: Token[], stop: number): boolean {
  if (tokens[stop].text !== '.' || tokens[stop - 1]?.end !== tokens[stop].start) return false;
  const at = (step: number): string => tokens[stop + step]?.text ?? '';
  if (SMALL_NUMBER.test(at(-1))) return comesBeforeOrdinals(at(-2)) || comesAfterOrdinals(at(1));
  if (/^\d/.test(at(1)) && comesBeforeNumbers(at(-1))) return true;
  if (!LETTER.test(at(-1))) return false;
  const opensPair = /^[a-z]$/.test(at(-1)) && (/^[a-zA-Z]\.$/.test(at(1)) || (LETTER.test(at(1)) && at(2) === '.'));
  return opensPair || (at(-2) === '.' && /^[a-z]$/.test(at(-3)));
}

/** The index after the last token of each sentence. The number of a list's item belongs to the item. */
export function sentenceEnds(tokens: Token[]): number[] {
  let start = 0;
  let nextItem: number | undefined;
  return stops(tokens).filter((end) => {
    const [first, number] = [start, tokens[end - 2]?.text ?? ''];
    start = end;
    if (end === tokens.length || tokens[end - 1].text !== '.' || !/^\d{1,3}(\.\d{1,2})*$/.test(number)) return true;
    const isAlone = end - first === 2 && (first === 0 || number === '1' || Number(number) === nextItem);
    const isItem = isAlone || (number === '1' && tokens[end - 3].text === ':');
    if (isItem) nextItem = Number(number) + 1;
    return !isItem;
  });
}

/** Where each sentence, or the number of a list's item, ends. */
function stops(tokens: Token[]): number[] {
  const ends: number[] = [];
  for (let index = 0; index < tokens.length; index++) {
    if (!isTerminator(tokens[index].text) || belongsToWord(tokens, index)) continue;
    const needsSpace = !WIDE_TERMINATOR.test(tokens[index].text);
    const touches = (at: number): boolean => tokens[at].start === tokens[at - 1].end;
    const belongs = (at: number): boolean =>
      isTerminator(tokens[at].text) || tokens[at].text === '»' || (CLOSER.test(tokens[at].text) && touches(at));
    while (index + 1 < tokens.length && belongs(index + 1)) index++;
    const next = index + 1;
    if (next === tokens.length || (needsSpace && touches(next))) continue;
    if (!/^[\p{Ll},;:)]/u.test(tokens[next].text)) ends.push(next);
  }
  if (tokens.length > 0) ends.push(tokens.length);
  return ends;
}

/**
 * Like `sentenceEnds`, with sentences of over `maxLength` tokens cut further, after a clause where there is one.
 * An item's number is a piece of its own, so that it stays in front.
 */
export function pieceEnds(tokens: Token[], maxLength: number): number[] {
  const ends: number[] = [];
  let start = 0;
  for (const end of stops(tokens)) {
    while (end - start > maxLength) {
      const window = tokens.slice(start, start + maxLength);
      const clause = window.findLastIndex(({ text }) => CLAUSE_END.test(text) || isTerminator(text));
      start += clause >= maxLength / 4 ? clause + 1 : maxLength;
      ends.push(start);
    }
    ends.push(end);
    start = end;
  }
  return ends;
}
