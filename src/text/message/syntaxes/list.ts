/** Every syntax, and those that apply to each kind of text. */

import { address } from './address.js';
import { braces } from './braces.js';
import { codeSpan } from './code-span.js';
import { entity, escapeSequence } from './escape.js';
import { icu } from './icu.js';
import { identifier } from './identifier.js';
import { javaChoice } from './java-choice.js';
import { lisp } from './lisp.js';
import { option } from './option.js';
import { path } from './path.js';
import { printf } from './printf.js';
import { hiddenValue } from './stand-in.js';
import type { ChoiceSyntax, PlaceholderSyntax } from './syntax.js';
import { linkTarget, tag } from './tag.js';
import { variable } from './variable.js';

/** The first that matches takes the token. */
export const PLACEHOLDER_SYNTAXES: PlaceholderSyntax[] = [
  hiddenValue,
  tag,
  linkTarget,
  address,
  codeSpan,
  option,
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

export const CHOICE_SYNTAXES: ChoiceSyntax[] = [icu, javaChoice];
