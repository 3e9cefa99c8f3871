/** The leaves of the chart: the ways to translate a word or compound, each with the words that its transducer inserts. */
import { findPair } from '../../platform/collections/pair-index.js';
import { UNKNOWN } from '../../platform/collections/vocabulary.js';
import { COPIED, ORDINARY } from '../../text/token-kinds.js';
import { COPY } from './counts.js';
import { INSERT_LEFT, MOVES, START } from './moves.js';
import type { TransducerScorer } from './score.js';

export interface LexicalHead {
  pairing: number;
  /** The inserted words, in order, each as dependent * MOVES + move. */
  insertions: number[];
  words: number[];
  state: number;
  languageState: number;
  score: number;
  /** The score with a guess at what is still to be paid for the head. */
  merit: number;
}

export interface UnitOptions {
  /** Best first. */
  heads: LexicalHead[];
  /** The unit's pairing with the empty word, or -1. */
  deletion: number;
}

const MAX_INSERTIONS = 2;
/** The least count of a usable deletion. A word left unpaired once was more likely missed than dropped. */
const MIN_DELETIONS = 2;
/** A word becomes a number only where the corpus makes that its usual translation. */
const MIN_LOG_PROBABILITY_OF_DIGITS = Math.log(0.5);

const NO_OPTIONS: UnitOptions = { heads: [], deletion: -1 };

export class LexicalHeads {
  private readonly byUnit = new Map<number, UnitOptions>();

  /** At most `limit` heads are kept for each unit. */
  constructor(
    private readonly scorer: TransducerScorer,
    private readonly limit: number,
  ) {}

  /** `second` is `NO_WORD` for a single word. */
  of(first: number, second: number): UnitOptions {
    const unit = first === UNKNOWN ? -1 : findPair(this.scorer.tables.sourceUnits, first, second);
    if (unit < 0) return NO_OPTIONS;
    const options = this.byUnit.get(unit) ?? this.gather(unit);
    this.byUnit.set(unit, options);
    return options;
  }

  copy(word: number): LexicalHead[] {
    return [this.head(COPY, [], [word], START, this.scorer.pairing(COPY))];
  }

  private gather(unit: number): UnitOptions {
    const { bySource, pairings } = this.scorer.tables;
    const own = [...bySource.items.subarray(bySource.starts[unit], bySource.starts[unit + 1])];
    // Its usual translation is beyond a limited vocabulary, so it is copied like an unknown word.
    if (pairings.targetLength[own[0]] > 0 && pairings.target1[own[0]] === UNKNOWN) return NO_OPTIONS;
    let layer = this.best(
      own
        .filter((pairing) => pairings.targetLength[pairing] > 0 && this.isUsable(pairing))
        .slice(0, 2 * this.limit)
        .map((pairing) => this.head(pairing, [], this.wordsOf(pairing), START, this.scorer.pairing(pairing))),
    );
    const heads = [...layer];
    for (let round = 0; round < MAX_INSERTIONS; round++) {
      layer = this.best(layer.flatMap((head) => this.withInsertion(head)));
      heads.push(...layer);
    }
    const deletion = own.find(
      (pairing) => pairings.targetLength[pairing] === 0 && pairings.count[pairing] >= MIN_DELETIONS,
    );
    return { heads: this.best(heads), deletion: deletion ?? -1 };
  }

  private withInsertion(head: LexicalHead): LexicalHead[] {
    const { scorer } = this;
    const { starts, items } = scorer.tables.insertions;
    const bare = head.score - scorer.start(scorer.languageModel.emptyState, head.words);
    const heads: LexicalHead[] = [];
    for (const insertion of items
      .subarray(starts[head.pairing], starts[head.pairing + 1])
      .subarray(0, Math.ceil(this.limit / 3))) {
      const [dependent, move] = [(insertion / MOVES) | 0, insertion % MOVES];
      if (!this.isUsable(dependent)) continue;
      const inserted = this.wordsOf(dependent);
      const words = move === INSERT_LEFT ? inserted.concat(head.words) : head.words.concat(inserted);
      const score = bare + scorer.transition(head.pairing, head.state, move, dependent) + scorer.pairing(dependent);
      heads.push(this.head(head.pairing, [...head.insertions, insertion], words, move, score));
    }
    return heads;
  }

  private head(pairing: number, insertions: number[], words: number[], state: number, bare: number): LexicalHead {
    const { scorer } = this;
    const score = bare + scorer.start(scorer.languageModel.emptyState, words);
    const merit = score + scorer.stop(pairing, state) + scorer.headEstimate(pairing);
    return { pairing, insertions, words, state, languageState: scorer.state, score, merit };
  }

  private best(heads: LexicalHead[]): LexicalHead[] {
    return heads.sort((a, b) => b.merit - a.merit).slice(0, this.limit);
  }

  private wordsOf(pairing: number): number[] {
    const { targetLength, target1, target2 } = this.scorer.tables.pairings;
    return targetLength[pairing] === 1 ? [target1[pairing]] : [target1[pairing], target2[pairing]];
  }

  private isUsable(pairing: number): boolean {
    const { pairings, targetKinds, direct } = this.scorer.tables;
    const word = pairings.target1[pairing];
    const isLikely = pairings.sourceLength[pairing] > 0 && direct[pairing] >= MIN_LOG_PROBABILITY_OF_DIGITS;
    return word !== UNKNOWN && (targetKinds[word] === ORDINARY || (targetKinds[word] === COPIED && isLikely));
  }
}
