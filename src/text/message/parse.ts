/** Parses a message into the value that the memory, the engines, the checks and training all work with. */

import type { Token, Tokenizer } from '../tokenizer.js';
import { type KeyJudge, type Label, liftAccessKey } from './access-keys.js';
import { cutMessage, type Layout } from './layout.js';
import { type LiftedMarkup, liftMarkup } from './markup.js';
import type { Message } from './message.js';
import { syntaxSetOf } from './syntaxes/list.js';

/** A text that is translated as one: its words and placeholders as tokens, with its paired tags and access key apart. */
export interface Segment extends Label, LiftedMarkup {
  /** With the access key, which `text` lacks. The tokens' offsets are into `text`. */
  written: string;
}

export interface ParsedMessage extends Omit<Layout, 'segments'> {
  message: Message;
  /** What is translated: each line, column and branch of a choice. Most messages have one. */
  segments: Segment[];
  /** The message as one segment, layout included, which is how the memory stores it. */
  whole: Segment;
}

/** What a language, and perhaps a model, adds to the syntaxes. */
export interface Reading {
  tokenizer: Tokenizer;
  /** Without it, nothing is an access key. */
  isKey?: KeyJudge;
  /** Whether a `*word*` is the name of an argument, to be copied, and not emphasis. */
  isName?: (emphasized: string) => boolean;
  /** Gives a choice the branches that its translation needs. */
  reshape?: (text: string) => string;
}

export function parseSegment(written: string, { tokenizer, isKey, isName }: Reading): Segment {
  const { text, key } = isKey ? liftAccessKey(written, tokenizer, isKey) : { text: written, key: undefined };
  const { tokens, elements, breaks } = liftMarkup(tokenizer.tokenize(text), isName);
  return { written, text, key, tokens, elements, breaks };
}

/** Leaves out what the message's format says that it does not have. */
function declaredBy({ syntaxes, format }: Message, reading: Reading): Reading {
  if (syntaxes === undefined && format === undefined) return reading;
  return {
    tokenizer: format === 'none' ? withPlainPercent(reading.tokenizer) : reading.tokenizer,
    isKey: syntaxSetOf(syntaxes).hasAccessKeys ? reading.isKey : undefined,
    isName: reading.isName,
  };
}

/** Cuts `%done` into a sign and a word. A single letter is no word, and stays with its sign. */
function withPlainPercent(tokenizer: Tokenizer): Tokenizer {
  const tokenize = (text: string): Token[] =>
    tokenizer.tokenize(text).flatMap((token) => {
      const { start, end } = token;
      if (!/^%\p{L}{2,}$/u.test(token.text)) return token;
      return [
        { text: '%', start, end: start + 1 },
        { text: token.text.slice(1), start: start + 1, end },
      ];
    });
  return { tokenize, split: (text) => tokenize(text).map((token) => token.text) };
}

export function parseMessage(given: string | Message, general: Reading): ParsedMessage {
  const message = typeof given === 'string' ? { text: given } : given;
  const reading = declaredBy(message, general);
  const text = general.reshape?.(message.text) ?? message.text;
  const {
    segments: texts,
    categories,
    assemble,
    show,
    isMalformed,
  } = cutMessage(text === message.text ? message : { ...message, text }, reading.tokenizer);
  const segments = texts.map((text) => parseSegment(text, reading));
  const whole = texts[0] === message.text ? segments[0] : parseSegment(message.text, reading);
  return { message, segments, categories, whole, assemble, show, isMalformed };
}
