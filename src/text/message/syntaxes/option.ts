/** A command's options: `-f`, `--force`, `--size=N`. */

import { ALPHANUMERIC, ENDS, raw, STARTS } from './fragments.js';
import type { PlaceholderSyntax } from './syntax.js';

/** A single hyphen that opens a line is a dash of dialogue, unless what follows is no word. */
const HYPHENS = raw`(?:(?<![${ALPHANUMERIC}\-])--|${STARTS}-(?:(?<=[^]-)|(?=[a-zA-Z]${ENDS}|[^\saeiouy]{2,6}${ENDS})))`;
const VALUE = raw`(?:\[=[^\s\]]{1,100}\]|=(?:"[^"]{0,100}"|[^\s]{0,100}[^\s.,;:!?)"'»”«]))?`;

export const option: PlaceholderSyntax = {
  kind: 'code',
  pattern: raw`${HYPHENS}[a-zA-Z](?:[\w-]{0,60}\w)?${ENDS}(?!['’][a-zA-Z])${VALUE}`,
};
