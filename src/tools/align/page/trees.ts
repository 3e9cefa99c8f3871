/** Draws a pair's synchronized dependency trees: the source's arcs above its words, and the target's below. */
import { escapeXml } from '../../../formats/xml/escape.js';
import type { Token } from '../../../text/tokenizer.js';
import type { PairAlignment, TreeNode } from '../output.js';
import { centres, rowWidth, widthOf } from './rows.js';

export const TREE_STYLE = `g path { fill: none; stroke: #888; stroke-width: 1.3; }
g rect { fill: #2f74d022; stroke: #2f74d0; }
g line.unlinked { stroke: #c2571a; stroke-width: 1; stroke-dasharray: 2 4; }
text.root { font: 11px system-ui, sans-serif; }
g:hover text { font-weight: bold; }
g:hover path { stroke: currentColor; stroke-width: 2.5; }
g:hover line { stroke-width: 4; }
`;

export const TREE_LEGEND = `Arrows lead from a head to its dependents, and blue lines join the words that translate each other.
A box holds a two-word compound. Words in orange italics are paired with the empty word, ε.
Point at a word for its pairing's cost, which is 0 at best.`;

type Side = 'source' | 'target';

/** In pixels. */
const MARGIN = 10;
const ROW_HEIGHT = 22;
const LINK_HEIGHT = 46;
const LEVEL_HEIGHT = 13;
const ROOT_LABEL_HEIGHT = 15;
/** Arcs leave a head beside its middle, clear of the arrow that arrives there. */
const ARC_INSET = 5;

/** One side of the tree. Each list is by node. */
interface Row {
  labels: string[];
  middles: number[];
  /** The height of the arc that arrives. */
  rises: number[];
}

/** Where a node goes on a side where it is the empty word: beside the partner of its neighbour towards its head. */
function emptyWordPlace(tree: TreeNode[], node: TreeNode, side: Side): number {
  const other = side === 'source' ? 'target' : 'source';
  const [position] = node[other];
  const direction = node.head !== null && tree[node.head][other][0] > position ? 1 : -1;
  const distance = (neighbour: TreeNode): number => direction * (neighbour[other][0] - position);
  const [nearest] = tree
    .filter((neighbour) => neighbour[side].length > 0 && distance(neighbour) > 0)
    .sort((a, b) => distance(a) - distance(b));
  // Under half a place, so that a run of empty words keeps its order and stays beside the partner.
  return nearest === undefined ? -1 : nearest[side][0] - (direction * distance(nearest)) / (4 * tree.length);
}

/** An arc rises above all those within its span, and the root's arrow above them all. */
function risesOf(tree: TreeNode[], middles: number[]): number[] {
  const arcs = tree.flatMap(({ head }, node) => {
    if (head === null) return [];
    return [{ node, left: Math.min(middles[node], middles[head]), right: Math.max(middles[node], middles[head]) }];
  });
  arcs.sort((a, b) => a.right - a.left - (b.right - b.left));
  const levels = tree.map(() => 0);
  for (const { node, left, right } of arcs) {
    const beneath = arcs.filter((arc) => arc.left < right && arc.right > left);
    levels[node] = 1 + Math.max(...beneath.map((arc) => levels[arc.node]));
  }
  const rootLevel = 1 + Math.max(...levels);
  return levels.map((level) => LEVEL_HEIGHT * (level || rootLevel) + 4);
}

function labelsOf(tree: TreeNode[], side: Side, tokens: Token[]): string[] {
  return tree.map((node) => node[side].map((position) => tokens[position].text).join(' ') || 'ε');
}

/** A space on each side leaves room for boxes and arrows. */
const padded = (label: string): { text: string } => ({ text: ` ${label} ` });

function layOut(tree: TreeNode[], side: Side, labels: string[], width: number): Row {
  const places = tree.map((node) => node[side][0] ?? emptyWordPlace(tree, node, side));
  const order = [...tree.keys()].sort((a, b) => places[a] - places[b]);
  const row = order.map((node) => padded(labels[node]));
  const middles = new Array<number>(tree.length);
  for (const [at, middle] of centres(row, width).entries()) middles[order[at]] = MARGIN + middle;
  return { labels, middles, rises: risesOf(tree, middles) };
}

/** The arrow to a node from its head. It starts and ends at the row's `edge`; `outward` is -1 above and 1 below. */
function drawArc({ middles, rises }: Row, node: number, head: number | null, edge: number, outward: number): string {
  const [x, far] = [middles[node], edge + outward * rises[node]];
  const arrow = `V${edge}m-3 ${5 * outward}l3 ${-5 * outward}l3 ${5 * outward}`;
  if (head === null) {
    const label = `<text class="root" x="${x}" y="${outward < 0 ? far - 4 : far + 11}">root</text>`;
    return `<path d="M${x} ${far}${arrow}"/>${label}`;
  }
  const toward = Math.sign(x - middles[head]);
  const [start, bend] = [middles[head] + toward * ARC_INSET, far - outward * 8];
  const curve = `V${bend}Q${start} ${far} ${start + 8 * toward} ${far}H${x - 8 * toward}Q${x} ${far} ${x} ${bend}`;
  return `<path d="M${start} ${edge}${curve}${arrow}"/>`;
}

function drawWords({ labels, middles }: Row, node: number, isCompound: boolean, top: number, style: string): string {
  const [text, x] = [labels[node], middles[node]];
  const width = widthOf({ text });
  const box = `<rect x="${x - width / 2}" y="${top + 1}" width="${width}" height="${ROW_HEIGHT - 2}" rx="4"/>`;
  return `${isCompound ? box : ''}<text x="${x}" y="${top + 15}"${style}>${escapeXml(text)}</text>`;
}

/** `tree` must have a node. All that belongs to one node is a group, which lights up when pointed at. */
export function drawTrees({ sourceTokens, targetTokens }: PairAlignment, tree: TreeNode[]): string {
  const labels = [labelsOf(tree, 'source', sourceTokens), labelsOf(tree, 'target', targetTokens)];
  const width = Math.ceil(Math.max(...labels.map((row) => rowWidth(row.map(padded)))));
  const [above, below] = [layOut(tree, 'source', labels[0], width), layOut(tree, 'target', labels[1], width)];
  const sourceTop = ROOT_LABEL_HEIGHT + Math.max(...above.rises);
  const targetTop = sourceTop + ROW_HEIGHT + LINK_HEIGHT;
  const height = targetTop + ROW_HEIGHT + Math.max(...below.rises) + ROOT_LABEL_HEIGHT + MARGIN;
  const groups = tree.map(({ source, target, head, cost }, node) => {
    const style = source.length > 0 && target.length > 0 ? '' : ' class="unlinked"';
    const ends = `x1="${above.middles[node]}" y1="${sourceTop + ROW_HEIGHT + 1}" x2="${below.middles[node]}" y2="${targetTop - 1}"`;
    const shapes = [
      `<title>${escapeXml(`${above.labels[node]} – ${below.labels[node]}: cost ${cost.toFixed(2)}`)}</title>`,
      drawArc(above, node, head, sourceTop - 1, -1),
      drawWords(above, node, source.length > 1, sourceTop, style),
      `<line ${ends}${style}/>`,
      drawWords(below, node, target.length > 1, targetTop, style),
      drawArc(below, node, head, targetTop + ROW_HEIGHT + 1, 1),
    ];
    return `<g>${shapes.join('')}</g>`;
  });
  return `<svg width="${width + 2 * MARGIN}" height="${height}">${groups.join('')}</svg>`;
}
