/** HTML and XML tags, and the address that follows the words of a Markdown link. */

import { raw } from './fragments.js';
import type { PlaceholderSyntax } from './syntax.js';

export const tag: PlaceholderSyntax = {
  kind: 'tag',
  pattern: raw`</?[A-Za-z0-9][\w:.-]{0,60}(?:\s[^<>=]{1,60}=[^<>]{0,2000}|\s[a-z-]{2,30})?\s?/?>`,
  named: /\/>$/,
};

export const linkTarget: PlaceholderSyntax = {
  kind: 'tag',
  pattern: raw`\](?:\((?:[^\s()]|\([^\s()]{0,100}\)){0,2000}(?: "[^"]{0,200}")?\))`,
};
