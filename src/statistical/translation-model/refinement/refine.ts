/**
 * Improves the alignment model of a small corpus, where most words are rare and EM lets each confirm its own first
 * guess. Each pair is taken out of the counts, aligned by what the others say about its words' prefixes and spellings,
 * and put back. The links then give an ordinary lexicon of stems, so aligning and saving need nothing from here.
 */
import { grown } from '../../../platform/collections/int-list.js';
import { PairIndex } from '../../../platform/collections/pair-index.js';
import { sharedFloat32 } from '../../../platform/collections/shared.js';
import type { Vocabularies } from '../../../platform/collections/vocabulary.js';
import type { Reporter } from '../../../platform/reporter.js';
import { type Bitext, type Sentences, sentenceCount, sentenceLength } from '../../../text/packed-text.js';
import { type AlignmentModel, HMM } from '../alignment-model.js';
import { Hmm, JUMP_TABLE_SIZE, reestimateJumps } from '../hmm.js';
import { DIRECTIONS, type Lexicon, reestimateLexicon, SOURCE, TARGET } from '../lexicon.js';
import { Agreement } from '../links/agreement.js';
import { linkProbability } from '../links/symmetrize.js';
import { Lattice } from '../possible-links.js';
import { CellSlots, sortPairs } from '../word-pairs.js';
import { Likeness } from './likeness.js';
import { PrefixCounts } from './prefix-counts.js';

/** The least probability of a link that is counted. Weaker ones would fill the tables and say little. */
const MIN_COUNT = 0.01;
/** The weight, in tokens, of the prior on jumps. Without it, a few dozen pairs teach that words never move. */
const JUMP_PRIOR = 1000;

class Refiner {
  private readonly lattice = new Lattice();
  private readonly texts: Sentences[];
  private readonly cells: CellSlots;
  private readonly likeness: Likeness;
  private readonly counts: PrefixCounts;
  /** The current alignment: a probability for each cell, and by side that of the null word for each token. */
  private readonly links: Float32Array;
  private readonly fromNull: Float32Array[];
  /** Stands in for a lexicon's null words until `PrefixCounts` weighs them. */
  private readonly noNulls: Float32Array;

  constructor(
    private readonly model: AlignmentModel,
    private readonly bitext: Bitext,
    private readonly stemmed: Bitext,
    vocabularies: Vocabularies,
  ) {
    const pairs = sentenceCount(bitext.source);
    this.texts = [bitext.source, bitext.target];
    this.cells = new CellSlots(model.lexicon.pairs);
    this.cells.fill(stemmed, 0, pairs);
    this.links = new Float32Array(this.cells.start(pairs));
    this.fromNull = this.texts.map(({ words }) => new Float32Array(words.length));
    this.noNulls = new Float32Array(Math.max(...vocabularies.map(({ size }) => size)));
    this.likeness = new Likeness(bitext, vocabularies, this.links.length);
    this.counts = new PrefixCounts(bitext, vocabularies);
  }

  /** Counts the links that the model finds as it is. */
  start(): void {
    const { lattice, cells, model } = this;
    const hmms = this.hmms();
    for (let pair = 0; pair < sentenceCount(this.bitext.source); pair++) {
      lattice.load(model.lexicon, this.stemmed, pair, cells.slots, cells.start(pair));
      lattice.prune(HMM.beam);
      for (const hmm of hmms) hmm.infer(lattice);
      this.keepAlignment(pair);
      this.count(pair, 1);
    }
  }

  improve(): void {
    const { lattice, likeness, counts } = this;
    likeness.reestimate();
    counts.reestimate();
    const jumpCounts = DIRECTIONS.map(() => new Float64Array(2 * JUMP_TABLE_SIZE));
    const hmms = this.hmms(jumpCounts);
    const agreement = new Agreement(this.hmms());
    for (let pair = 0; pair < sentenceCount(this.bitext.source); pair++) {
      this.count(pair, -1);
      this.loadPriors(pair);
      counts.weigh(lattice);
      lattice.prune(HMM.beam);
      for (const hmm of hmms) hmm.infer(lattice);
      agreement.reach(lattice);
      this.keepAlignment(pair);
      this.forEachLink(this.bitext, pair, (source, target, count, cell) =>
        counts.observe(source, target, likeness.oddsOf(cell), count),
      );
      this.count(pair, 1);
    }
    this.model.jumps = [
      reestimateJumps(jumpCounts[SOURCE], JUMP_PRIOR),
      reestimateJumps(jumpCounts[TARGET], JUMP_PRIOR),
    ];
  }

