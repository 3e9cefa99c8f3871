/** The training pairs of a phrase model, as word ids with their links. Near matches are sought among them. */

import type { Side } from '../../../formats/table/header.js';
import { accumulate, firstFailing, groupByKey, sharedInt32 } from '../../../platform/collections/shared.js';
import type { ModelReader } from '../../../platform/store/model-reader.js';
import type { ModelWriter } from '../../../platform/store/model-writer.js';
import { integer } from '../../../platform/store/table.js';
import type { AlignedPair } from '../../../statistical/decoder/sentence-decoder.js';
import type { Link } from '../../../text/link.js';
import type { Bitext, Sentences } from '../../../text/packed-text.js';
import { sentenceAt, sentenceCount } from '../../../text/packed-text.js';

const [PAIRS_FILE, SOURCE_FILE, TARGET_FILE, LINKS_FILE] = ['pairs', 'source', 'target', 'links'].map(
  (name) => `aligned-${name}`,
);
const PAIR_LAYOUT = { sourceWords: integer(), targetWords: integer(), links: integer() };
const LINK_LAYOUT = { source: integer(), target: integer() };

export interface AlignedText extends Bitext {
  /** Positions within the pair. Those of pair `n` run from `offsets[n]` up to `offsets[n + 1]`. */
  links: Record<'source' | 'target' | 'offsets', Int32Array>;
}

export function alignedPairAt({ source, target, links }: AlignedText, pair: number): AlignedPair {
  const own: Link[] = [];
  for (let at = links.offsets[pair]; at < links.offsets[pair + 1]; at++) own.push([links.source[at], links.target[at]]);
  return { source: sentenceAt(source, pair), target: sentenceAt(target, pair), links: own };
}

/** Link `n` joins the tokens `sourceTokens[n]` and `targetTokens[n]` of the whole corpus. */
export function saveAlignedText(
  writer: ModelWriter,
  { source, target }: Bitext,
  sourceTokens: Int32Array,
  targetTokens: Int32Array,
): void {
  const pairs = sentenceCount(source);
  const pairOf = sourceTokens.map((token) => firstFailing(0, pairs, (pair) => source.offsets[pair + 1] <= token));
  const { starts, items } = groupByKey(pairOf, pairs);
  const sizes = (offsets: Int32Array): Int32Array => offsets.subarray(1).map((end, pair) => end - offsets[pair]);
  writer.table(PAIRS_FILE, PAIR_LAYOUT, {
    sourceWords: sizes(source.offsets),
    targetWords: sizes(target.offsets),
    links: sizes(starts),
  });
  writer.table(SOURCE_FILE, { word: integer() }, { word: source.words });
  writer.table(TARGET_FILE, { word: integer() }, { word: target.words });
  writer.table(LINKS_FILE, LINK_LAYOUT, {
    source: items.map((link) => sourceTokens[link] - source.offsets[pairOf[link]]),
    target: items.map((link) => targetTokens[link] - target.offsets[pairOf[link]]),
  });
}

/** Undefined for a model that keeps no pairs. */
export function loadAlignedText(reader: ModelReader): AlignedText | undefined {
  if (!reader.has(PAIRS_FILE)) return undefined;
  const pairs = reader.table(PAIRS_FILE, PAIR_LAYOUT);
  const offsetsOf = (sizes: Int32Array, rows: Int32Array): Int32Array => {
    const offsets = sharedInt32(sizes.length + 1);
    offsets.set(sizes, 1);
    if (accumulate(offsets)[sizes.length] !== rows.length) throw reader.invalid(PAIRS_FILE, 'its sizes do not add up');
    return offsets;
  };
  const sideOf = (file: string, side: Side, sizes: Int32Array): Sentences => {
    const words = reader.table(file, { word: integer(reader.vocabulary(side).size) }).word;
    return { words, offsets: offsetsOf(sizes, words) };
  };
  const links = reader.table(LINKS_FILE, LINK_LAYOUT);
  return {
    source: sideOf(SOURCE_FILE, 'source', pairs.sourceWords),
    target: sideOf(TARGET_FILE, 'target', pairs.targetWords),
    links: { ...links, offsets: offsetsOf(pairs.links, links.source) },
  };
}
