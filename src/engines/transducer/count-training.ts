/** Tallies the pairings and transitions of the trees. */

import { PairCounts } from '../../platform/collections/pair-counts.js';
import { PairIndex } from '../../platform/collections/pair-index.js';
import type { Vocabularies } from '../../platform/collections/vocabulary.js';
import { FIRST_WORD, UNKNOWN } from '../../platform/collections/vocabulary.js';
import type { HierarchicalAlignment } from '../../statistical/translation-model/trees/hierarchical-alignment.js';
import type { Trees } from '../../statistical/translation-model/trees/trees.js';
import { NO_HEAD } from '../../statistical/translation-model/trees/trees.js';
import type { Bitext, Sentences } from '../../text/packed-text.js';
import { sentenceCount } from '../../text/packed-text.js';
import { ORDINARY, tokenKinds } from '../../text/token-kinds.js';
import type { TransducerCounts } from './counts.js';
import { NO_WORD } from './counts.js';
import { DELETE_LEFT, INSERT_LEFT, KEEP_LEFT, MOVES, START, STOP, SWAP_LEFT } from './moves.js';

class PairingTally {
  readonly roots: number[] = [];
  private readonly correlations: number[] = [];
  private readonly units = [new PairIndex(), new PairIndex()];
  private readonly index = new PairCounts();

  constructor() {
    // Gives `COPY` its row, and a middling correlation in a corpus with nothing to copy.
    this.addCopy(0.5);
  }

  addCopy(correlation: number): number {
    return this.add(this.unit(0, UNKNOWN, NO_WORD), this.unit(1, UNKNOWN, NO_WORD), correlation);
  }

  unit(side: number, first: number, second: number): number {
    return this.units[side].add(first, second);
  }

  add(sourceUnit: number, targetUnit: number, correlation: number): number {
    const pairing = this.index.add(sourceUnit, targetUnit);
    this.roots[pairing] ??= 0;
    this.correlations[pairing] = (this.correlations[pairing] ?? 0) + correlation;
    return pairing;
  }

  table(): TransducerCounts['pairings'] {
    const { first, second, count } = this.index.rows();
    const [source, target] = [first, second].map((units, side) => {
      const words = this.units[side].pairs();
      return [
        units.map((unit) => +(words.first[unit] !== NO_WORD) + +(words.second[unit] !== NO_WORD)),
        ...[words.first, words.second].map((column) => units.map((unit) => Math.max(column[unit], UNKNOWN))),
      ];
    });
    return {
      sourceLength: source[0],
      source1: source[1],
      source2: source[2],
      targetLength: target[0],
      target1: target[1],
      target2: target[2],
      count,
      roots: Int32Array.from(this.roots),
      correlation: Float32Array.from(this.correlations, (sum, pairing) => sum / count[pairing]),
    };
  }
}

function moveOf({ sourceStart, sourceLength, targetStart, targetLength }: Trees, node: number, head: number): number {
  const isRightInSource = +(sourceStart[node] > sourceStart[head]);
  const isRightInTarget = +(targetStart[node] > targetStart[head]);
  if (sourceLength[node] === 0) return INSERT_LEFT + isRightInTarget;
  if (targetLength[node] === 0) return DELETE_LEFT + isRightInSource;
  return (isRightInSource === isRightInTarget ? KEEP_LEFT : SWAP_LEFT) + isRightInSource;
}

function tallyTransitions(trees: Trees, pairingOf: Int32Array): TransducerCounts['transitions'] {
  const counts = new PairCounts();
  const states = new Int32Array(pairingOf.length).fill(START);
  const add = (head: number, move: number, dependent: number): void => {
    counts.add(pairingOf[head] * MOVES + states[head], dependent * MOVES + move);
    states[head] = move;
  };
  for (let pair = 0; pair + 1 < trees.offsets.length; pair++) {
    for (let node = trees.offsets[pair]; node < trees.offsets[pair + 1]; node++) {
      // A pairing with the empty word is always a leaf, and has no transducer.
      if (trees.sourceLength[node] > 0 && trees.targetLength[node] > 0) add(node, STOP, 0);
      if (trees.head[node] === NO_HEAD) continue;
      const head = trees.offsets[pair] + trees.head[node];
      add(head, moveOf(trees, node, head), pairingOf[node]);
    }
  }
  const { first, second, count } = counts.rows();
  return {
    head: first.map((key) => key / MOVES),
    state: first.map((key) => key % MOVES),
    move: second.map((key) => key % MOVES),
    dependent: second.map((key) => key / MOVES),
    count,
  };
}

export function countTransducers(
  { source, target }: Bitext,
  vocabularies: Vocabularies,
  { trees, mostCorrelated }: HierarchicalAlignment,
): TransducerCounts {
  const tally = new PairingTally();
  const [sourceKinds, targetKinds] = vocabularies.map(tokenKinds);
  const pairingOf = new Int32Array(trees.head.length);
  const standsAlone = new Uint8Array(vocabularies[0].size);
  for (let pair = 0; pair < sentenceCount(source); pair++) {
    const wordAt = ({ words, offsets }: Sentences, start: number, length: number, at: number): number =>
      at < length ? words[offsets[pair] + start + at] : NO_WORD;
    for (let node = trees.offsets[pair]; node < trees.offsets[pair + 1]; node++) {
      const w1 = wordAt(source, trees.sourceStart[node], trees.sourceLength[node], 0);
      const w2 = wordAt(source, trees.sourceStart[node], trees.sourceLength[node], 1);
      const v1 = wordAt(target, trees.targetStart[node], trees.targetLength[node], 0);
      const v2 = wordAt(target, trees.targetStart[node], trees.targetLength[node], 1);
      const isCopy = w1 !== NO_WORD && v1 !== NO_WORD && sourceKinds[w1] !== ORDINARY && targetKinds[v1] !== ORDINARY;
      pairingOf[node] = isCopy
        ? tally.addCopy(trees.correlation[node])
        : tally.add(tally.unit(0, w1, w2), tally.unit(1, v1, v2), trees.correlation[node]);
      if (trees.head[node] === NO_HEAD) tally.roots[pairingOf[node]]++;
      if (w1 !== NO_WORD && w2 === NO_WORD && v1 !== NO_WORD) standsAlone[w1] = 1;
    }
  }
  // A word seen only inside compounds needs a translation for when it comes without them.
  for (let id = FIRST_WORD; id < standsAlone.length; id++) {
    if (standsAlone[id] || mostCorrelated[id] === UNKNOWN) continue;
    tally.add(tally.unit(0, id, NO_WORD), tally.unit(1, mostCorrelated[id], NO_WORD), 0);
  }
  return { pairings: tally.table(), transitions: tallyTransitions(trees, pairingOf) };
}
