/** The part of the grid of sentence boundaries that a search visits. */

/** A point of the grid: the numbers of source and target sentences before it. */
export type Point = [source: number, target: number];
/** Runs forward on both sides. The sentences between two neighbouring points are a group. */
export type Path = Point[];

/** Row `r` holds the points from `[start[0] + r, low[r]]` to `[start[0] + r, high[r]]`, both included. */
export interface Band {
  start: Point;
  end: Point;
  low: Int32Array;
  high: Int32Array;
}

/** The points within `radius` of the straight lines through the points of `guide`. */
export function bandAround(guide: Path, radius: number): Band {
  const [start, end] = [guide[0], guide[guide.length - 1]];
  const rows = end[0] - start[0] + 1;
  const left = new Int32Array(rows).fill(end[1]);
  const right = new Int32Array(rows).fill(start[1]);
  for (let step = 1; step < guide.length; step++) {
    const [[top, from], [bottom, to]] = [guide[step - 1], guide[step]];
    const slope = (to - from) / (bottom - top + 1);
    for (let offset = 0; offset <= bottom - top; offset++) {
      const row = top + offset - start[0];
      left[row] = Math.min(left[row], Math.floor(from + offset * slope));
      right[row] = Math.max(right[row], Math.ceil(from + (offset + 1) * slope));
    }
  }
  const low = left.map((_, row) => Math.max(start[1], left[Math.max(0, row - radius)] - radius));
  const high = right.map((_, row) => Math.min(end[1], right[Math.min(rows - 1, row + radius)] + radius));
  return { start, end, low, high };
}

/** The same points with the sides exchanged. */
export function transposed({ start, end, low, high }: Band): Band {
  const columns = end[1] - start[1] + 1;
  const first = new Int32Array(columns);
  const last = new Int32Array(columns);
  for (let column = 0, top = 0, bottom = 0; column < columns; column++) {
    while (high[top] < start[1] + column) top++;
    while (bottom + 1 < low.length && low[bottom + 1] <= start[1] + column) bottom++;
    first[column] = start[0] + top;
    last[column] = start[0] + bottom;
  }
  return { start: [start[1], start[0]], end: [end[1], end[0]], low: first, high: last };
}

/** Where each row starts when the rows are laid end to end, each with `extra` more places; last comes the total. */
export function rowStarts({ low, high }: Band, extra: number = 0): Int32Array {
  const starts = new Int32Array(low.length + 1);
  for (let row = 0; row < low.length; row++) starts[row + 1] = starts[row] + high[row] - low[row] + 1 + extra;
  return starts;
}

export const pointCount = ({ low, high }: Band): number =>
  high.reduce((total, last, row) => total + last - low[row] + 1, 0);

/** Whether a point is within `margin` of an edge of the band that is not an edge of the grid. */
export function isNearEdge({ start, end, low, high }: Band, [source, target]: Point, margin: number): boolean {
  const row = source - start[0];
  return (
    Math.max(start[1], target - margin) < low[Math.min(low.length - 1, row + margin)] ||
    Math.min(end[1], target + margin) > high[Math.max(0, row - margin)]
  );
}
