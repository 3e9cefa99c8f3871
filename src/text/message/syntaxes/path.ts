/** Paths of files and of registry keys. */

import { ALPHANUMERIC, ENDS, raw, STARTS } from './fragments.js';
import type { PlaceholderSyntax } from './syntax.js';

const STEP = raw`(?:[${ALPHANUMERIC}_.*+@%~$\-]{0,100}[${ALPHANUMERIC}_*]|\.\.|\$?\{\w{1,60}\})`;
const ROOT = raw`\$\w{1,60}|\$\{\w{1,60}\}|\$\(\w{1,60}\)|%\w{2,60}%|\.{1,2}|~\w{0,30}`;
const EXTENSION = raw`(?<=\.[a-zA-Z][a-zA-Z\d]{0,7})`;

export const path: PlaceholderSyntax = {
  kind: 'code',
  pattern: [
    `${STARTS}(?:${ROOT}|(?=/[a-zA-Z._]))(?:/${STEP}){1,30}/?`,
    raw`${STARTS}(?:${ROOT}|[a-zA-Z]:|\\|HK[A-Z_]{2,30})(?:\\${STEP}(?:(?: [A-Z(][\w()]{0,30}){1,3}(?=\\))?){1,30}\\?`,
    // Without a root, only a file's extension or a last slash tells a path from "and/or".
    raw`(?=\w)${STEP}(?:(?:/|\\(?![nrt]))${STEP}){1,30}(?:${EXTENSION}|(?<=[a-z])/(?![^\s.,)]))${ENDS}`,
  ].join('|'),
};
