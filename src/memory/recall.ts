/** Gives back the stored translations of a message, fitted to its access key and margins. */

import type { Languages } from '../corpus/training-corpus.js';
import type { Link } from '../text/link.js';
import { liftAccessKeys, placeAccessKey } from '../text/message/access-keys.js';
import type { Message } from '../text/message/message.js';
import { LINE_BREAKS } from '../text/message/message.js';
import type { Conventions } from '../text/message/pair-cutter.js';
import { parseSegment, type Segment } from '../text/message/parse.js';
import { findInflected, type Term } from '../text/terms.js';
import { type Token, type Tokenizer, tokenizerFor } from '../text/tokenizer.js';
import type { Memory, MemoryMatch } from './memory.js';
import { AS_WRITTEN, IN_OPENING_CASE } from './memory.js';

/** A step from the example's source to the input. */
export interface ExampleEdit {
  operation: 'substitute' | 'delete' | 'insert';
  /** The example's word and the input's, as written; null for the one that is missing. */
  from: string | null;
  to: string | null;
  /** Of `to` in `sourceTokens`, or of the token that a deleted word stood before. */
  position: number;
  cost: number;
}

/** The training pair nearest to a sentence of the input. */
export interface ExampleMatch {
  /** As written. */
  source: string;
  target: string;
  /** The cost of the edits for each word of the input. */
  distance: number;
  edits: ExampleEdit[];
  /** False if the sentence went word for word. */
  used: boolean;
  /** The sentence is `sourceTokens` from the first of these up to the second. */
  span: [start: number, end: number];
}

export interface Recalled {
  /** The stored pair, as written. */
  source: string;
  target: string;
  /** Its translation, as the message needs it. */
  text: string;
  /** Of the translation, without paired tags and access key. */
  tokens: Token[];
  links: Link[];
}

export interface RecallSettings {
  languages: Languages;
  conventions: Conventions;
  /** If not, the memory serves only to show the engine's examples. */
  recalls: boolean;
  /** From an engine whose examples are the memory's entries: the links of one. */
  linksOf?: (example: number) => Link[];
}

/** Joins the lines of a text, since a line of input must give one line of output. */
function onOneLine(text: string): string {
  const lines = text.split(LINE_BREAKS);
  return lines.length === 1 ? text : lines.flatMap((line) => line.trim() || []).join(' ');
}

export class Recall {
  /** Whether translations list the examples that they come from. */
  readonly hasExamples: boolean;
  private readonly tokenizers: [Tokenizer, Tokenizer];

  constructor(
    readonly memory: Memory,
    private readonly settings: RecallSettings,
  ) {
    this.hasExamples = settings.linksOf !== undefined;
    this.tokenizers = [tokenizerFor(settings.languages.source), tokenizerFor(settings.languages.target)];
  }

  /** Up to `count` stored translations that are sound and have all the `terms`, best first. `label` is the message without its key. */
  find(
    message: Message,
    label: Pick<Segment, 'text' | 'key'>,
    terms: Term[],
    count: number,
    isSound: (text: string) => boolean,
  ): Recalled[] {
    const found: Recalled[] = [];
    const { recalls, conventions } = this.settings;
    const reading = { tokenizer: this.tokenizers[1], isName: (): boolean => conventions.copiesEmphasis };
    for (const match of recalls ? this.memory.recall(message, label.text) : []) {
      if (found.length === count) break;
      // The other engines follow the input's case. With examples, the stored text is what the user asks to see.
      if (match.difference === IN_OPENING_CASE && !this.hasExamples) continue;
      const text = this.adapt(match, message, label);
      if (text === undefined || found.some((other) => other.text === text) || !isSound(text)) continue;
      const { source, target } = match.entry;
      const { tokens } = parseSegment(liftAccessKeys(source, match.target.text, this.tokenizers)[1].text, reading);
      const words = tokens.map((token) => token.text);
      if (terms.every((term) => findInflected(term, words, this.tokenizers[1]) >= 0))
        found.push({ source, target, text, tokens, links: this.linksOf(match.index) });
    }
    return found;
  }

  linksOf(example: number): Link[] {
    return example < 0 ? [] : (this.settings.linksOf?.(example) ?? []);
  }

  /** The stored translation with the message's own access key and margins; nothing if its layout is another. */
  private adapt(
    { difference, entry, target }: MemoryMatch,
    { text, keepsLayout }: Message,
    { key }: Pick<Segment, 'key'>,
  ): string | undefined {
    if (difference === AS_WRITTEN)
      return keepsLayout || text.search(LINE_BREAKS) >= 0 ? target.text : onOneLine(target.text);
    const linesIn = (some: string): number => some.trim().split('\n').length;
    if (keepsLayout && linesIn(entry.source) !== linesIn(text)) return undefined;
    let core = target.text.trim();
    if (key !== undefined) {
      const appends = target.key?.isAppended ?? this.settings.conventions.appendsAccessKeys;
      // The translator's own letter was chosen not to clash with the other labels.
      const letter = appends ? key.letter : (target.key ?? key).letter;
      core = placeAccessKey(core, { ...key, letter }, this.tokenizers[1], appends);
    }
    const adapted = text.slice(0, text.length - text.trimStart().length) + core + text.slice(text.trimEnd().length);
    return keepsLayout ? adapted : onOneLine(adapted);
  }
}

/** A stored pair as the example for the tokens in `span`. */
export const storedExample = ({ source, target }: Recalled, span: ExampleMatch['span']): ExampleMatch => ({
  source,
  target,
  distance: 0,
  edits: [],
  used: true,
  span,
});
