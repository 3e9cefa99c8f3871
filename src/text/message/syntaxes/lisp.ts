/** Lisp's format directives, such as `~A`. */

import { ENDS } from './fragments.js';
import type { ArgumentReader, PlaceholderSyntax } from './syntax.js';

export const lisp: PlaceholderSyntax = { kind: 'value', pattern: `~[:@]{0,2}(?:[a-zA-Z]${ENDS}|[%&])` };

/** Every directive, in a text that is known to be of this syntax. */
export const LISP_CODES = /~[-+\d,#:@]*[^\s\d,#:@]/g;

export const lispArguments: ArgumentReader = (text) => {
  const letters = Array.from(text.matchAll(/~(?:[-+\d,#:@]|'.)*(.?)/gs), ([, letter]) => letter.toUpperCase());
  // Jumps, conditions and loops decide at run time which argument comes next.
  if (letters.some((letter) => !/[ASWDBOXRFEG$CP%&|~T_\n]/.test(letter))) return undefined;
  const types = letters.filter((letter) => /[ASWDBOXRFEG$C]/.test(letter));
  return new Map(types.map((letter, at) => [String(at + 1), letter.replace(/[SW]/, 'A').replace(/[BOXR]/, 'D')]));
};
