/** Aligns pairs with a trained model. Nothing is learned here, so a pair's links do not depend on the other pairs. */

import { sum } from '../../../platform/collections/sums.js';
import type { Vocabularies } from '../../../platform/collections/vocabulary.js';
import type { Task, WorkerPool } from '../../../platform/parallel/pool.js';
import { openKept } from '../../../platform/store/kept.js';
import { type Bitext, sentenceAt, sentenceLength } from '../../../text/packed-text.js';
import { HMM } from '../alignment-model.js';
import type { PairRange, Shard } from '../blocks.js';
import { Blocks, sidesOf } from '../blocks.js';
import { Hmm } from '../hmm.js';
import { DIRECTIONS, SOURCE, TARGET } from '../lexicon.js';
import { Lattice, MAX_PAIR_LENGTH } from '../possible-links.js';
import { spellingKeys, stemIds } from '../stems.js';
import { CellSlots } from '../word-pairs.js';
import { Agreement } from './agreement.js';
import type { AlignedShard } from './aligned-shard.js';
import type { Symmetrization } from './symmetrization-names.js';
import { linkProbability, Symmetrizer } from './symmetrize.js';
import { linkUnknownWords } from './unknown-words.js';
import type { WordAligner } from './word-aligner.js';

interface Context extends Pick<WordAligner, 'model' | 'counts'> {
  /** By side, the stem and the spelling key of each word. */
  stems: Int32Array[];
  keys: Int32Array[];
  method: Symmetrization;
}

/** Some pairs on their own, with each word replaced by its entry in `ids`. */
function excerpt(block: Bitext, [from, to]: PairRange, ids: Int32Array[]): Bitext {
  const [source, target] = sidesOf(block).map(({ words, offsets }, side) => ({
    words: words.slice(offsets[from], offsets[to]).map((word) => ids[side][word]),
    offsets: offsets.slice(from, to + 1).map((offset) => offset - offsets[from]),
  }));
  return { source, target };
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
  infer(bitext: Bitext, spellings: Bitext, pair: number, cells: CellSlots): number {
    const { lattice } = this;
    const { model, method } = this.context;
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
  inputsPerParcel: 32,
  start(context) {
    const cells = new CellSlots(context.model.lexicon.pairs);
    const aligner = new PairAligner(context);
    const { lattice } = aligner;
    const symmetrizer = new Symmetrizer(context.method);
    return ({ block, range }) => {
      const [from, to] = range;
      const [bitext, spellings] = [context.stems, context.keys].map((ids) => excerpt(openKept(block), range, ids));
      const offsets = new Int32Array(to - from + 1);
      const score = new Float32Array(to - from);
      const [source, target, probability]: number[][] = [[], [], []];
      for (let pair = 0, filled = 0; pair < to - from; pair++) {
        if (isAlignable(bitext, pair)) {
          if (pair >= filled) {
            // Stops short of any pair that is too long, whose cells might not fit in memory.
            for (filled = pair; filled < to - from && isAlignable(bitext, filled); ) filled++;
            cells.fill(bitext, pair, filled);
          }
          score[pair] = aligner.infer(bitext, spellings, pair, cells);
          for (const link of symmetrizer.choose(lattice)) {
            source.push(lattice.sides[SOURCE].position[link]);
            target.push(lattice.sides[TARGET].position[link]);
            probability.push(linkProbability(lattice, link));
          }
        }
        offsets[pair + 1] = source.length;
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

/** The links of each shard, in order, with pairs numbered within their block. `text` may have vocabularies of its own. */
export async function* alignPairs(
  { model, counts, stems, knowsParts }: WordAligner,
  text: Bitext | Blocks,
  vocabularies: Vocabularies,
  method: Symmetrization,
  pool: WorkerPool,
): AsyncGenerator<AlignedShard> {
  const context = {
    model,
    counts,
    stems: vocabularies.map((words, side) => stemIds(words, stems[side], knowsParts)),
    keys: vocabularies.map((words) => spellingKeys(words, knowsParts)),
    method,
  };
  yield* pool.stream(alignmentTask, context, Blocks.of(text, pool).shards());
}
