/** The wording of the corrections. The network has not seen them, so its guide does better where it can repeat them. */

import { NearMatches } from '../../memory/near-matches.js';
import { Vocabulary } from '../../platform/collections/vocabulary.js';
import { tokenizerFor, wordOf } from '../../text/tokenizer.js';

type Words = { text: string }[];

const bigramsOf = (words: Words): string[] =>
  [...words, { text: '' }].map(({ text }, at) => wordOf(`${words[at - 1]?.text ?? ''} ${text}`));

export class TaughtWording {
  private readonly words = new Vocabulary();
  private readonly sources = new NearMatches();
  private readonly bigrams: Set<string>[] = [];

  constructor(private readonly languages: Record<'source' | 'target', string>) {}

  add(pair: Record<'source' | 'target', string>): void {
    const [source, target] = (['source', 'target'] as const).map((side) =>
      tokenizerFor(this.languages[side]).tokenize(pair[side].replace(/[_&](?=\p{L})/gu, '')),
    );
    this.sources.add(source.map(({ text }) => this.words.add(wordOf(text))));
    this.bigrams.push(new Set(bigramsOf(target)));
  }

  /** The share of a translation's pairs of neighbouring words that are in the corrections of sentences like its source. */
  shareIn(source: Words, translation: Words): number {
    if (this.bigrams.length === 0) return 0;
    const near = this.sources.find(source.map(({ text }) => this.words.id(wordOf(text))));
    const bigrams = bigramsOf(translation);
    return bigrams.filter((bigram) => near.some(({ pair }) => this.bigrams[pair].has(bigram))).length / bigrams.length;
  }
}
