import type { Family } from './architecture.js';
import { marian } from './marian.js';
import { t5 } from './t5.js';

/** The families that a base can be of. */
export const FAMILIES: Family[] = [marian, t5];
