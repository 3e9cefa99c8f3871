import type { Joins } from '../../text/detokenizer.js';
import { isClitic } from '../../text/languages/rules.js';
import { isPlaceholder, isPunctuation, isTag } from '../../text/message/placeholders.js';
import { IS_UNSPACED, type Token } from '../../text/tokenizer.js';

/** Marks whose spacing is the target language's business, not the input's. */
const LANGUAGE_MARK = /^[.,;:!?%$€£'’"«»“”()、。，！？]$/;
/** Symbols that the detokenizer joins to their neighbours unless told not to. */
const CLINGING = /^[#/]$/;

const isSymbol = ({ text }: Token): boolean => isPunctuation(text) && !LANGUAGE_MARK.test(text);

/** Also an option such as `-y`, which a language with that ending would join to the word before. */
const isSyntax = ({ text }: Token): boolean => isPlaceholder(text) || /^-\w/.test(text);
const isLetter = (character: string = ''): boolean => /[\p{L}\p{N}]/u.test(character) && !IS_UNSPACED.test(character);

/**
 * Keeps code and symbols spaced as they were in the source, as in `<b>word</b>`, `a&nbsp;b` and `a=b`.
 * `repeated` has, for each target token, the position of the source token that it repeats, or -1.
 */
export function copyJoins(source: Token[], target: string[], repeated: number[]): Joins[] {
  const joins = repeated.map((): Joins => ({}));
  const touchesNext = (position: number): boolean => source[position]?.end === (source[position + 1]?.start ?? -1);
  const isKeptWord = (at: number, position: number): boolean =>
    repeated[at] === position && /^\w/.test(source[position].text);

  /** Whether the copy at `at` touches the token `step` from it; nothing if the language's rules decide. */
  const touches = (at: number, step: -1 | 1): boolean | undefined => {
    const position = repeated[at];
    const token = source[position];
    if (!touchesNext(Math.min(position, position + step))) {
      const beside = target[at + step] ?? '';
      // An elision or a currency sign would lean on the placeholder, but an ending such as "'s" may.
      const isWord = step < 0 ? /[\p{L}\p{N}$#/]/u.test(beside) : /^[\p{L}\p{N}/]/u.test(beside);
      if (isSyntax(token))
        return isWord || isSyntax({ ...token, text: step < 0 || !isClitic(beside) ? beside : '' }) ? false : undefined;
      // A sign of arithmetic that stands free stays so.
      if (
        /^\p{Sm}$/u.test(token.text) &&
        position + step in source &&
        !touchesNext(Math.min(position, position - step))
      )
        return false;
      if (step > 0 && isWord && repeated[at + 1] === position + 1) return false;
      return CLINGING.test(token.text) && position + step in source ? false : undefined;
    }
    // A tag holds on to whatever is inside it; other code to a word, or to a neighbour that is still there.
    const holds = isTag(token.text)
      ? token.text.startsWith('</') === step < 0
      : isLetter(source[position + step].text.at(step < 0 ? -1 : 0)) &&
        !isPlaceholder(source[position + step].text) &&
        !isClitic(token.text);
    return holds || repeated[at + step] === position + step || undefined;
  };

  for (const [at, position] of repeated.entries()) {
    if (position < 0) continue;
    const token = source[position];
    // The `::` that opens a block of code is spaced like a colon.
    if (token.text === '::' && !touchesNext(position)) continue;
    if (isSyntax(token) || isSymbol(token)) joins[at] = { left: touches(at, -1), right: touches(at, 1) };
    // A mark inside a name that came through whole, such as `ASP.NET`, is not punctuation.
    else if (isPunctuation(token.text) && touchesNext(position - 1) && touchesNext(position)) {
      if (isKeptWord(at - 1, position - 1) && isKeptWord(at + 1, position + 1)) joins[at] = { left: true, right: true };
    }
  }
  // Nor is the bracket of a call such as `len(list)`, unless the name has gone elsewhere.
  for (let at = 1; at < target.length; at++) {
    const name = repeated[at] - 1;
    if (target[at] !== '(' || !touchesNext(name) || !isLetter(source[name].text.at(-1))) continue;
    if (isLetter(target[at - 1].at(-1)) && (repeated[at - 1] === name || !repeated.includes(name)))
      joins[at].left = true;
  }
  // Of two neighbours that disagree, the one that holds on wins.
  for (let at = 1; at < joins.length; at++) if (joins[at - 1].right) joins[at].left = true;
  return joins;
}
