/** What a client sends in place of any placeholder: Weblate's `[X11X]`. */

import { raw } from './fragments.js';
import type { PlaceholderSyntax } from './syntax.js';

export const mask: PlaceholderSyntax = { kind: 'value', pattern: raw`\[X\d{1,9}X\]` };