  /** The lexicon of stems that the current alignment gives. */
  lexicon(): Lexicon {
    const { stemmed } = this;
    const { fromNull } = this.model.lexicon;
    const index = new PairIndex();
    let totals: Float64Array = new Float64Array(0);
    for (let pair = 0; pair < sentenceCount(stemmed.source); pair++) {
      this.forEachLink(stemmed, pair, (source, target, count) => {
        const row = index.add(source, target);
        totals = grown(totals, row + 1);
        totals[row] += count;
      });
    }
    const [sourceFromNull, targetFromNull] = [stemmed.source, stemmed.target].map(({ words }, side) => {
      const counts = new Float64Array(fromNull[side].length);
      for (let token = 0; token < words.length; token++) counts[words[token]] += this.fromNull[side][token];
      return counts;
    });
    const { first, second } = index.pairs();
    const { pairs, rowOfSlot } = sortPairs(first, second, sourceFromNull.length, targetFromNull.length);
    const probability = sharedFloat32(2 * index.size);
    for (let at = 0; at < probability.length; at++) probability[at] = totals[rowOfSlot[at >> 1]];
    const lexicon = { pairs, probability, fromNull };
    reestimateLexicon(lexicon, { links: probability, sourceFromNull, targetFromNull }, 0);
    return lexicon;
  }

  private hmms(jumpCounts?: Float64Array[]): Hmm[] {
    return DIRECTIONS.map((side) => new Hmm(side, this.model.jumps[side], HMM.beam, jumpCounts?.[side]));
  }

  /** Makes every cell of the pair a link, with the odds of its spellings. */
  private loadPriors(pair: number): void {
    const { lattice, texts, likeness } = this;
    const [height, width] = texts.map((text) => sentenceLength(text, pair));
    for (const side of DIRECTIONS) {
      const { words, offsets } = texts[side];
      lattice.sides[side].reset(words, offsets[pair], side === SOURCE ? height : width, this.noNulls, height * width);
    }
    // `start` has loaded this pair before, so the lattice has a slot for each cell.
    lattice.size = 0;
    for (let row = 0, cell = this.cells.start(pair); row < height; row++) {
      for (let column = 0; column < width; column++, cell++) {
        const odds = likeness.oddsOf(cell);
        lattice.add(row, column, odds, odds);
      }
    }
  }

  private keepAlignment(pair: number): void {
    const { lattice, links } = this;
    const [source, target] = lattice.sides;
    const first = this.cells.start(pair);
    links.fill(0, first, this.cells.start(pair + 1));
    for (let link = 0; link < lattice.size; link++) {
      const count = linkProbability(lattice, link);
      if (count < MIN_COUNT) continue;
      const cell = first + source.position[link] * target.length + target.position[link];
      links[cell] = count;
      this.likeness.count(cell, count);
    }
    for (const side of DIRECTIONS) {
      const { length, nullPosterior } = lattice.sides[side];
      this.fromNull[side].set(nullPosterior.subarray(0, length), this.texts[side].offsets[pair]);
    }
  }

  /** Puts a pair's alignment into the counts, or takes it out. */
  private count(pair: number, sign: 1 | -1): void {
    const { counts } = this;
    this.forEachLink(this.bitext, pair, (source, target, count) => counts.addLink(source, target, sign * count));
    for (const side of DIRECTIONS) {
      const { words, offsets } = this.texts[side];
      for (let token = offsets[pair]; token < offsets[pair + 1]; token++)
        counts.addToken(side, words[token], sign, this.fromNull[side][token]);
    }
  }

  private forEachLink(
    { source, target }: Bitext,
    pair: number,
    visit: (source: number, target: number, count: number, cell: number) => void,
  ): void {
    const { links } = this;
    for (let row = source.offsets[pair], cell = this.cells.start(pair); row < source.offsets[pair + 1]; row++) {
      for (let column = target.offsets[pair]; column < target.offsets[pair + 1]; column++, cell++)
        if (links[cell] > 0) visit(source.words[row], target.words[column], links[cell], cell);
    }
  }
}

/** Improves `model` in place. It was trained on `stemmed`, which is `bitext` with stems for words. */
export function refineModel(
  model: AlignmentModel,
  { bitext, stemmed, vocabularies }: { bitext: Bitext; stemmed: Bitext; vocabularies: Vocabularies },
  passes: number,
  reporter: Reporter,
): void {
  const refiner = new Refiner(model, bitext, stemmed, vocabularies);
  refiner.start();
  for (let pass = 1; pass <= passes; pass++) {
    refiner.improve();
    reporter.progress('Refining links', pass, passes);
  }
  model.lexicon = refiner.lexicon();
}
