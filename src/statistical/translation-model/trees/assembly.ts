/** Turns the chosen pairings of a corpus into its trees. */
import { sharedFloat32, sharedInt32 } from '../../../platform/collections/shared.js';
import { roundTo } from '../../../platform/report-numbers.js';
import { sentenceCount, sentenceLength } from '../../../text/packed-text.js';
import { type Attachment, attachEmpties, attachPairings, type Pairing } from './builder.js';
import { PAIRING_FIELDS, type PairingShard, phiAt, SLOT } from './pair-aligner.js';
import { distortionOf, EMPTY_COST, pairingCost } from './pairing-costs.js';
import { SOURCE_END, SOURCE_START, TARGET_END, TARGET_START, wordsPaired } from './pairing-search.js';
import { NO_HEAD, type Trees } from './trees.js';
import { NO_COMPOUND, type Units } from './units.js';

/** Added to a neighbour's count, so that a rare one does not seem to come with the word every time. */
const NEIGHBOUR_PRIOR = 5;

function readPairings(fields: Int32Array, phi: Float32Array, height: number, width: number): Pairing[] {
  const nodes: Pairing[] = [];
  for (let at = 0; at < fields.length; at += PAIRING_FIELDS) {
    const [sourceStart, targetStart] = [fields[at + SOURCE_START], fields[at + TARGET_START]];
    const [sourceLength, targetLength] = [fields[at + SOURCE_END] - sourceStart, fields[at + TARGET_END] - targetStart];
    const exact = phiAt(phi, fields[at + SLOT]);
    const distortion = distortionOf(sourceStart + sourceLength / 2, height, targetStart + targetLength / 2, width);
    const cost = pairingCost(exact, sourceLength + targetLength, distortion);
    const correlation = roundTo(exact, 3);
    nodes.push({ sourceStart, sourceLength, targetStart, targetLength, correlation, cost });
  }
  return nodes;
}

function emptiesOf(side: number, { text, counts }: Units, pair: number, pairings: Pairing[]): Attachment[] {
  const owners = new Array<Pairing | undefined>(sentenceLength(text, pair) / 2).fill(undefined);
  for (const node of pairings) {
    if (side === 0) owners.fill(node, node.sourceStart, node.sourceStart + node.sourceLength);
    else owners.fill(node, node.targetStart, node.targetStart + node.targetLength);
  }
  const wordAt = (at: number): number => text.words[text.offsets[pair] + 2 * at];
  const bigramCount = (at: number): number => {
    const compound = text.words[text.offsets[pair] + 2 * at + 1];
    return compound === NO_COMPOUND ? 1 : counts[compound];
  };
  const nodeAt = (at: number): Pairing => ({
    sourceStart: side === 0 ? at : 0,
    sourceLength: 1 - side,
    targetStart: side === 0 ? 0 : at,
    targetLength: side,
    correlation: 0,
    cost: EMPTY_COST,
  });
  // Whether leftover words join the word before them: they join the neighbour that they occur with more regularly.
  const prefersBefore = (from: number, to: number): boolean =>
    bigramCount(from - 1) / (counts[wordAt(from - 1)] + NEIGHBOUR_PRIOR) >
    bigramCount(to - 1) / (counts[wordAt(to)] + NEIGHBOUR_PRIOR);
  return attachEmpties(owners, nodeAt, prefersBefore);
}

/** The number of tree nodes in a corpus: its pairings, including those with the empty word. */
export function countNodes(shards: PairingShard[], [source, target]: [Units, Units]): number {
  let nodes = (source.text.words.length + target.text.words.length) / 2;
  for (const { pairings } of shards) {
    for (let at = 0; at < pairings.length; at += PAIRING_FIELDS) nodes -= wordsPaired(pairings, at) - 1;
  }
  return nodes;
}

export function assembleTrees(shards: PairingShard[], phi: Float32Array, units: [Units, Units]): Trees {
  const [source, target] = units.map(({ text }) => text);
  const size = countNodes(shards, units);
  const trees: Trees = {
    offsets: sharedInt32(sentenceCount(source) + 1),
    sourceStart: sharedInt32(size),
    sourceLength: sharedInt32(size),
    targetStart: sharedInt32(size),
    targetLength: sharedInt32(size),
    head: sharedInt32(size),
    cost: sharedFloat32(size),
    correlation: sharedFloat32(size),
  };
  let [pair, next] = [0, 0];
  for (const { sizes, pairings: fields } of shards) {
    let from = 0;
    for (const count of sizes) {
      const own = fields.subarray(from, from + PAIRING_FIELDS * count);
      const pairings = readPairings(own, phi, sentenceLength(source, pair) / 2, sentenceLength(target, pair) / 2);
      const attachments = [
        ...emptiesOf(1, units[1], pair, pairings),
        ...emptiesOf(0, units[0], pair, pairings),
        ...attachPairings(pairings),
      ];
      const nodes = attachments.map(([node]) => node);
      for (const [node, head] of attachments) {
        trees.sourceStart[next] = node.sourceStart;
        trees.sourceLength[next] = node.sourceLength;
        trees.targetStart[next] = node.targetStart;
        trees.targetLength[next] = node.targetLength;
        trees.cost[next] = node.cost;
        trees.correlation[next] = node.correlation;
        trees.head[next++] = head === undefined ? NO_HEAD : nodes.indexOf(head);
      }
      trees.offsets[++pair] = next;
      from += own.length;
    }
  }
  return trees;
}
