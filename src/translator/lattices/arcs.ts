/** Turns a lattice as written into the one that a decoder takes, with one token on every arc. */

import type { WordLattice } from '../../formats/plf/parser.js';
import type { Arc, SourceLattice } from '../../statistical/decoder/lattice-decoder.js';

export interface WrittenArc extends Arc {
  /** The written arc's word on its first token, and empty on the others. */
  text: string;
  logProbability: number;
}

type Reading = Pick<Arc, 'word' | 'copy' | 'kind'>;

/** From each node, only the likeliest ways through wordless arcs are followed. More would make a long run quadratic. */
const MAX_SKIPS = 8;

/** For each node, the nodes that a word or the end can be reached at without a word, and the log-probability of that. */
function findSkips({ nodes, arcs }: WordLattice, tokens: Reading[][]): Map<number, number>[] {
  const skips = Array.from({ length: nodes }, () => new Map<number, number>());
  skips[nodes - 1].set(nodes - 1, 0);
  /** The likeliest way from each node to the end that starts with a word. */
  const onward = new Float64Array(nodes).fill(-Infinity, 0, nodes - 1);
  const worth = ([node, skip]: [number, number]): number => skip + onward[node];
  for (let at = arcs.length - 1; at >= 0; at--) {
    const { from, to, logProbability } = arcs[at];
    const own = skips[from];
    for (const [node, rest] of skips[to]) {
      if (tokens[at].length === 0) own.set(node, Math.max(own.get(node) ?? -Infinity, logProbability + rest));
      else onward[from] = Math.max(onward[from], logProbability + worth([node, rest]));
    }
    if (tokens[at].length > 0) own.set(from, 0);
    if (own.size > MAX_SKIPS) skips[from] = new Map([...own].sort((a, b) => worth(b) - worth(a)).slice(0, MAX_SKIPS));
  }
  return skips;
}

/** `read` gives the tokens of an arc's word. An arc scores `weight` times its log-probability. */
export function toSourceLattice(
  lattice: WordLattice,
  read: (word: string) => Reading[],
  weight: number,
): SourceLattice & { arcs: WrittenArc[] } {
  const tokens = lattice.arcs.map(({ word }) => read(word));
  const skips = findSkips(lattice, tokens);
  // The nodes between the tokens of an arc are numbered straight after the node that it leaves.
  const numbers = new Int32Array(lattice.nodes + 1).fill(1, 1);
  for (const [at, { from }] of lattice.arcs.entries()) numbers[from + 1] += Math.max(0, tokens[at].length - 1);
  for (let node = 0; node < lattice.nodes; node++) numbers[node + 1] += numbers[node];
  const lastUsed = numbers.slice();
  const arcs: WrittenArc[] = [];
  const add = (from: number, to: number, reading: Reading, text: string, logProbability: number): void => {
    const { word, copy, kind } = reading;
    arcs.push({ from, to, word, copy, kind, score: weight * logProbability, text, logProbability });
  };
  for (const [at, { from, to, word, logProbability }] of lattice.arcs.entries()) {
    let starts = [[numbers[from], 0]];
    const fromStart = from === 0 ? undefined : skips[0].get(from);
    if (fromStart !== undefined) starts.push([0, fromStart]);
    for (const [index, reading] of tokens[at].entries()) {
      const isLast = index === tokens[at].length - 1;
      const ends = isLast ? [...skips[to]].map(([node, rest]) => [numbers[node], rest]) : [[++lastUsed[from], 0]];
      for (const [start, before] of starts) {
        for (const [end, after] of ends)
          add(start, end, reading, index === 0 ? word : '', before + (index === 0 ? logProbability : 0) + after);
      }
      starts = ends;
    }
  }
  return { nodes: numbers[lattice.nodes], arcs };
}
