/** Where in the source sentence a target word puts the words that it produces. */

import type { Vocabulary } from '../../../platform/collections/vocabulary.js';
import type { ModelReader } from '../../../platform/store/model-reader.js';
import type { ModelWriter } from '../../../platform/store/model-writer.js';

export const DISTORTION_FILE = 'distortion';

/** The source words that one target word produces, and what their placing depends on. Positions count from 0. */
export interface Cept {
  word: number;
  /** Ascending; the first `fertility` are in use. */
  positions: Int32Array;
  fertility: number;
  targetPosition: number;
  /** The `centerOf` the last cept before this one that is not empty, or -1. */
  previousCenter: number;
  sourceLength: number;
}

export function createCept(maxFertility: number): Cept {
  const positions = new Int32Array(maxFertility);
  return { word: 0, positions, fertility: 0, targetPosition: 0, previousCenter: -1, sourceLength: 0 };
}

/** The mean position, rounded up. */
export function centerOf({ positions, fertility }: Cept): number {
  let total = 0;
  for (let at = 0; at < fertility; at++) total += positions[at];
  return ((total + fertility - 1) / fertility) | 0;
}

export interface DistortionForm {
  /** Which of a cept's two contexts it looks at. The search may forget the other. */
  dependsOn: 'previousCenter' | 'targetPosition';
  tableSize(targetSize: number): number;
  /** The log-probability of the cept's positions, given the logarithms of the table. */
  score(logTable: Float32Array, cept: Cept): number;
  count(counts: Float64Array, cept: Cept, weight: number): void;
  estimate(counts: Float64Array): Float32Array;
  save(writer: ModelWriter, table: Float32Array, vocabulary: Vocabulary, wordCounts: Int32Array): void;
  load(reader: ModelReader, vocabulary: Vocabulary): Float32Array;
}
