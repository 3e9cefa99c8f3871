/** Translates lattices with the chart search, and reads each derivation out as a candidate. */

import { SENTENCE_END } from '../../platform/collections/vocabulary.js';
import type { Arc, LatticeDecoder, PathCandidate } from '../../statistical/decoder/lattice-decoder.js';
import type { Link } from '../../text/link.js';
import type { ChartLimits } from './chart/cell.js';
import { NO_PAIRING } from './chart/items.js';
import { ChartSearch } from './chart/search.js';
import { COPY } from './counts.js';
import { type Derivation, Derivations } from './derivations.js';
import { INSERT_LEFT, isLeft, isSwap, MOVES, START } from './moves.js';
import { DIRECT, TRANSDUCER_FEATURES, type TransducerScorer } from './score.js';

interface Written {
  word: number;
  /** The arcs that it translates. */
  arcs: Arc[];
  isCopy: boolean;
}

/** Replays the steps of a derivation, so that the scorer can record their features. Adds its arcs to `path`. */
function replay(scorer: TransducerScorer, { item, left, right }: Derivation, path: Arc[]): Written[] {
  const { head, state, lexical, arcs = [] } = item;
  path.push(...arcs);
  if (lexical !== undefined) {
    scorer.pairing(head);
    let [before, first] = [START, 0];
    for (const insertion of lexical.insertions) {
      const [dependent, move] = [(insertion / MOVES) | 0, insertion % MOVES];
      scorer.transition(head, before, move, dependent);
      scorer.pairing(dependent);
      before = move;
      if (move === INSERT_LEFT) first++;
    }
    const isOwn = (at: number): boolean => at >= first && at < first + scorer.tables.pairings.targetLength[head];
    return lexical.words.map((word, at) => ({ word, arcs: isOwn(at) ? arcs : [], isCopy: head === COPY }));
  }
  if (left === undefined) return [];
  const first = replay(scorer, left, path);
  if (right === undefined) {
    if (head === NO_PAIRING) return first;
    scorer.transition(head, left.item.state, state, item.deletion);
    scorer.pairing(item.deletion);
    return first;
  }
  const second = replay(scorer, right, path);
  const [governor, dependent] =
    head !== NO_PAIRING && isLeft(state) ? [right.item, left.item] : [left.item, right.item];
  scorer.stop(dependent.head, dependent.state);
  if (head === NO_PAIRING) scorer.root(dependent.head);
  else scorer.transition(head, governor.state, state, dependent.head);
  return isSwap(state) ? second.concat(first) : first.concat(second);
}

function toCandidate(scorer: TransducerScorer, derivation: Derivation): PathCandidate {
  const features = TRANSDUCER_FEATURES.map(() => 0);
  const path: Arc[] = [];
  scorer.parts = features;
  const written = replay(scorer, derivation, path);
  const words = written.map(({ word }) => word);
  scorer.start(scorer.languageModel.startState, [...words, SENTENCE_END]);
  path.sort((a, b) => a.from - b.from);
  const polarity = scorer.polarity(
    path.map(({ word }) => word),
    words,
  );
  scorer.parts = undefined;
  const links: Link[] = [];
  for (const [at, { arcs }] of written.entries()) for (const arc of arcs) links.push([path.indexOf(arc), at]);
  return {
    words,
    copiedFrom: written.map(({ arcs, isCopy }) => (isCopy ? path.indexOf(arcs[0]) : -1)),
    links,
    features,
    score: derivation.score + polarity,
    confidence: Math.exp(features[DIRECT] / path.length),
    path,
  };
}

/** How many extra derivations are tried to find one that keeps the polarity, which the chart does not score. */
const MAX_PASSED_OVER = 50;

export function createLatticeDecoder(scorer: TransducerScorer, limits: ChartLimits, order: number): LatticeDecoder {
  const search = new ChartSearch(scorer, limits, order);
  return (lattice, count) => {
    const [best, ...rivals] = search.search(lattice);
    best.rivals = rivals;
    const derivations = new Derivations();
    const candidates: PathCandidate[] = [];
    for (let faithful = 0; faithful < count && candidates.length < count + MAX_PASSED_OVER; ) {
      const derivation = derivations.at(best, candidates.length);
      if (derivation === undefined) break;
      const candidate = toCandidate(scorer, derivation);
      candidates.push(candidate);
      if (candidate.score === derivation.score) faithful++;
    }
    return candidates.sort((a, b) => b.score - a.score).slice(0, count);
  };
}
