/** Values in braces and the like: `{name}`, `{{count}}`, `${x}`, `{ $n }`, `{n, number}`, `<%= x %>`. */

import { raw } from './fragments.js';
import type { PlaceholderSyntax } from './syntax.js';

export const braces: PlaceholderSyntax = {
  kind: 'value',
  pattern: [
    raw`\{\{\{?[^{}]{1,200}\}\}\}?|\{%[^{}]{1,200}%\}|<%[^<>]{1,200}%>|\[\[[\w.]{1,60}\]\]`,
    raw`[$%#]\{[^{}]{0,100}\}|\{[^{}\s]{0,100}\}`,
    raw`\{ {0,3}[$-]?[\w.-]{1,60}(?:\([^{}]{0,100}\))? {0,3}(?:[,:!](?:[^{}]|\{[^{}]{0,100}\}){0,300})?\}`,
  ].join('|'),
  named: /^\W*\{\s*[$-]?\w|^\$/,
  numeric: /^\{#|^\{[^{}]*,\s*number\b/i,
};
