/** A decision tree that chooses among a word's translations by asking about guide words. */

const MAX_QUESTIONS = 8;
const MIN_LEAF = 5;
/** The least gain of a question, in nats, beyond the cost of naming it among all that could be asked. */
const MIN_GAIN = 3;

/** Occurrences of a word. Those of sample `n` are `features[starts[n]]` up to `features[starts[n + 1]]`, all distinct. */
export interface Samples {
  labels: Int32Array;
  starts: Int32Array;
  features: Int32Array;
  labelCount: number;
  featureCount: number;
}

export interface TreeNode {
  /** The samples that get here, by label. */
  counts: number[];
  split?: { feature: number; yes: TreeNode; no: TreeNode };
}

interface Leaf {
  node: TreeNode;
  members: Int32Array;
  /** The counts of each label among the members that have each feature. */
  table: Int32Array;
  feature: number;
  gain: number;
}

const X_LOG_X = Float64Array.from({ length: 1 << 13 }, (_, count) => (count === 0 ? 0 : count * Math.log(count)));
const xLogX = (count: number): number => (count < X_LOG_X.length ? X_LOG_X[count] : count * Math.log(count));

/** The commonest label, except the last, which stands for all the rare translations. */
export const likeliest = (counts: number[]): number => counts.indexOf(Math.max(...counts.slice(0, -1)));

function tabulate({ labels, starts, features, labelCount, featureCount }: Samples, members: Int32Array): Int32Array {
  const table = new Int32Array(featureCount * labelCount);
  for (let index = 0; index < members.length; index++) {
    const sample = members[index];
    for (let at = starts[sample]; at < starts[sample + 1]; at++) table[features[at] * labelCount + labels[sample]]++;
  }
  return table;
}

/** A leaf, with the question that would lower its entropy most. */
function createLeaf({ labels, labelCount, featureCount }: Samples, members: Int32Array, table: Int32Array): Leaf {
  const counts = new Array<number>(labelCount).fill(0);
  for (let index = 0; index < members.length; index++) counts[labels[members[index]]]++;
  const entropy = counts.reduce((rest, count) => rest - xLogX(count), xLogX(members.length));
  const leaf = { node: { counts }, members, table, feature: -1, gain: 0 };
  for (let feature = 0; feature < featureCount; feature++) {
    let size = 0;
    for (let label = 0; label < labelCount; label++) size += table[feature * labelCount + label];
    if (size < MIN_LEAF || members.length - size < MIN_LEAF) continue;
    let gain = entropy - xLogX(size) - xLogX(members.length - size);
    for (let label = 0; label < labelCount; label++) {
      const count = table[feature * labelCount + label];
      gain += xLogX(count) + xLogX(counts[label] - count);
    }
    if (gain <= leaf.gain) continue;
    leaf.feature = feature;
    leaf.gain = gain;
  }
  return leaf;
}

function hasFeature({ starts, features }: Samples, sample: number, feature: number): boolean {
  for (let at = starts[sample]; at < starts[sample + 1]; at++) if (features[at] === feature) return true;
  return false;
}

/** Removes the questions whose answers all lead to the same choice. */
function prune({ counts, split }: TreeNode): TreeNode {
  if (split === undefined) return { counts };
  const [yes, no] = [prune(split.yes), prune(split.no)];
  const isIdle = !yes.split && !no.split && likeliest(yes.counts) === likeliest(no.counts);
  return isIdle ? { counts } : { counts, split: { feature: split.feature, yes, no } };
}

/** Splits the leaf with the most to gain, again and again. */
export function growTree(samples: Samples): TreeNode {
  const everyone = samples.labels.map((_, index) => index);
  const leaves = [createLeaf(samples, everyone, tabulate(samples, everyone))];
  const root = leaves[0].node;
  for (let questions = 0; questions < MAX_QUESTIONS; questions++) {
    const { node, members, table, feature, gain } = leaves.sort((a, b) => a.gain - b.gain).pop() as Leaf;
    if (feature < 0 || gain < MIN_GAIN + Math.log(samples.featureCount)) break;
    const [yesMembers, noMembers] = divide(samples, members, feature);
    const yesTable = tabulate(samples, yesMembers);
    for (let at = 0; at < table.length; at++) table[at] -= yesTable[at];
    const [yes, no] = [createLeaf(samples, yesMembers, yesTable), createLeaf(samples, noMembers, table)];
    node.split = { feature, yes: yes.node, no: no.node };
    leaves.push(yes, no);
  }
  return prune(root);
}

/** The members that have the feature, and the others. */
function divide(samples: Samples, members: Int32Array, feature: number): Int32Array[] {
  const sorted = new Int32Array(members.length);
  let [having, lacking] = [0, members.length];
  for (let index = 0; index < members.length; index++) {
    sorted[hasFeature(samples, members[index], feature) ? having++ : --lacking] = members[index];
  }
  return [sorted.subarray(0, having), sorted.subarray(having)];
}
