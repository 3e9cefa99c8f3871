// Advises a scoring tokenizer for references in a script without spaces.

import { UNSPACED } from '../text/tokenizer.js';
import type { MetricOptions } from './metrics/registry.js';

const SAMPLE_LINES = 1000;
/** A run of an unspaced script that is longer than the words of segmented text. */
const UNSPACED_RUN = new RegExp(`${UNSPACED}{5,}`, 'gu');
const MIN_UNSPACED_SHARE = 1 / 3;
/** The share of Han characters that marks Chinese. Japanese has far less, because of its kana. */
const MIN_HAN_SHARE = 0.9;

const countOf = (text: string, pattern: RegExp): number => text.length - text.replace(pattern, '').length;

/** The tokenizer to advise, if scores that count words would take whole clauses for words. */
export function advisedTokenizer(
  references: string[],
  { tokenize, metrics }: MetricOptions,
): 'zh' | 'char' | undefined {
  if (tokenize === 'char' || metrics?.every((name) => name === 'chrf')) return undefined;
  const text = references.slice(0, SAMPLE_LINES).join('\n');
  if (countOf(text, UNSPACED_RUN) <= MIN_UNSPACED_SHARE * countOf(text, /\S/g)) return undefined;
  const isChinese = countOf(text, /\p{sc=Han}/gu) > MIN_HAN_SHARE * countOf(text, new RegExp(UNSPACED, 'gu'));
  if (!isChinese) return 'char';
  return tokenize === 'zh' ? undefined : 'zh';
}
