/** HTML's comments, and its elements that hold code, in a text that is not an HTML file. */

import { raw } from './fragments.js';
import type { PlaceholderSyntax } from './syntax.js';

export const htmlComment: PlaceholderSyntax = { kind: 'tag', pattern: '<!--(?:(?!-->)[^]){0,2000}-->', named: /^/ };

export const htmlCode: PlaceholderSyntax = {
  kind: 'code',
  pattern: 'code kbd pre samp script style var'
    .split(' ')
    .map((name) => raw`<${name}(?:\s[^<>]{0,500})?>(?:(?!</?${name}\b)[^]){1,2000}</${name}>`)
    .join('|'),
};
