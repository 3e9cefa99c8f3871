/** Characters that are written by name or number: `&amp;`, `\n`, `%%`. */

import { raw } from './fragments.js';
import type { PlaceholderSyntax } from './syntax.js';

export const entity: PlaceholderSyntax = {
  kind: 'character',
  pattern: raw`&(?:[a-zA-Z][a-zA-Z\d]{1,30}|#\d{1,7}|#[xX][\da-fA-F]{1,6});`,
};

export const escapeSequence: PlaceholderSyntax = {
  kind: 'character',
  pattern: raw`\\(?:u[\da-fA-F]{4}|u\{[\da-fA-F]{1,6}\}|x[\da-fA-F]{2}|[0-7]{1,3}|[nrt]|[a-zA-Z]{1,30}|[!-~])|%%|\{\{|\}\}`,
};
