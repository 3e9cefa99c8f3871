/** Values behind a sign: `$door`, `$(X)`, `:name`, `@name@`. */

import { ENDS, NAME, raw, STARTS } from './fragments.js';
import type { PlaceholderSyntax } from './syntax.js';

export const variable: PlaceholderSyntax = {
  kind: 'value',
  pattern: [
    raw`\$(?:\([^()]{1,100}\)|${NAME}(?:(?:\.|->)[a-z_]\w{0,60}){0,8}(?:\([^()\s]{0,100}\)|\$(?![\w{(]))?|[@#])`,
    `${STARTS}(?::${NAME}|@{1,2}${NAME}@{0,2})${ENDS}`,
  ].join('|'),
  named: /^/,
};
