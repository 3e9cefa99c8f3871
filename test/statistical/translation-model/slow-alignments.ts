/** The fertility model, one whole alignment at a time. */
import { NULL_WORD } from '../../../src/statistical/translation-model/alignment-model.js';
import {
  type FertilityModel,
  fertilityCell,
  TOP_FERTILITY,
} from '../../../src/statistical/translation-model/fertility/model.js';
import { SOURCE } from '../../../src/statistical/translation-model/lexicon.js';
import { choices, range, total } from '../../platform/collections/enumeration.js';
import { absoluteCell, firstWordCell, linkProbability, nextWordCell, type Pair, REACH } from './models.js';

/** Every way to give each of `generated` words an origin among `generating` words and the null word. */
export const allAlignments = (generated: number, generating: number): number[][] =>
  choices(range(0, generated).map(() => [NULL_WORD, ...range(0, generating)]));

export const positionsFrom = (origins: number[], origin: number): number[] =>
  [...origins.keys()].filter((at) => origins[at] === origin);

/** A use of one parameter, and the constant that multiplies it. */
interface Use {
  cell: number;
  factor: number;
}

/** A table's last outcome is shared between itself and all beyond it: a half, a quarter, and so on. */
const tailShare = (outcome: number, last: number): number => (outcome < last ? 1 : 0.5 ** (outcome - last + 1));

export function ceptParameters(model: FertilityModel, [source, target]: Pair, origins: number[]) {
  const fertility: Use[] = [];
  const distortion: Use[] = [];
  let center = -1;
  for (const [origin, word] of target.entries()) {
    const positions = positionsFrom(origins, origin);
    fertility.push({ cell: fertilityCell(word, positions.length), factor: tailShare(positions.length, TOP_FERTILITY) });
    for (const [rank, position] of positions.entries()) {
      const distance = position - (rank === 0 ? center : positions[rank - 1]);
      const relativeCell = rank === 0 ? firstWordCell : nextWordCell;
      distortion.push(
        model.distortionName === 'absolute'
          ? { cell: absoluteCell(position, origin, source.length), factor: rank + 1 }
          : { cell: relativeCell(word, distance), factor: tailShare(Math.abs(distance), REACH) },
      );
    }
    if (positions.length > 0) center = Math.ceil(total(positions) / positions.length);
  }
  return { fertility, distortion };
}

/** The logarithms of the factors of Pr(source, alignment | target). Copied positions have no translation factor. */
export function slowFactors(model: FertilityModel, pair: Pair, origins: number[], copied: number[] = []) {
  const { lexicon, nullRate } = model;
  const [source, target] = pair;
  const uses = ceptParameters(model, pair, origins);
  const logProduct = (logs: Float32Array, used: Use[]) =>
    total(used.map(({ cell, factor }) => logs[cell] + Math.log(factor)));
  const factors = {
    translation: 0,
    fertility: logProduct(model.logFertility, uses.fertility),
    distortion: logProduct(model.logDistortion, uses.distortion),
    null: 0,
  };
  for (const [at, origin] of origins.entries()) {
    factors.null += Math.log(origin === NULL_WORD ? nullRate * lexicon.fromNull[SOURCE][source[at]] : 1 - nullRate);
    if (origin === NULL_WORD || copied.includes(at)) continue;
    factors.translation += Math.log(linkProbability(lexicon, SOURCE, source[at], target[origin]));
  }
  return factors;
}

export const slowScore = (model: FertilityModel, pair: Pair, origins: number[]): number =>
  total(Object.values(slowFactors(model, pair, origins)));
