import { UNSPACED } from '../text/tokenizer.js';
import type { MetricOptions } from './metrics/registry.js';

const SAMPLE_LINES = 1000;
/** Longer than the words of text that has been segmented. */
const UNSPACED_RUN = new RegExp(`${UNSPACED}{5,}`, 'gu');
const MIN_UNSPACED_SHARE = 1 / 3;

/** Whether scores that count words would take whole clauses for words, as in Chinese or Japanese. */
export function needsCharacterTokens(references: string[], { tokenize, metrics }: MetricOptions): boolean {
  if (tokenize === 'char' || metrics?.every((name) => name === 'chrf')) return false;
  const text = references.slice(0, SAMPLE_LINES).join('\n');
  const unspaced = text.length - text.replace(UNSPACED_RUN, '').length;
  return unspaced > MIN_UNSPACED_SHARE * text.replace(/\s/g, '').length;
}
