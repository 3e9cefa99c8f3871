/** Finds candidate negation cues (words, runs of tokens and affixes) and the sentences that each occurs in. */
import { IntList } from '../../../platform/collections/int-list.js';
import { PairIndex } from '../../../platform/collections/pair-index.js';
import { type Groups, groupByKey } from '../../../platform/collections/shared.js';
import { FIRST_WORD, UNKNOWN, type Vocabulary } from '../../../platform/collections/vocabulary.js';
import { type Sentences, sentenceCount } from '../../../text/packed-text.js';
import { UNSPACED } from '../../../text/tokenizer.js';
import { MAX_CUE_LENGTH } from './meaning.js';

const IS_UNSPACED = new RegExp(`^${UNSPACED}`, 'u');
const IS_WORD = /^\p{L}[\p{L}\p{M}'-]*$/u;
const PREFIX_LENGTHS = [2, 3];
const SUFFIX_LENGTHS = [3, 4, 5];
const MIN_STEM_LENGTH = 3;

/** A candidate is a word id or, from the vocabulary's size up, a run of tokens in a script without spaces. */
export class CueCandidates {
  readonly size: number;
  private readonly occurrences: Groups;
  private readonly runs: { first: Int32Array; second: Int32Array };

  constructor(
    text: Sentences,
    private readonly vocabulary: Vocabulary,
  ) {
    const flags = (pattern: RegExp): Uint8Array =>
      Uint8Array.from({ length: vocabulary.size }, (_, word) => +pattern.test(vocabulary.word(word)));
    const [isWord, isUnspaced] = [flags(IS_WORD), flags(IS_UNSPACED)];
    const [found, sentences, runs] = [new IntList(), new IntList(), new PairIndex()];
    const { words, offsets } = text;
    for (let sentence = 0; sentence < sentenceCount(text); sentence++) {
      for (let start = offsets[sentence]; start < offsets[sentence + 1]; start++) {
        if (!isWord[words[start]]) continue;
        const end = Math.min(offsets[sentence + 1], start + MAX_CUE_LENGTH);
        for (let at = start + 1, candidate = words[start]; ; at++) {
          found.push(candidate);
          sentences.push(sentence);
          if (at === end || !isUnspaced[words[start]] || !isUnspaced[words[at]]) break;
          candidate = vocabulary.size + runs.add(candidate, words[at]);
        }
      }
    }
    this.runs = runs.pairs();
    this.size = vocabulary.size + this.runs.first.length;
    const { starts, items } = groupByKey(found.view(), this.size);
    for (let at = 0; at < items.length; at++) items[at] = sentences.values[items[at]];
    this.occurrences = { starts, items };
  }

  /** The sentences that a candidate occurs in, in order, once for each occurrence. */
  sentencesOf(candidate: number): Int32Array {
    const { starts, items } = this.occurrences;
    return items.subarray(starts[candidate], starts[candidate + 1]);
  }

  wordsOf(candidate: number): number[] {
    const run = candidate - this.vocabulary.size;
    return run < 0 ? [candidate] : [...this.wordsOf(this.runs.first[run]), this.runs.second[run]];
  }

  /** The words that share an ending, or a prefix before what is a word by itself. */
  affixFamilies(): number[][] {
    const { vocabulary } = this;
    const families = new Map<string, number[]>();
    for (let word = FIRST_WORD; word < vocabulary.size; word++) {
      const text = vocabulary.word(word);
      if (!IS_WORD.test(text)) continue;
      const fits = (length: number): boolean => text.length >= length + MIN_STEM_LENGTH;
      const prefixes = PREFIX_LENGTHS.filter((length) => fits(length) && vocabulary.id(text.slice(length)) !== UNKNOWN);
      const affixes = [
        ...prefixes.map((length) => `${text.slice(0, length)}+`),
        ...SUFFIX_LENGTHS.filter(fits).map((length) => `+${text.slice(-length)}`),
      ];
      for (const affix of affixes) if (!families.get(affix)?.push(word)) families.set(affix, [word]);
    }
    return [...families.values()];
  }
}
