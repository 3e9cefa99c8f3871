/** Every syntax, and those that apply to each kind of text. */

import type { SyntaxSetName } from '../message.js';
import { address } from './address.js';
import { barPlural, numberedBarPlural } from './bar-plural.js';
import { braces } from './braces.js';
import { codeSpan } from './code-span.js';
import { entity, escapeSequence } from './escape.js';
import { htmlCode, htmlComment } from './html-code.js';
import { icu, icuApostrophes } from './icu.js';
import { identifier } from './identifier.js';
import { javaChoice } from './java-choice.js';
import { lisp } from './lisp.js';
import { mask } from './mask.js';
import { mediaType } from './media-type.js';
import { option } from './option.js';
import { path } from './path.js';
import { printf } from './printf.js';
import { reference } from './reference.js';
import { hiddenValue } from './stand-in.js';
import type { ChoiceSyntax, PlaceholderSyntax } from './syntax.js';
import { linkTarget, tag } from './tag.js';
import { variable } from './variable.js';

/** The first that matches takes the token. */
export const PLACEHOLDER_SYNTAXES: PlaceholderSyntax[] = [
  hiddenValue,
  mask,
  reference,
  htmlComment,
  htmlCode,
  tag,
  linkTarget,
  address,
  codeSpan,
  option,
  mediaType,
  path,
  identifier,
  printf,
  braces,
  variable,
  lisp,
  entity,
  escapeSequence,
];

export const ANY_PLACEHOLDER: string = PLACEHOLDER_SYNTAXES.map(({ pattern }) => pattern).join('|');

export interface SyntaxSet {
  /** The first that a message uses is taken. */
  choices: ChoiceSyntax[];
  hasAccessKeys: boolean;
  /** Nothing in it is translated. */
  isCode?: boolean;
}

/** Placeholders are told by their look in any text. What else applies, a message's format says by one of these names. */
const SYNTAX_SETS: Record<SyntaxSetName, SyntaxSet> = {
  catalog: { choices: [icu, javaChoice, numberedBarPlural, icuApostrophes], hasAccessKeys: true },
  'message-file': { choices: [icu, javaChoice, barPlural, icuApostrophes], hasAccessKeys: true },
  prose: { choices: [icu], hasAccessKeys: false },
  code: { choices: [], hasAccessKeys: false, isCode: true },
};

/** Plain text declares nothing, and may be a catalog's string that a client has sent. */
export const syntaxSetOf = (name: SyntaxSetName = 'catalog'): SyntaxSet => SYNTAX_SETS[name];
