/** References to other messages: i18next's `$t(key, {…})`, Vue I18n's `@:key`, Android's `@string/key`. */

import { raw, STARTS } from './fragments.js';
import type { PlaceholderSyntax } from './syntax.js';

const KEY = raw`[\w.:/-]{0,100}\w`;

export const reference: PlaceholderSyntax = {
  kind: 'value',
  pattern: [
    raw`\$t\((?:[^()]|\([^()]{0,100}\)){1,500}\)`,
    raw`@(?:\.\w{1,30})?:(?:\([^()]{1,100}\)|\{[^{}]{1,100}\}|${KEY})`,
    `${STARTS}@(?:android:)?(?:string|plurals|array)/${KEY}`,
  ].join('|'),
  named: /^/,
};
