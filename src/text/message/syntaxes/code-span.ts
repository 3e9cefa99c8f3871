/** Code that Markdown or reStructuredText marks as such. */

import { ENDS, raw, STARTS } from './fragments.js';
import type { PlaceholderSyntax } from './syntax.js';

export const codeSpan: PlaceholderSyntax = {
  kind: 'code',
  pattern: [
    '(?::[\\w+.-]{1,30}){1,3}:`[^`]{1,500}`',
    '```[^`]{1,500}```|``(?:[^`]|`(?!`)){1,500}``',
    // The old style of quoting, "`this' and `that'", is no span.
    '`(?! )[^`]{1,500}(?<! )`(?:_{1,2}|(?![a-zA-Z\\d%$]{2}|[%$]))',
    raw`\[[#*\w]{1,30}\]_|${STARTS}\|[\w-]{1,60}\|${ENDS}`,
  ].join('|'),
};
