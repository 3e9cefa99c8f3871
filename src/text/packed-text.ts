import { IntList } from '../platform/collections/int-list.js';
import { accumulate, sharedInt32 } from '../platform/collections/shared.js';
import { TextIndex } from '../platform/collections/text-index.js';
import { FIRST_WORD, UNKNOWN, Vocabulary } from '../platform/collections/vocabulary.js';
import { normalizeToken } from './tokenizer.js';

/** Sentence `n` is `words[offsets[n]]` up to `words[offsets[n + 1]]`. */
export interface Sentences {
  words: Int32Array;
  offsets: Int32Array;
}

/** Sentence `n` of one side translates sentence `n` of the other. */
export interface Bitext {
  source: Sentences;
  target: Sentences;
}

export const sentenceCount = ({ offsets }: Sentences): number => offsets.length - 1;
export const sentenceLength = ({ offsets }: Sentences, index: number): number => offsets[index + 1] - offsets[index];
export const sentenceAt = ({ words, offsets }: Sentences, index: number): Int32Array =>
  words.subarray(offsets[index], offsets[index + 1]);

export function packSentences(sentences: ArrayLike<number>[]): Sentences {
  const offsets = sharedInt32(sentences.length + 1);
  for (const [index, sentence] of sentences.entries()) offsets[index + 1] = sentence.length;
  const words = sharedInt32(accumulate(offsets)[sentences.length]);
  for (const [index, sentence] of sentences.entries()) words.set(sentence, offsets[index]);
  return { words, offsets };
}

export function filterSentences(sentences: Sentences, keep: (index: number) => boolean): Sentences {
  const words = new IntList();
  const offsets = new IntList();
  offsets.push(0);
  for (let index = 0; index < sentenceCount(sentences); index++) {
    if (!keep(index)) continue;
    for (let at = sentences.offsets[index]; at < sentences.offsets[index + 1]; at++) words.push(sentences.words[at]);
    offsets.push(words.length);
  }
  return { words: words.toShared(), offsets: offsets.toShared() };
}

/** The same sentences with each id replaced by `replacements[id]`. */
export function mapWords(sentences: Sentences, replacements: Int32Array): Sentences {
  const words = sharedInt32(sentences.words.length);
  for (let at = 0; at < words.length; at++) words[at] = replacements[sentences.words[at]];
  return { words, offsets: sentences.offsets };
}

/** Takes the size of the vocabulary, or counts to add to. */
export function countWords({ words }: Sentences, start: number | Int32Array): Int32Array {
  const counts = typeof start === 'number' ? sharedInt32(start) : start;
  for (let at = 0; at < words.length; at++) counts[words[at]]++;
  return counts;
}

/** Text in which each distinct spelling, case included, has an id. */
export interface CasedText {
  sentences: Sentences;
  forms: Vocabulary;
}

/** Collects tokenized sentences. Each distinct token is normalized once. */
export class TextPacker {
  readonly forms: Vocabulary = new Vocabulary();
  /** Twice as fast as a `Map`, whose every look-up also visits the key's string. */
  private readonly tokens = new TextIndex();
  private readonly formOfToken = new IntList();
  private words = new IntList();
  private readonly offsets = new IntList();

  constructor() {
    this.offsets.push(0);
  }

  add(tokens: string[]): void {
    for (const token of tokens) {
      const number = this.tokens.add(token);
      // A copy, because a substring keeps the whole block of the file that it came from in memory.
      if (number === this.formOfToken.length)
        this.formOfToken.push(this.forms.add(normalizeToken(` ${token}`.slice(1))));
      this.words.push(this.formOfToken.values[number]);
    }
    this.offsets.push(this.words.length);
  }

  /** Hands over the sentences that were added since the last call. Their forms keep their ids. */
  finish(): CasedText {
    const sentences = { words: this.words.toShared(), offsets: this.offsets.toShared() };
    this.words = new IntList();
    this.offsets.length = 1;
    return { sentences, forms: this.forms };
  }
}

/** Lower-case text whose ids run from the most frequent word down. */
export interface FoldedText {
  sentences: Sentences;
  vocabulary: Vocabulary;
}

/** Merges the forms of each word. Words beyond the `limit` most frequent become the unknown word. */
export function foldCase({ sentences, forms }: CasedText, limit?: number, fold?: (form: string) => string): FoldedText {
  const { vocabulary, wordOfForm } = foldForms(forms, countWords(sentences, forms.size), limit, fold);
  return { sentences: mapWords(sentences, wordOfForm), vocabulary };
}

/** The same for a text that is known only by its counts. */
export function foldForms(
  forms: Vocabulary,
  formCounts: Int32Array,
  limit: number = Number.POSITIVE_INFINITY,
  fold = (form: string): string => form.toLowerCase(),
): { vocabulary: Vocabulary; wordOfForm: Int32Array } {
  const counts = new Map<string, number>();
  const lowered = forms.words.map(fold);
  for (const [index, word] of lowered.entries()) {
    const count = formCounts[FIRST_WORD + index];
    if (count > 0) counts.set(word, (counts.get(word) ?? 0) + count);
  }
  const ranked = [...counts].sort((a, b) => b[1] - a[1]).slice(0, limit);
  const vocabulary = new Vocabulary(ranked.map(([word]) => word));
  const wordOfForm = new Int32Array(forms.size).fill(UNKNOWN);
  for (const [index, word] of lowered.entries()) wordOfForm[FIRST_WORD + index] = vocabulary.id(word);
  return { vocabulary, wordOfForm };
}

/** By id, 1 for the forms that pass the test. */
export function flagForms(forms: Vocabulary, test: (form: string) => boolean): Uint8Array {
  return Uint8Array.from({ length: forms.size }, (_, form) => +test(forms.word(form)));
}
