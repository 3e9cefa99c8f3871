/** Finds the best way to cut two texts into groups of sentences, by dynamic programming in a band. */
import { type Band, bandAround, isNearEdge, type Path, type Point, pointCount, rowStarts } from './band.js';

/** The most sentences on one side of a group. */
export const MAX_GROUP = 5;

export interface Shape {
  sources: number;
  targets: number;
  logPrior: number;
}

export interface GroupPriors {
  /** The groups that have both sides. */
  shapes: Shape[];
  /** For the first of a run of unpaired sentences on one side, and for each further one, which must not cost more. */
  logGapStart: number;
  logGapGoesOn: number;
}

/** How much likelier, in logs, the sentences before a point are as translations than as unrelated text. */
export type GroupScorer = (source: number, target: number, sources: number, targets: number) => number;

export interface SearchModel {
  priors: GroupPriors;
  scorerFor(band: Band): GroupScorer;
}

/** A point's byte holds the last move of its best path: a shape's index or a gap. Two flags say which gaps go on. */
const [SOURCE_GAP, TARGET_GAP, MOVE_MASK, SOURCE_GAP_GOES_ON, TARGET_GAP_GOES_ON] = [62, 63, 63, 64, 128];
const IMPOSSIBLE = Number.NEGATIVE_INFINITY;

function traceBack(band: Band, shapes: Shape[], moves: Uint8Array, starts: Int32Array): Path {
  const path: Path = [band.end];
  let [source, target] = band.end;
  let openGap = 0;
  while (source > band.start[0] || target > band.start[1]) {
    const row = source - band.start[0];
    const byte = moves[starts[row] + target - band.low[row]];
    const move: number = openGap || byte & MOVE_MASK;
    if (move === SOURCE_GAP) {
      source--;
      openGap = byte & SOURCE_GAP_GOES_ON ? move : 0;
    } else if (move === TARGET_GAP) {
      target--;
      openGap = byte & TARGET_GAP_GOES_ON ? move : 0;
    } else {
      source -= shapes[move].sources;
      target -= shapes[move].targets;
    }
    path.push([source, target]);
  }
  return path.reverse();
}

/** The best path through the band. An unpaired sentence is a step of its own. */
export function bestPath(band: Band, { priors, scorerFor }: SearchModel): Path {
  const { start, low, high } = band;
  const { shapes, logGapStart, logGapGoesOn } = priors;
  const scoreGroup = scorerFor(band);
  const starts = rowStarts(band);
  const moves = new Uint8Array(starts[low.length]);
  const width = band.end[1] - start[1] + 1;
  /** The scores of this row and of those before it, latest first. */
  const recent = Array.from({ length: MAX_GROUP + 1 }, () => new Float64Array(width));
  const sourceGaps = new Float64Array(width).fill(IMPOSSIBLE);
  for (let row = 0; row < low.length; row++) {
    recent.unshift(recent.pop() as Float64Array<ArrayBuffer>);
    const [scores, above] = recent;
    let targetGap = IMPOSSIBLE;
    for (let target = low[row]; target <= high[row]; target++) {
      const column = target - start[1];
      const sourceGapStart = row > 0 && target <= high[row - 1] ? above[column] + logGapStart : IMPOSSIBLE;
      const targetGapStart = target > low[row] ? scores[column - 1] + logGapStart : IMPOSSIBLE;
      let flags = 0;
      if (sourceGaps[column] + logGapGoesOn > sourceGapStart) flags |= SOURCE_GAP_GOES_ON;
      if (targetGap + logGapGoesOn > targetGapStart) flags |= TARGET_GAP_GOES_ON;
      sourceGaps[column] = Math.max(sourceGaps[column] + logGapGoesOn, sourceGapStart);
      targetGap = Math.max(targetGap + logGapGoesOn, targetGapStart);
      let move = sourceGaps[column] >= targetGap ? SOURCE_GAP : TARGET_GAP;
      let best = row === 0 && column === 0 ? 0 : Math.max(sourceGaps[column], targetGap);
      for (let index = 0; index < shapes.length; index++) {
        const { sources, targets, logPrior } = shapes[index];
        if (sources > row || target - targets < low[row - sources] || target - targets > high[row - sources]) continue;
        const score =
          recent[sources][column - targets] + logPrior + scoreGroup(start[0] + row, target, sources, targets);
        if (score <= best) continue;
        best = score;
        move = index;
      }
      scores[column] = best;
      moves[starts[row] + target - low[row]] = move | flags;
    }
  }
  return traceBack(band, shapes, moves, starts);
}

/** A stretch that is searched again reaches this many radii beyond the points that were near the band's edge. */
const REACH = 4;

/** The ranges of indexes into `path` that lie within `reach` steps of a point in `nearEdge`. */
function stretchesAround(path: Path, nearEdge: Set<Point>, reach: number): [first: number, last: number][] {
  const stretches: [number, number][] = [];
  for (const [index, point] of path.entries()) {
    if (!nearEdge.has(point)) continue;
    const [first, last] = [Math.max(0, index - reach), Math.min(path.length - 1, index + reach)];
    const previous = stretches.at(-1);
    if (previous !== undefined && first <= previous[1]) previous[1] = last;
    else stretches.push([first, last]);
  }
  return stretches;
}

/**
 * The best path near `guide`. Where it comes close to the edge of the band, that stretch is searched again at twice the
 * radius, for as long as such a round visits at most `maxPoints`.
 */
export function searchNear(guide: Path, model: SearchModel, firstRadius: number, maxPoints: number): Path {
  let nearEdge = new Set<Point>();
  const search = (band: Band, radius: number): Path => {
    const found = bestPath(band, model);
    for (const point of found) if (isNearEdge(band, point, Math.ceil(radius / 3))) nearEdge.add(point);
    return found;
  };
  let path = search(bandAround(guide, firstRadius), firstRadius);
  for (let radius = 2 * firstRadius; nearEdge.size > 0; radius *= 2) {
    const stretches = stretchesAround(path, nearEdge, REACH * radius);
    const bands = stretches.map(([first, last]) => bandAround(path.slice(first, last + 1), radius));
    if (bands.reduce((total, band) => total + pointCount(band), 0) > maxPoints) break;
    nearEdge = new Set();
    const pieces: Path[] = [];
    let next = 0;
    for (const [index, [first, last]] of stretches.entries()) {
      pieces.push(path.slice(next, first), search(bands[index], radius));
      next = last + 1;
    }
    path = [...pieces, path.slice(next)].flat();
  }
  return path;
}

/** The sentences `[sourceFrom, sourceTo)` and `[targetFrom, targetTo)`, counted from 0. One side may be empty. */
export interface Group {
  sourceFrom: number;
  sourceTo: number;
  targetFrom: number;
  targetTo: number;
}

export const groupsOf = (path: Path): Group[] =>
  path.slice(1).map(([sourceTo, targetTo], index) => {
    const [sourceFrom, targetFrom] = path[index];
    return { sourceFrom, sourceTo, targetFrom, targetTo };
  });

export const sourcesIn = (group: Group): number => group.sourceTo - group.sourceFrom;
export const targetsIn = (group: Group): number => group.targetTo - group.targetFrom;
export const isPaired = (group: Group): boolean => sourcesIn(group) > 0 && targetsIn(group) > 0;
