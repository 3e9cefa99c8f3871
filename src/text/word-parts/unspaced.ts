/** Words in scripts that are written without spaces. The tokenizer cuts those into characters. */

import { UNKNOWN, type Vocabulary } from '../../platform/collections/vocabulary.js';
import { intlLocale } from '../languages/locale.js';
import { IS_UNSPACED, wordOf } from '../tokenizer.js';

const segmenters = new Map<string, Intl.Segmenter>();

/** The index after the run of unspaced tokens that starts at `start`. */
function runEnd(tokens: string[], start: number): number {
  let end = start;
  while (end < tokens.length && IS_UNSPACED.test(tokens[end])) end++;
  return end;
}

function regroup(tokens: string[], lengthsOf: (run: string[]) => number[]): string[] {
  const words: string[] = [];
  for (let at = 0; at < tokens.length; ) {
    const end = runEnd(tokens, at);
    for (const length of end > at + 1 ? lengthsOf(tokens.slice(at, end)) : [1]) {
      words.push(length === 1 ? tokens[at] : tokens.slice(at, at + length).join(''));
      at += length;
    }
  }
  return words;
}

/** Joins characters into words by `Intl.Segmenter`. For training only, as it differs between versions of Node. */
export function joinByDictionary(tokens: string[], language: string): string[] {
  return regroup(tokens, (run) => {
    const segmenter =
      segmenters.get(language) ?? new Intl.Segmenter(intlLocale(language) ?? 'en', { granularity: 'word' });
    segmenters.set(language, segmenter);
    const starts = new Set(Array.from(segmenter.segment(run.join('')), ({ index }) => index));
    const lengths: number[] = [];
    let offset = 0;
    for (const token of run) {
      if (starts.has(offset) || lengths.at(-1) === MAX_CHARACTERS) lengths.push(0);
      lengths[lengths.length - 1]++;
      offset += token.length;
    }
    return lengths;
  });
}

const MAX_CHARACTERS = 16;
/** With ids in order of frequency, Zipf's law makes −log Pr(word) about this plus the log of its id. */
const WORD_COST = 2.3;
const UNKNOWN_COST = 20;

/** The lengths of the likeliest words that spell a run. A model that has only characters gets characters. */
export function likeliestWords(run: string[], vocabulary: Vocabulary): number[] {
  const costs = new Float64Array(run.length + 1).fill(Infinity, 0, run.length);
  const firsts = new Int32Array(run.length);
  for (let start = run.length - 1; start >= 0; start--) {
    for (let end = start + 1, text = ''; end <= Math.min(run.length, start + MAX_CHARACTERS); end++) {
      text += run[end - 1];
      const id = vocabulary.id(wordOf(text));
      if (id === UNKNOWN && end > start + 1) continue;
      const cost = costs[end] + (id === UNKNOWN ? UNKNOWN_COST : WORD_COST + Math.log(id));
      if (cost < costs[start]) [costs[start], firsts[start]] = [cost, end - start];
    }
  }
  const lengths: number[] = [];
  for (let at = 0; at < run.length; at += firsts[at]) lengths.push(firsts[at]);
  return lengths;
}

export const joinByVocabulary = (tokens: string[], vocabulary: Vocabulary): string[] =>
  regroup(tokens, (run) => likeliestWords(run, vocabulary));
