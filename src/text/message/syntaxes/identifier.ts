/** Names from a program, told by their shape: `snake_case`, `camelCase`, `os.path`, `len()`, `#ff0000`. */

import { ALPHANUMERIC, ENDS, NAME, raw, STARTS } from './fragments.js';
import type { PlaceholderSyntax } from './syntax.js';

const SHAPES = [
  // `_this_` is emphasis.
  raw`(?!_[^_]{1,200}[^\s_]_${ENDS})[${ALPHANUMERIC}]{0,60}(?:_{1,3}[${ALPHANUMERIC}]{1,60}){1,20}_{0,3}`,
  '[a-z]{2,30}(?:[A-Z][a-z\\d]{1,30}){1,10}',
  raw`[a-zA-Z][\w-]{1,60}\.[a-z][\w-]{0,60}(?<!-)|${NAME}(?=::[a-zA-Z_]|\(\))`,
  raw`${STARTS}\*?\.[a-z][\w-]{0,60}(?<!-)`,
].join('|');
const MEMBERS = raw`(?:(?:\.|::|->)[a-zA-Z_]\w{0,60}){0,8}(?:\(\))?`;

export const identifier: PlaceholderSyntax = {
  kind: 'code',
  pattern: raw`(?:${SHAPES})${MEMBERS}${ENDS}|#[\da-fA-F]{6}${ENDS}`,
};
