/** What every engine takes and gives: text. Word ids and subword ids stay inside the engines. */

import type { ExampleMatch } from '../memory/recall.js';
import type { Correction } from '../platform/store/journal.js';
import type { Link } from '../text/link.js';
import type { Draft } from '../text/message/message.js';
import type { Segment } from '../text/message/parse.js';
import type { TermMatch } from '../text/terms.js';
import type { Token } from '../text/tokenizer.js';

export interface Request {
  segment: Segment;
  /** The terms that must be used, by the position of their first token. */
  terms: Map<number, TermMatch>;
  /** What the translator has typed. Every candidate starts with it. */
  prefix?: string;
  /** The most candidates to give. */
  count: number;
}

export interface Translation extends Draft {
  /** The weighted sum of `parts`. */
  score: number;
  /** Each part of the score, before weighting. Probabilities are natural logarithms. */
  parts: Record<string, number>;
  /** Neither list has the layout, access key or paired tags, which are put back in `text` alone. */
  sourceTokens: string[];
  targetTokens: string[];
  /** Positions in `sourceTokens` and `targetTokens`. */
  links: Link[];
  /** Of a lattice: the words on the path that was translated. */
  source?: string;
  /** From the example engine: the nearest example of each sentence that has one, or the one of a stored line. */
  examples?: ExampleMatch[];
}

export interface Engine {
  /** The names in a translation's `parts`. */
  readonly partNames: string[];
  /**
   * For each request, distinct candidates, best first, with the segment's tags but without its access key. The engine
   * decides its own batching and threads.
   */
  translate(requests: Request[]): Promise<Translation[][]>;
  /** The same for one request, before it returns. */
  translateNow(request: Request): Translation[];
  learn(correction: Correction): void;
}

export interface Suggestion {
  words: Token[];
  score: number;
}

/** An engine whose candidates steer another's search. */
export interface Guide extends Engine {
  /** Unchecked candidates for a segment that is one sentence, best first. */
  suggest(request: Request): Suggestion[];
}
