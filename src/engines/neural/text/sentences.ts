/** The network drops parts of a paragraph, so it gets one sentence at a time, in training as in decoding. */

import type { Segment } from '../../../text/message/parse.js';
import { pieceEnds } from '../../../text/sentences.js';

/** In words. Longer sentences are translated in pieces. */
const MAX_LENGTH = 80;

export type Span = [start: number, end: number];

export function sentenceSpans({ tokens, breaks }: Segment): Span[] {
  return breaks.flatMap((last, at) => {
    const first = breaks[at - 1] ?? 0;
    return pieceEnds(tokens.slice(first, last), MAX_LENGTH).map(
      (end, index, ends): Span => [first + (ends[index - 1] ?? 0), first + end],
    );
  });
}

/** Some tokens of a segment as a segment of their own, with no tags. */
export const partOf = ({ text, tokens }: Segment, [start, end]: Span): Segment => ({
  written: text,
  text,
  tokens: tokens.slice(start, end),
  elements: [],
  breaks: [end - start],
});

/** The sentences of a text and its translation in pairs, or the whole of each if they are cut differently. */
export function pairSentences(source: Segment, target: Segment): [Segment, Segment][] {
  const [spans, others] = [sentenceSpans(source), sentenceSpans(target)];
  if (spans.length !== others.length) return [[source, target]];
  return spans.map((span, at) => [partOf(source, span), partOf(target, others[at])]);
}
