/** How alike two texts are to a translator: one less their word edit distance for each word of the longer. */

import { toIdPair } from '../text/edits/edit-distance.js';
import { EditTable } from '../text/edits/edit-table.js';
import { isPunctuation, isTag, isVerbatim } from '../text/message/placeholders.js';
import { type Tokenizer, wordOf } from '../text/tokenizer.js';

/** The cost of a changed number, placeholder, tag, mark or capital, where that of a word is 1. */
const SMALL_EDIT = 0.2;
/** Only equal texts have more. */
const ALMOST = 0.99;
/** Paths that stray this far from the diagonal belong to texts that are not alike anyway. */
const RADIUS = 50;

function distance(first: string[], second: string[]): number {
  if (first.length === 0 || second.length === 0) return first.length + second.length;
  const [a, b] = toIdPair(first, second);
  return new EditTable(b, a.length, { radius: RADIUS, substitutionCost: 1 }).distance(a);
}

export const isCountedWord = (token: string): boolean => !isPunctuation(token) && !isTag(token);

export function similarityOf(first: string, second: string, tokenizer: Tokenizer): number {
  const tokens = [first, second].map((text) =>
    tokenizer.split(text.normalize().replace(/^([^_&]*)[_&](?=\p{L}[^_&;]*$)/u, '$1')),
  );
  const words = tokens.map((own) =>
    own.filter(isCountedWord).map((token) => (isVerbatim(token) ? '0' : wordOf(token))),
  );
  const [large, all] = [distance(words[0], words[1]), distance(tokens[0], tokens[1])];
  if (all === 0) return 1;
  const cost = large + SMALL_EDIT * Math.max(0, all - large);
  return Math.max(0, Math.min(ALMOST, 1 - cost / Math.max(1, words[0].length, words[1].length)));
}
