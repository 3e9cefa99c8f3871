/**
 * Link counts for the first few letters of words, at several lengths. Each length is the Dirichlet prior of the next:
 *
 *   odds(f | e) = (links(e, f) / share(f) + strength × odds at the shorter length) / (links(e) + strength)
 *
 * where share(f) is f's share of its text, and odds(f | e) is Pr(f | e) / share(f).
 */
import { grown } from '../../../platform/collections/int-list.js';
import { PairIndex } from '../../../platform/collections/pair-index.js';
import { type Vocabularies, Vocabulary } from '../../../platform/collections/vocabulary.js';
import type { Bitext } from '../../../text/packed-text.js';
import { NULL_RATE } from '../hmm.js';
import { DIRECTIONS, type Direction, SOURCE, TARGET } from '../lexicon.js';
import type { Lattice } from '../possible-links.js';
import { stemOf } from '../stems.js';

const LENGTHS = [3, 4, 6, Number.POSITIVE_INFINITY];
const FIRST_STRENGTH = 12;
/** The share of a word's tokens that the null word is expected to make, and how many tokens that guess is worth. */
const NULL_SHARE = 0.1;
const NULL_STRENGTH = 20;

/** One side's words at one length. */
class Prefixes {
  readonly ofWord: Int32Array;
  /** By prefix. */
  readonly tokens: Float64Array;
  readonly links: Float64Array;
  readonly fromNull: Float64Array;

  constructor(
    private readonly text: Int32Array,
    words: Vocabulary,
    letters: number,
  ) {
    const prefixes = new Vocabulary();
    this.ofWord = new Int32Array(words.size);
    for (const word of text) this.ofWord[word] ||= prefixes.add(stemOf(words.word(word), letters));
    this.tokens = new Float64Array(prefixes.size);
    this.links = new Float64Array(prefixes.size);
    this.fromNull = new Float64Array(prefixes.size);
  }

  /** One over the prefix's share of the text, the token in question included. */
  rarity(prefix: number): number {
    return this.text.length / (this.tokens[prefix] + 1);
  }
}

class Level {
  readonly pairs = new PairIndex();
  /** By number in `pairs`. */
  links: Float64Array = new Float64Array(0);
  strength = FIRST_STRENGTH;
  /** How many links the shorter length explained, and how many `strength` expected it to. */
  backedOff = 1;
  expected = 1;

  constructor(readonly sides: Prefixes[]) {}

  /** The link count of two prefixes, clamped because subtracting counts may leave a rounding error below zero. */
  linksOf(source: number, target: number): number {
    const slot = this.pairs.find(source, target);
    return slot < 0 ? 0 : Math.max(0, this.links[slot]);
  }
}

export class PrefixCounts {
  /** Shortest first. */
  private readonly levels: Level[];
  /** By link: whether the shorter prefixes were ever linked. If not, the longer ones need no look-up. */
  private wasLinked: Int32Array = new Int32Array(0);
  /** By level, for one link. */
  private readonly shares = new Float64Array(LENGTHS.length);
  private readonly expectedShares = new Float64Array(LENGTHS.length);

  constructor({ source, target }: Bitext, vocabularies: Vocabularies) {
    this.levels = LENGTHS.map(
      (letters) =>
        new Level([source, target].map(({ words }, side) => new Prefixes(words, vocabularies[side], letters))),
    );
  }

  /** A negative count takes links out. */
  addLink(source: number, target: number, count: number): void {
    for (const level of this.levels) {
      const { sides } = level;
      const row = sides[SOURCE].ofWord[source];
      const column = sides[TARGET].ofWord[target];
      const slot = level.pairs.add(row, column);
      level.links = grown(level.links, slot + 1);
      level.links[slot] += count;
      sides[SOURCE].links[row] += count;
      sides[TARGET].links[column] += count;
    }
  }

  addToken(side: Direction, word: number, count: number, nullPosterior: number): void {
    for (const { sides } of this.levels) {
      const { ofWord, tokens, fromNull } = sides[side];
      tokens[ofWord[word]] += count;
      fromNull[ofWord[word]] += count * nullPosterior;
    }
  }

  /** Turns the emissions of a lattice of whole words from prior odds into odds given the counts. */
  weigh(lattice: Lattice): void {
    this.wasLinked = grown(this.wasLinked, lattice.size).fill(1, 0, lattice.size);
    for (const level of this.levels) this.weighAt(level, lattice);
    for (const side of DIRECTIONS) {
      const { length, words, nullEmission, total, position, emission } = lattice.sides[side];
      for (let at = 0; at < length; at++) total[at] = nullEmission[at] = this.nullOdds(side, words[at]);
      for (let link = 0; link < lattice.size; link++) total[position[link]] += emission[link];
    }
  }

  /** Notes how far each length has to back off to explain a link that is not among the counts. */
  observe(source: number, target: number, priorOdds: number, count: number): void {
    const { levels, shares, expectedShares } = this;
    for (const side of DIRECTIONS) {
      for (let at = 0, odds = priorOdds; at < levels.length; at++) {
        const { sides, strength } = levels[at];
        const row = sides[SOURCE].ofWord[source];
        const column = sides[TARGET].ofWord[target];
        const own = levels[at].linksOf(row, column) * sides[side].rarity(side === SOURCE ? row : column);
        const total = sides[1 - side].links[side === SOURCE ? column : row] + strength;
        shares[at] = (strength * odds) / (own + strength * odds);
        expectedShares[at] = strength / total;
        odds = (own + strength * odds) / total;
      }
      for (let at = levels.length - 1, reaching = count; at >= 0; at--) {
        levels[at].expected += reaching * expectedShares[at];
        reaching *= shares[at];
        levels[at].backedOff += reaching;
      }
    }
  }

  /** A fixed-point step towards the strengths that make the observed links likeliest. */
  reestimate(): void {
    for (const level of this.levels) {
      level.strength *= level.backedOff / level.expected;
      level.backedOff = 1;
      level.expected = 1;
    }
  }

  private weighAt(level: Level, lattice: Lattice): void {
    const { wasLinked } = this;
    const { strength } = level;
    const [sources, targets] = level.sides;
    const [source, target] = lattice.sides;
    const [ofSource, ofTarget] = [source.emission, target.emission];
    for (let link = 0; link < lattice.size; link++) {
      const row = sources.ofWord[source.words[source.position[link]]];
      const column = targets.ofWord[target.words[target.position[link]]];
      const count = wasLinked[link] === 0 ? 0 : level.linksOf(row, column);
      ofSource[link] *= strength;
      ofTarget[link] *= strength;
      if (count > 0) {
        ofSource[link] += count * sources.rarity(row);
        ofTarget[link] += count * targets.rarity(column);
      } else wasLinked[link] = 0;
      ofSource[link] /= targets.links[column] + strength;
      ofTarget[link] /= sources.links[row] + strength;
    }
  }

  private nullOdds(side: Direction, word: number): number {
    let share = NULL_SHARE;
    for (const { sides } of this.levels) {
      const { ofWord, tokens, fromNull } = sides[side];
      share = (Math.max(0, fromNull[ofWord[word]]) + NULL_STRENGTH * share) / (tokens[ofWord[word]] + NULL_STRENGTH);
    }
    return share / NULL_RATE;
  }
}
