/** Aligns pairs with a trained model. Nothing is learned here, so a pair's links do not depend on its company. */

import { sum } from '../../collections/sums.js';
import type { Task, WorkerPool } from '../../parallel/pool.js';
import { type Bitext, mapWords, sentenceAt, sentenceLength } from '../../text/packed-text.js';
import type { Vocabularies } from '../../text/vocabulary.js';
import { HMM } from '../alignment-model.js';
import { cutIntoShards, type Shard } from '../em.js';
import { Hmm } from '../hmm.js';
import { DIRECTIONS, SOURCE, TARGET } from '../lexicon.js';
import { Lattice, MAX_PAIR_LENGTH } from '../possible-links.js';
import { spellingKeys } from '../stems.js';
import { CellSlots } from '../word-pairs.js';
import { Agreement } from './agreement.js';
import type { AlignedShard } from './aligned-shard.js';
import type { Symmetrization } from './symmetrization-names.js';
import { linkProbability, Symmetrizer } from './symmetrize.js';
import { linkUnknownWords } from './unknown-words.js';
import { stemBitext, type WordAligner } from './word-aligner.js';

interface Context extends Pick<WordAligner, 'model' | 'counts'> {
  bitext: Bitext;
  /** The spelling key of each token. */
  spellings: Bitext;
  method: Symmetrization;
}

class PairAligner {
  readonly lattice = new Lattice();
  private readonly hmms: Hmm[];
  private readonly agreement: Agreement;
  private readonly frequencies: Float64Array[];
  private readonly logFrequencies: Float64Array[];

  constructor(private readonly context: Context) {
    const { model, counts } = context;
    this.hmms = DIRECTIONS.map((direction) => new Hmm(direction, model.jumps[direction], HMM.beam));
    this.agreement = new Agreement(this.hmms);
    this.frequencies = counts.map((side, direction) => {
      const total = sum(side);
      // An unknown word is as likely alone as from the null word, so it is no evidence either way.
      return Float64Array.from(side, (count, word) => count / total || model.lexicon.fromNull[direction][word]);
    });
    this.logFrequencies = this.frequencies.map((side) => side.map(Math.log));
  }

  /** Leaves the posteriors in `lattice`, and returns the pair's score. */
  infer(pair: number, cells: CellSlots): number {
    const { lattice } = this;
    const { model, bitext, spellings, method } = this.context;
    lattice.load(model.lexicon, bitext, pair, cells.slots, cells.start(pair));
    lattice.prune(HMM.beam);
    linkUnknownWords(
      lattice,
      [sentenceAt(spellings.source, pair), sentenceAt(spellings.target, pair)],
      this.frequencies,
    );
    let odds = 0;
    for (const direction of DIRECTIONS) {
      const { length, words } = lattice.sides[direction];
      odds += this.hmms[direction].infer(lattice);
      for (let at = 0; at < length; at++) odds -= this.logFrequencies[direction][words[at]];
    }
    // The other methods are defined on what each direction finds alone.
    if (method === 'posterior') this.agreement.reach(lattice);
    return odds / (lattice.sides[SOURCE].length + lattice.sides[TARGET].length);
  }
}

export const alignmentTask: Task<Context, Shard, AlignedShard> = {
  module: import.meta.url,
  name: 'alignmentTask',
  start(context) {
    const { bitext } = context;
    const cells = new CellSlots(context.model.lexicon.pairs);
    const aligner = new PairAligner(context);
    const { lattice } = aligner;
    const symmetrizer = new Symmetrizer(context.method);
    return ([from, to]) => {
      const offsets = new Int32Array(to - from + 1);
      const score = new Float32Array(to - from);
      const [source, target, probability]: number[][] = [[], [], []];
      for (let pair = from, filled = from; pair < to; pair++) {
        if (isAlignable(bitext, pair)) {
          if (pair >= filled) {
            // Stops short of any pair that is too long, whose cells might not fit in memory.
            for (filled = pair; filled < to && isAlignable(bitext, filled); ) filled++;
            cells.fill(bitext, pair, filled);
          }
          score[pair - from] = aligner.infer(pair, cells);
          for (const link of symmetrizer.choose(lattice)) {
            source.push(lattice.sides[SOURCE].position[link]);
            target.push(lattice.sides[TARGET].position[link]);
            probability.push(linkProbability(lattice, link));
          }
        }
        offsets[pair - from + 1] = source.length;
      }
      const links = { source: new Int32Array(source), target: new Int32Array(target) };
      return { from, to, offsets, score, ...links, probability: new Float32Array(probability) };
    };
  },
};

function isAlignable({ source, target }: Bitext, pair: number): boolean {
  const [height, width] = [sentenceLength(source, pair), sentenceLength(target, pair)];
  return height > 0 && width > 0 && Math.max(height, width) <= MAX_PAIR_LENGTH;
}

/** The links of each shard, in order. `bitext` may have vocabularies of its own. */
export async function* alignPairs(
  aligner: WordAligner,
  bitext: Bitext,
  vocabularies: Vocabularies,
  method: Symmetrization,
  pool: WorkerPool,
): AsyncGenerator<AlignedShard> {
  const shards = cutIntoShards(bitext);
  const { model, counts, stems, knowsParts } = aligner;
  const [source, target] = [bitext.source, bitext.target].map((side, at) =>
    mapWords(side, spellingKeys(vocabularies[at], knowsParts)),
  );
  const context = {
    model,
    counts,
    bitext: stemBitext(bitext, vocabularies, stems, knowsParts),
    spellings: { source, target },
    method,
  };
  if (shards.length === 1) yield alignmentTask.start(context, 0)(shards[0]);
  else if (shards.length > 1) yield* pool.stream(alignmentTask, context, shards);
}
