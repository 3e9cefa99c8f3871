/**
 * The one notation for what is taken out of a text while it is translated. A file format writes `<g1>…</g1>` for a pair
 * of its codes and `<x2/>` for a single one, and those are read as tags. The parser writes `<v3/>` for a value that no
 * pattern would find, such as a choice, or `<n3/>` if it is a number.
 */

import { raw } from './fragments.js';
import type { PlaceholderSyntax } from './syntax.js';

/** Captures a file format's stand-in. */
export const STAND_IN = /(<\/?g\d+>|<x\d+\/>)/;

/** Captures the number of one of the parser's. */
export const HIDDEN_VALUE = /<[vn](\d{1,9})\/>/g;
export const hiddenValueOf = (index: number, isNumber: boolean): string => `<${isNumber ? 'n' : 'v'}${index}/>`;

export const hiddenValue: PlaceholderSyntax = { kind: 'value', pattern: raw`<[vn]\d{1,9}/>`, numeric: /^<n/ };
