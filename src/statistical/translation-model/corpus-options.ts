import { z } from 'zod';
import { positive } from '../../platform/options.js';
import { MAX_PAIR_LENGTH } from './possible-links.js';

/** The checks on the options of every job that learns from a corpus. */
export const CORPUS_CHECKS = { maxLength: z.int().min(1).max(MAX_PAIR_LENGTH).optional(), threads: positive };
