/** Web and e-mail addresses. */

import { raw } from './fragments.js';
import type { PlaceholderSyntax } from './syntax.js';

/** A closing bracket ends an address only if the address opened it. */
const URL_END = raw`\)(?<=/[^\s()]{0,100}\([^\s()]{0,100}\))|[^\s<>"«»“”'’.,;:!?)\]]`;
const URL = raw`(?:[a-zA-Z]{2,10}://|www\.|WWW\.|mailto:)[^\s<>"«»]{0,2000}(?:${URL_END})`;
const PART = raw`\wÀ-ÖØ-öø-ɏ\u0300-\u036f\-`;
const EMAIL = raw`[${PART}.+]{1,64}@[${PART}]{1,63}(?:\.[${PART}]{1,63})+`;

export const address: PlaceholderSyntax = { kind: 'code', pattern: `${URL}|${EMAIL}` };
