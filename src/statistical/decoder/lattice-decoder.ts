/** What a decoder of word lattices takes and gives. */
import type { Candidate, SourceSentence } from './sentence-decoder.js';

/** `word`, `copy` and `kind` are as for a position of a `SourceSentence`. */
export interface Arc {
  from: number;
  to: number;
  word: number;
  copy: number;
  kind: number;
  score: number;
}

/** A word lattice. Every arc goes to a higher node, and some path leads from node 0 to the last one. */
export interface SourceLattice {
  nodes: number;
  arcs: Arc[];
}

/** A translation of one path. Its source positions count along `path`, and its score includes the arcs'. */
export interface PathCandidate extends Candidate {
  path: Arc[];
}

/** The `count` best distinct translations, best first. */
export type LatticeDecoder = (lattice: SourceLattice, count: number) => PathCandidate[];

export const onePath = ({ words, copies, kinds }: SourceSentence): SourceLattice => ({
  nodes: words.length + 1,
  arcs: words.map((word, at) => ({ from: at, to: at + 1, word, copy: copies[at], kind: kinds[at], score: 0 })),
});
