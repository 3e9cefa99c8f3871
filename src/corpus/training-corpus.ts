// Reads a corpus for training: tokenizes its pairs, skips the unusable ones, and packs the rest as ids.

import { DataError } from '../platform/errors.js';
import { checkInput, type Input, type ReadOptions } from '../platform/files/input.js';
import { readLineBatches } from '../platform/files/lines.js';
import type { PairCutter } from '../text/message/pair-cutter.js';
import { type CasedText, TextPacker } from '../text/packed-text.js';
import { pluralOfPair } from '../text/plurals/icu-branches.js';
import { tokenizerFor } from '../text/tokenizer.js';
import { reasonToSkip } from './pair-limits.js';
import type { ReadingOptions } from './pairs.js';
import { type CorpusOptions, type Pair, readPairBatches } from './pairs.js';
import { SkipLog } from './skip-log.js';

export interface Languages {
  source: string;
  target: string;
}

export const languagesOf = ({ from = 'fr', to = 'en' }: CorpusOptions): Languages => ({ source: from, target: to });

export const DEFAULT_MAX_LENGTH = 100;
const SAMPLE_SIZE = 20_000;

/**
 * Calls `use` with the tokens of each pair that can be learned from, warns of the others and returns their number.
 * `skip` is called with those others that have no blank side. Without a `cutter`, all markup stays among the tokens.
 */
export async function readUsablePairs(
  options: ReadingOptions,
  maxLength: number,
  use: (source: string[], target: string[], pair: Pair) => void,
  { skip, cutter }: { skip?: (pair: Pair) => void; cutter?: PairCutter } = {},
): Promise<number> {
  const languages = languagesOf(options);
  const [sourceTokenizer, targetTokenizer] = [tokenizerFor(languages.source), tokenizerFor(languages.target)];
  const skipped = new SkipLog();
  let used = 0;
  let file = '';
  for await (const pairs of readPairBatches(options)) {
    for (const pair of pairs) {
      const [source, target] = cutter?.cut(pair) ?? [
        sourceTokenizer.split(pair.source),
        targetTokenizer.split(pair.target),
      ];
      const reason = reasonToSkip(source.length, target.length, maxLength);
      file = pair.file;
      if (reason !== undefined) {
        skipped.add(reason, pair);
        if (source.length > 0 && target.length > 0) skip?.(pair);
        continue;
      }
      use(source, target, pair);
      used++;
    }
  }
  skipped.report(options.reporter);
  if (used === 0) throw new DataError(`${file}: no pair is usable`);
  return skipped.total;
}

/** Adds each line that is not blank to `packer`. */
export async function packText(
  packer: TextPacker,
  inputs: Input[],
  language: string,
  options: ReadOptions,
): Promise<void> {
  const tokenizer = tokenizerFor(language);
  for (const input of inputs) await checkInput(input);
  for (const input of inputs) {
    for await (const lines of readLineBatches(input, options)) {
      for (const line of lines) {
        const tokens = tokenizer.split(line);
        if (tokens.length > 0) packer.add(tokens);
      }
    }
  }
}

export type WrittenPair = Pick<Pair, 'source' | 'target' | 'labels' | 'context' | 'plural' | 'tagged' | 'date'>;

export interface WrittenCorpus {
  languages: Languages;
  /** One for each pair that is learned from, in order. */
  pairs: WrittenPair[];
  /** Those that are too long or too uneven to learn from. */
  skipped: WrittenPair[];
}

export interface TrainingCorpus {
  source: CasedText;
  /** The translations, followed by any target-only sentences. */
  target: CasedText;
  /** Some target sentences as written. */
  targetSample: string[];
  /** The pairs that those are from. */
  pairSample: Pair[];
  plurals: NonNullable<Pair['plural']>[];
  skipped: number;
  written?: WrittenCorpus;
}

interface CorpusUse {
  targetOnly?: Input[];
  keepsWritten?: boolean;
  /** Called with each pair that `written` would hold, the skipped ones last. */
  onWritten?: (pair: WrittenPair) => void;
  cutter?: PairCutter;
}

export async function readTrainingCorpus(
  options: ReadingOptions,
  maxLength: number,
  { targetOnly = [], keepsWritten, onWritten, cutter }: CorpusUse = {},
): Promise<TrainingCorpus> {
  for (const input of targetOnly) await checkInput(input);
  const source = new TextPacker();
  const target = new TextPacker();
  const pairSample: Pair[] = [];
  const plurals: TrainingCorpus['plurals'] = [];
  const written: WrittenCorpus | undefined = keepsWritten
    ? { languages: languagesOf(options), pairs: [], skipped: [] }
    : undefined;
  const use = (sourceTokens: string[], targetTokens: string[], pair: Pair): void => {
    written?.pairs.push(pair);
    onWritten?.(pair);
    source.add(sourceTokens);
    target.add(targetTokens);
    if (pairSample.length < SAMPLE_SIZE) pairSample.push(pair);
    const plural = pair.plural ?? pluralOfPair(pair, languagesOf(options).target);
    if (plural) plurals.push(plural);
  };
  const unused: WrittenPair[] = written?.skipped ?? [];
  // A copy, because a substring keeps the whole block of the file that it came from in memory.
  const skip = (pair: Pair): void => void unused.push(structuredClone(pair));
  const skipped = await readUsablePairs(options, maxLength, use, { skip: (written ?? onWritten) && skip, cutter });
  for (const pair of unused) onWritten?.(pair);
  await packText(target, targetOnly, languagesOf(options).target, options);
  const targetSample = pairSample.map((pair) => pair.target);
  return { source: source.finish(), target: target.finish(), targetSample, pairSample, plurals, skipped, written };
}
