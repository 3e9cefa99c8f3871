/** Cuts running text into sentences, and keeps what stands between them. */

import { sentenceEnds } from './sentences.js';
import { IS_UNSPACED, type Tokenizer } from './tokenizer.js';

/** A shorter line was ended on purpose. */
const MIN_WRAPPED_LENGTH = 30;
/** A line this close to the longest, with the next word, was ended for lack of room. */
const [FULL_LINE, MIN_WIDTH, MAX_WIDTH] = [0.85, 55, 160];
const ITEM = /^\s*(?:(?:[-*•–>#]+|\d{1,2}[.)])\s+)?/;

/** Joins the lines that a wrap has broken in the middle of a sentence. */
function unwrapped(lines: string[]): string[] {
  const width = lines.reduce((most, { length }) => Math.max(most, length), 0);
  const joined: string[] = [];
  for (const [at, line] of lines.entries()) {
    const [before, [word]] = [lines[at - 1]?.trimEnd() ?? '', line.trim().split(' ', 1)];
    const isOpen =
      before.length >= MIN_WRAPPED_LENGTH &&
      !/[.!?…:。！？]["'’”»)]*$/.test(before) &&
      word !== '' &&
      ITEM.exec(line)?.[0].trim() === '';
    const isFull = width >= MIN_WIDTH && width <= MAX_WIDTH && before.length + word.length >= FULL_LINE * width;
    if (isOpen && (isFull || /^\p{Ll}/u.test(word)))
      joined.push(joined.pop()?.trimEnd() + (IS_UNSPACED.test(word) ? '' : ' ') + line.trimStart());
    else joined.push(line);
  }
  return joined;
}

/** `frame` has what stands before, between and after the sentences: indents, bullets, spaces and line breaks. */
export function cutIntoSentences(text: string, tokenizer: Tokenizer): { sentences: string[]; frame: string[] } {
  const [sentences, frame]: string[][] = [[], ['']];
  for (const [number, line] of unwrapped(text.split(/\r\n?|\n/)).entries()) {
    const [lead] = ITEM.exec(line) as string[];
    const body = line.slice(lead.length);
    const tokens = tokenizer.tokenize(body);
    frame[frame.length - 1] += (number > 0 ? '\n' : '') + lead;
    let [first, copied] = [0, 0];
    for (const end of sentenceEnds(tokens)) {
      frame[frame.length - 1] += body.slice(copied, tokens[first].start);
      copied = tokens[end - 1].end;
      sentences.push(body.slice(tokens[first].start, copied));
      frame.push('');
      first = end;
    }
    frame[frame.length - 1] += body.slice(copied);
  }
  return { sentences, frame };
}
