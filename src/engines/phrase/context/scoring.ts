/** Brings the context model into the search: the forward network scores each step, and the inverse one whole translations. */

import { dot } from '../../../platform/collections/sums.js';
import type { DescribedSpace, Path, Span } from '../../../statistical/decoder/search-space.js';
import type { Candidate, SourceSentence } from '../../../statistical/decoder/sentence-decoder.js';
import { WrappedSpace } from '../../../statistical/decoder/wrapped-space.js';
import type { PhraseOption, PhraseTables } from '../options.js';
import { PHRASE_FEATURES } from '../options.js';
import { traceWords } from '../word-links.js';
import type { ContextModel } from './files.js';
import { FINISH } from './network.js';
import { NetworkReader } from './reader.js';

const [WORDS, MOVES_FEATURE, INVERSE_WORDS, INVERSE_MOVES] = (
  ['contextWords', 'contextMoves', 'inverseWords', 'inverseMoves'] as const
).map((name) => PHRASE_FEATURES.indexOf(name));

/** How many of the search's best translations are rescored. */
export const RESCORED = 30;
/** The most that the network is expected to add to a step's score. A step that would be pruned even so skips it. */
const MAX_EXPECTED_GAIN = 1;

/** The state is the engine's, then the network's last step, which does not keep two hypotheses apart. */
class ContextSpace extends WrappedSpace<PhraseOption> {
  readonly looseStateSize = 1;
  private readonly slot: number;
  private readonly start: number;

  constructor(
    inner: DescribedSpace<PhraseOption>,
    private readonly reader: NetworkReader,
    private readonly sentence: SourceSentence,
    private readonly tables: PhraseTables,
    private readonly weights: Float64Array,
  ) {
    super(inner, 1);
    this.slot = inner.stateSize;
    this.start = reader.begin(sentence.words);
  }

  override begin(states: Int32Array): void {
    this.inner.begin(states);
    states[this.slot] = this.start;
  }

  extend(
    states: Int32Array,
    from: number,
    to: number,
    span: Span<PhraseOption>,
    option: PhraseOption,
    needed: number,
  ): number {
    const { reader, weights } = this;
    let score = this.inner.extend(states, from, to, span, option, needed - MAX_EXPECTED_GAIN);
    if (score === -Infinity || score < needed - MAX_EXPECTED_GAIN) return -Infinity;
    option.links ??= traceWords(this.tables, this.sentence, span, option).links.map((link) =>
      link < 0 ? -1 : link - span.start,
    );
    let step = states[from + this.slot];
    for (let at = 0; at < option.words.length; at++) {
      step = reader.write(step, option.words[at], option.links[at] < 0 ? -1 : span.start + option.links[at]);
      score += weights[WORDS] * reader.wordScore + weights[MOVES_FEATURE] * reader.moveScore;
    }
    states[to + this.slot] = step;
    return score;
  }

  override finish(states: Int32Array, at: number): number {
    return (
      this.inner.finish(states, at) +
      this.weights[MOVES_FEATURE] * this.reader.scoreMove(states[at + this.slot], FINISH)
    );
  }

  describe(path: Path<PhraseOption>): Candidate {
    return this.inner.describe(path);
  }
}

export class ContextScorer {
  private readonly forward: NetworkReader;
  private readonly inverse: NetworkReader;

  constructor(
    { forward, inverse }: ContextModel,
    private readonly tables: PhraseTables,
    private readonly weights: Float64Array,
  ) {
    [this.forward, this.inverse] = [new NetworkReader(forward), new NetworkReader(inverse)];
  }

  wrap(space: DescribedSpace<PhraseOption>, sentence: SourceSentence): DescribedSpace<PhraseOption> {
    this.forward.clear();
    this.inverse.clear();
    return new ContextSpace(space, this.forward, sentence, this.tables, this.weights);
  }

  /** Gives the candidates their exact scores. The first is the same however many there are beyond `RESCORED`. */
  rerank(candidates: Candidate[], { words: source }: SourceSentence): Candidate[] {
    for (const candidate of candidates) {
      const { words, features } = candidate;
      const [ofTarget, ofSource] = [words, source].map(({ length }) => new Array<number>(length).fill(-1));
      for (const [from, to] of candidate.links) {
        ofTarget[to] = from;
        if (ofSource[from] < 0) ofSource[from] = to;
      }
      [features[WORDS], features[MOVES_FEATURE]] = this.forward.read(source, words, ofTarget);
      [features[INVERSE_WORDS], features[INVERSE_MOVES]] = this.inverse.read(words, source, ofSource);
      candidate.score = dot(this.weights, features);
    }
    const byScore = (a: Candidate, b: Candidate): number => b.score - a.score;
    const best = candidates.slice(0, RESCORED).sort(byScore).slice(0, 1);
    return [...best, ...candidates.filter((candidate) => candidate !== best[0]).sort(byScore)];
  }
}
