/** Counts a file's segments and words by how well the memory matches them, as translators bill them. */

import { draftFormatOf } from '../formats/draft-formats.js';
import { TEXT_FORMAT } from '../formats/text/draft.js';
import { loadMemory } from '../memory/files.js';
import { FuzzyIndex } from '../memory/fuzzy-index.js';
import { Memory } from '../memory/memory.js';
import { isCountedWord, similarityOf } from '../memory/similarity.js';
import { sum } from '../platform/collections/sums.js';
import type { Input } from '../platform/files/input.js';
import { ModelReader } from '../platform/store/model-reader.js';
import { sentenceEnds } from '../text/sentences.js';
import { tokenizerFor } from '../text/tokenizer.js';
import { CorrectionStore } from './learning/correction-store.js';
import type { PretranslateOptions } from './pretranslate.js';

/** Each with the least percentage that it takes. */
const MATCH_BANDS = { '100%': 100, '95-99%': 95, '85-94%': 85, '75-84%': 75, new: 0 };

export interface Count {
  segments: number;
  words: number;
}

export interface Quote extends Count {
  bands: (Count & { band: string })[];
}

export async function quote(
  input: Input,
  model: string,
  options: PretranslateOptions & { recall?: boolean },
): Promise<Quote> {
  const reader = ModelReader.open(model);
  const { languages, corrections } = new CorrectionStore(reader);
  const { source: from, target: to } = languages;
  const format = (options.format && draftFormatOf(input, options.format)) || TEXT_FORMAT;
  const { messages } = await format.open(input, {
    ...options,
    from,
    to,
    entries: options.redraft ? 'unfinished' : 'empty',
  });
  const tables = options.recall === false ? undefined : loadMemory(reader);
  const [exact, fuzzy, tokenizer] = [new Memory(tables, languages), new FuzzyIndex(tables, from), tokenizerFor(from)];
  for (const correction of options.recall === false ? [] : corrections) {
    for (const pair of [correction, correction.tagged ?? []].flat())
      exact.learn({ source: pair.source, target: pair.target, count: 1 });
    fuzzy.add(correction);
  }
  const storedSimilarity = (text: string): number =>
    Math.max(
      0,
      ...exact
        .recall({ text }, text)
        .map(({ entry, isRespelled }) => (isRespelled ? 0.99 : similarityOf(text, entry.source, tokenizer))),
    );

  const bands = new Map(
    ['repetitions', ...Object.keys(MATCH_BANDS)].map((band) => [band, { band, segments: 0, words: 0 }]),
  );
  const seen = new Map<string, string>();
  function bandOf(text: string): string {
    const stored = storedSimilarity(text);
    const percent = Math.floor(
      100 * (stored === 1 ? 1 : Math.max(stored, fuzzy.find(text)[0]?.similarity ?? 0)) + 1e-9,
    );
    return Object.entries(MATCH_BANDS).find(([, least]) => percent >= least)?.[0] as string;
  }
  for (const [at, { text, syntaxes }] of messages.entries()) {
    const tokens = syntaxes === 'code' ? [] : tokenizer.tokenize(text);
    const ends = sentenceEnds(tokens);
    // A memory may hold a paragraph whole.
    const isWhole = ends.length > 1 && storedSimilarity(text) === 1;
    for (const [index, end] of ends.entries()) {
      const own = tokens.slice(ends[index - 1] ?? 0, end);
      const words = own.filter((token) => isCountedWord(token.text)).length;
      if (words === 0) continue;
      const sentence = text.slice(own[0].start, own[own.length - 1].end).replace(/\s+/g, ' ');
      const first = seen.get(sentence);
      const band = isWhole || first === '100%' ? '100%' : first === undefined ? bandOf(sentence) : 'repetitions';
      if (first === undefined) seen.set(sentence, band);
      const count = bands.get(band) as Count;
      count.segments++;
      count.words += words;
    }
    options.reporter?.progress('Counting', at + 1, messages.length);
  }
  const counts = [...bands.values()];
  return {
    segments: sum(counts.map(({ segments }) => segments)),
    words: sum(counts.map(({ words }) => words)),
    bands: counts,
  };
}
