/** The primary links that the model allows in one sentence pair, judged as if secondary words had no context. */
import { grown } from '../../../platform/collections/int-list.js';
import { NO_SLOT } from '../../../statistical/translation-model/word-pairs.js';
import type { Bitext } from '../../../text/packed-text.js';
import { type GenerationModel, shiftOf } from './model.js';

/** A rough log-probability of a secondary word's position, apart from that of the word itself. */
const PLACEMENT = Math.log(0.2);

export class CandidateLinks {
  size = 0;
  sourceLength = 0;
  targetLength = 0;
  source: Int32Array = new Int32Array(64);
  target: Int32Array = new Int32Array(64);
  slot: Int32Array = new Int32Array(64);
  shift: Int32Array = new Int32Array(64);
  /** The log-odds of the link against a null for its source word. */
  score: Float64Array = new Float64Array(64);
  /** `score`, less the estimated score of the target word as a secondary one. */
  gain: Float64Array = new Float64Array(64);

  constructor(
    private readonly bitext: Bitext,
    private readonly model: GenerationModel,
  ) {}

  /** Lists the links by source position, then by target position. */
  load(pair: number, slots: Int32Array, firstCell: number): void {
    const { source, target } = this.bitext;
    const { primary, silent, distortion, background } = this.model;
    const sourceStart = source.offsets[pair];
    const targetStart = target.offsets[pair];
    const height = source.offsets[pair + 1] - sourceStart;
    const width = target.offsets[pair + 1] - targetStart;
    if (height * width > this.slot.length) this.reserve(height * width);
    let size = 0;
    for (let from = 0, cell = firstCell; from < height; from++) {
      const asNull = silent[source.words[sourceStart + from]];
      for (let to = 0; to < width; to++) {
        const slot = slots[cell++];
        if (slot === NO_SLOT) continue;
        const shift = shiftOf(from, to, height, width);
        const score = primary[slot] + distortion[shift] - asNull;
        this.source[size] = from;
        this.target[size] = to;
        this.slot[size] = slot;
        this.shift[size] = shift;
        this.score[size] = score;
        this.gain[size++] = score - background[target.words[targetStart + to]] - PLACEMENT;
      }
    }
    this.size = size;
    this.sourceLength = height;
    this.targetLength = width;
  }

  private reserve(cells: number): void {
    for (const key of ['source', 'target', 'slot', 'shift'] as const) this[key] = grown(this[key], cells);
    for (const key of ['score', 'gain'] as const) this[key] = grown(this[key], cells);
  }
}
