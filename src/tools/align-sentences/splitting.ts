/** Cuts a document into sentences. */
import { sentenceEnds } from '../../text/sentences.js';
import { type Tokenizer, UNSPACED } from '../../text/tokenizer.js';

export interface Sentence {
  /** From 1: among the sentences or, in a document that has one on each line, among the lines. */
  number: number;
  /** The line on which it begins, from 1. */
  line: number;
  text: string;
  tokens: string[];
}

/** The widest text, in columns, that is taken to be hard-wrapped. */
const MAX_WRAP_WIDTH = 160;
/** A line this close to the width, with the next word, was ended for lack of room. Proportional type varies so much. */
const FULL_LINE = 0.75;
/** The share of line breaks in mid-sentence that shows a document to be wrapped. */
const MIN_WRAPPED_SHARE = 1 / 3;
const ENDS_SENTENCE = /[.!?…؟।。！？:]["'’”»)\]」』\s]{0,4}$/;
const STARTS_ITEM = /^(?:[-*•#]+|\d{1,2}[.)])\s/;
const UNSPACED_CHARACTER = new RegExp(`${UNSPACED}|[。！？、，]`, 'u');

/** What goes between two pieces of running text. */
export function separator(before: string, after: string): string {
  return UNSPACED_CHARACTER.test(before.slice(-1)) && UNSPACED_CHARACTER.test(after.slice(0, 1)) ? '' : ' ';
}

/** For each line, whether its paragraph goes on in the next. */
function findWraps(lines: string[]): boolean[] {
  const widths = lines.flatMap((line) => (line === '' ? [] : [line.length])).sort((a, b) => a - b);
  const width = widths[Math.floor(0.9 * widths.length)];
  const isFollowed = lines.map((line, index) => line !== '' && Boolean(lines[index + 1]));
  const wraps = lines.map((line, index) => {
    if (!isFollowed[index] || STARTS_ITEM.test(lines[index + 1])) return false;
    const [nextWord] = lines[index + 1].split(' ', 1);
    return line.length + nextWord.length >= FULL_LINE * width || /^\p{Ll}/u.test(nextWord);
  });
  const broken = lines.filter((line, index) => wraps[index] && !ENDS_SENTENCE.test(line)).length;
  const isWrapped = width <= MAX_WRAP_WIDTH && broken > MIN_WRAPPED_SHARE * isFollowed.filter(Boolean).length;
  return isWrapped ? wraps : wraps.fill(false);
}

/** Cuts lines into sentences. A line break ends one unless the document is hard-wrapped; a blank line always does. */
export function splitSentences(rawLines: string[], tokenizer: Tokenizer): Sentence[] {
  const lines = rawLines.map((line) => line.trim());
  const wraps = findWraps(lines);
  const sentences: Sentence[] = [];
  for (let index = 0; index < lines.length; index++) {
    let line = index + 1;
    let paragraph = lines[index];
    const lineStarts: number[] = [];
    for (; wraps[index]; index++) {
      if (!/\p{L}-$/u.test(lines[index])) paragraph += separator(lines[index], lines[index + 1]);
      lineStarts.push(paragraph.length);
      paragraph += lines[index + 1];
    }
    const tokens = tokenizer.tokenize(paragraph);
    let [first, passed] = [0, 0];
    for (const end of sentenceEnds(tokens)) {
      for (; passed < lineStarts.length && lineStarts[passed] <= tokens[first].start; passed++) line++;
      const text = paragraph.slice(tokens[first].start, tokens[end - 1].end);
      sentences.push({
        number: sentences.length + 1,
        line,
        text,
        tokens: tokens.slice(first, end).map((it) => it.text),
      });
      first = end;
    }
  }
  return sentences;
}

/** Each line that is not blank, as one sentence. */
export function linesAsSentences(lines: string[], tokenizer: Tokenizer): Sentence[] {
  return lines
    .map((line, index) => ({ number: index + 1, line: index + 1, text: line.trim(), tokens: tokenizer.split(line) }))
    .filter(({ tokens }) => tokens.length > 0);
}
