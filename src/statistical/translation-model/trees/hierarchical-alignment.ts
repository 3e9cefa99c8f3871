/** Hierarchical alignment (Alshawi and Douglas 2002, section 2): correlate, pair, and correlate the pairings again. */

import { PairCounts } from '../../../platform/collections/pair-counts.js';
import type { Vocabularies } from '../../../platform/collections/vocabulary.js';
import { UNKNOWN, type Vocabulary } from '../../../platform/collections/vocabulary.js';
import type { WorkerPool } from '../../../platform/parallel/pool.js';
import type { Reporter } from '../../../platform/reporter.js';
import { type Bitext, countWords, type Sentences, sentenceCount } from '../../../text/packed-text.js';
import { ORDINARY, tokenKinds } from '../../../text/token-kinds.js';
import { cutIntoShards, sidesOf } from '../blocks.js';
import { learnStems, toStems } from '../stems.js';
import { findAnchors } from './anchors.js';
import { assembleTrees, countNodes } from './assembly.js';
import { correlate, phi } from './correlation.js';
import { PAIRING_FIELDS, type PairingModel, type PairingShard, pairingTask, SLOT } from './pair-aligner.js';
import type { Trees } from './trees.js';
import { findUnits, type Units } from './units.js';

export interface HierarchicalAlignment {
  trees: Trees;
  /** For each source word, the target word that correlates with it best, or `UNKNOWN`. */
  mostCorrelated: Int32Array;
}

const ROUNDS = 5;
const CELLS_PER_SHARD = 1_000_000;

/** Recomputes phi from the last round, with each pairing and each leftover word as a trial. Drops unused slots. */
function reestimate(model: PairingModel, shards: PairingShard[], [source, target]: [Units, Units]): void {
  const { rowStarts, targets } = model.pairs;
  const paired = new Int32Array(targets.length);
  const trials = 1 + countNodes(shards, [source, target]);
  for (const { pairings } of shards) {
    for (let at = SLOT; at < pairings.length; at += PAIRING_FIELDS) if (pairings[at] >= 0) paired[pairings[at]]++;
  }
  let kept = 0;
  for (let unit = 0, slot = 0; unit + 1 < rowStarts.length; unit++) {
    for (; slot < rowStarts[unit + 1]; slot++) {
      if (paired[slot] === 0) continue;
      model.phi[kept] = phi(paired[slot], source.counts[unit], target.counts[targets[slot]], trials);
      targets[kept++] = targets[slot];
    }
    rowStarts[unit + 1] = kept;
  }
  model.pairs.targets = targets.subarray(0, kept);
}

function findMostCorrelated({ source, target }: Bitext, trees: Trees, [sources, targets]: Vocabularies): Int32Array {
  const linked = new PairCounts();
  for (let pair = 0; pair < sentenceCount(source); pair++) {
    for (let node = trees.offsets[pair]; node < trees.offsets[pair + 1]; node++) {
      for (let i = 0; i < trees.sourceLength[node]; i++) {
        for (let j = 0; j < trees.targetLength[node]; j++) {
          const word = source.words[source.offsets[pair] + trees.sourceStart[node] + i];
          linked.add(word, target.words[target.offsets[pair] + trees.targetStart[node] + j]);
        }
      }
    }
  }
  const [sourceCounts, targetCounts] = [countWords(source, sources.size), countWords(target, targets.size)];
  const best = new Int32Array(sources.size).fill(UNKNOWN);
  const highest = new Float64Array(sources.size).fill(-Infinity);
  const { first, second, count } = linked.rows();
  for (const [link, word] of first.entries()) {
    const value = phi(
      count[link],
      sourceCounts[word],
      targetCounts[second[link]],
      source.words.length + target.words.length,
    );
    if (value > highest[word]) [best[word], highest[word]] = [second[link], value];
  }
  return best;
}

function unitsOf(text: Sentences, words: Vocabulary, stems: Vocabulary): Units {
  const kinds = tokenKinds(words);
  const canJoin = (token: number): boolean => text.words[token] !== UNKNOWN && kinds[text.words[token]] === ORDINARY;
  return findUnits(toStems(text, words, stems), stems.size, canJoin);
}

/** Learns from and aligns every pair. None may have a blank side. */
export async function alignHierarchically(
  bitext: Bitext,
  vocabularies: Vocabularies,
  pool: WorkerPool,
  reporter: Reporter,
): Promise<HierarchicalAlignment> {
  const stems = sidesOf(bitext).map((text, side) =>
    learnStems(countWords(text, vocabularies[side].size), vocabularies[side]),
  );
  const units: [Units, Units] = [
    unitsOf(bitext.source, vocabularies[0], stems[0]),
    unitsOf(bitext.target, vocabularies[1], stems[1]),
  ];
  const model: PairingModel = {
    ...(await correlate(units[0], units[1], [stems[0].size, stems[1].size], pool)),
    units: { source: units[0].text, target: units[1].text },
    anchors: findAnchors(bitext, vocabularies),
  };
  const ranges = cutIntoShards(model.units, CELLS_PER_SHARD);
  let shards: PairingShard[] = [];
  for (let round = 1; round <= ROUNDS; round++) {
    if (round > 1) reestimate(model, shards, units);
    const label = `Hierarchical alignment, round ${round} of ${ROUNDS}`;
    shards = await pool.map(pairingTask, model, ranges, (done) => reporter.progress(label, done, ranges.length));
  }
  const trees = assembleTrees(shards, model.phi, units);
  return { trees, mostCorrelated: findMostCorrelated(bitext, trees, vocabularies) };
}
