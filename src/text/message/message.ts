/** What a document asks of a translator, and what it gets back. */

export const SYNTAX_SET_NAMES = ['catalog', 'message-file', 'prose', 'code'] as const;
export type SyntaxSetName = (typeof SYNTAX_SET_NAMES)[number];

/** A text to translate, with what its file says about it. */
export interface Message {
  text: string;
  /** Tells apart two messages of the same text, as `msgctxt` does. */
  context?: string;
  /** For one form of a message that varies with a number. `text` is then the original that suits that form. */
  plural?: { singular: string; plural: string; form: number; forms: number };
  /** So many numbers take that form that it can't leave the number out. */
  needsNumber?: boolean;
  /** The syntax of its placeholders, as gettext names it: `c`, `python-brace`, `java`; `none` if a `%` is plain text. */
  format?: string;
  /** The kind of text that it is, which decides the syntaxes that apply. They are guessed if it is absent. */
  syntaxes?: SyntaxSetName;
  /** Its line breaks and tabs are layout, to be kept. Otherwise they are spaces. */
  keepsLayout?: boolean;
  /** The most characters that its translation may have. */
  maxLength?: number;
}

/** `memory` is a stored translation. */
export type Origin = 'memory' | 'engine';

export const WARNING_KINDS = [
  'negation',
  'number',
  'untranslated',
  'dropped',
  'placeholder',
  'term',
  'meaning',
  'repeat',
  'syntax',
  'plural',
  'length',
  'key',
  'spacing',
  'punctuation',
  'language',
  'swapped',
  'conflict',
  'outdated',
  'misaligned',
] as const;

/** Something in a translation that a person should check. */
export interface Warning {
  kind: (typeof WARNING_KINDS)[number];
  /** One line that names the words concerned. */
  message: string;
}

export interface Draft {
  text: string;
  origin: Origin;
  warnings: Warning[];
  /** An estimate of its quality, from 0 to 1. */
  confidence: number;
  /** A person has confirmed it, so it is not marked for review. */
  isApproved?: boolean;
}

export const LINE_BREAKS = /[\n\r\v\f\u0085\u2028\u2029]/g;

export const textOf = (message: string | Message): string => (typeof message === 'string' ? message : message.text);
