/**
 * The inner loops of the networks, in AssemblyScript; `npm run build` compiles them to WebAssembly with SIMD. Every
 * array is given by the index of its first float, and every length is a multiple of 8.
 */

/** JavaScript's `Math.log`. AssemblyScript's would keep a table in the memory, all of which is the caller's. */
declare function log(value: f64): f64;

const FLOAT: usize = 4;
const LANES: usize = 4 * FLOAT;

function mulAdd(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

function total(lanes: v128): f32 {
  return (
    f32x4.extract_lane(lanes, 0) +
    f32x4.extract_lane(lanes, 1) +
    f32x4.extract_lane(lanes, 2) +
    f32x4.extract_lane(lanes, 3)
  );
}

/**
 * C = A B, where C has `rows` (a multiple of 4) and `columns`. A[r][k] is at `a + r * aRow + k * aStep`, and B[k][c] at
 * `b + k * bStep + c * bColumn`, so either may be transposed. `panel` is room for 8 columns of B.
 */
export function multiply(
  c: usize,
  a: usize,
  aRow: usize,
  aStep: usize,
  b: usize,
  bStep: usize,
  bColumn: usize,
  rows: usize,
  depth: usize,
  columns: usize,
  panel: usize,
): void {
  const down = aRow * FLOAT;
  const along = aStep * FLOAT;
  const width = columns * FLOAT;
  const first = panel * FLOAT;
  const end = first + depth * 2 * LANES;
  for (let column: usize = 0; column < columns; column += 8) {
    for (let k: usize = 0; k < depth; k++) {
      for (let lane: usize = 0; lane < 8; lane++)
        store<f32>(first + (8 * k + lane) * FLOAT, load<f32>((b + k * bStep + (column + lane) * bColumn) * FLOAT));
    }
    for (let row: usize = 0; row < rows; row += 4) {
      // A tile of 4 by 8 stays in registers.
      let c00 = f32x4.splat(0),
        c01 = c00,
        c10 = c00,
        c11 = c00,
        c20 = c00,
        c21 = c00,
        c30 = c00,
        c31 = c00;
      let from = (a + row * aRow) * FLOAT;
      for (let at = first; at < end; at += 2 * LANES) {
        const left = v128.load(at);
        const right = v128.load(at, LANES);
        let value = v128.load32_splat(from);
        c00 = mulAdd(c00, value, left);
        c01 = mulAdd(c01, value, right);
        value = v128.load32_splat(from + down);
        c10 = mulAdd(c10, value, left);
        c11 = mulAdd(c11, value, right);
        value = v128.load32_splat(from + 2 * down);
        c20 = mulAdd(c20, value, left);
        c21 = mulAdd(c21, value, right);
        value = v128.load32_splat(from + 3 * down);
        c30 = mulAdd(c30, value, left);
        c31 = mulAdd(c31, value, right);
        from += along;
      }
      const to = (c + row * columns + column) * FLOAT;
      v128.store(to, c00);
      v128.store(to, c01, LANES);
      v128.store(to + width, c10);
      v128.store(to + width, c11, LANES);
      v128.store(to + 2 * width, c20);
      v128.store(to + 2 * width, c21, LANES);
      v128.store(to + 3 * width, c30);
      v128.store(to + 3 * width, c31, LANES);
    }
  }
}

/** to = a + scale b */
export function add(to: usize, a: usize, b: usize, scale: f32, length: usize): void {
  const scales = f32x4.splat(scale);
  for (let at: usize = 0; at < length; at += 4) {
    v128.store((to + at) * FLOAT, mulAdd(v128.load((a + at) * FLOAT), scales, v128.load((b + at) * FLOAT)));
  }
}

export function dot(a: usize, b: usize, length: usize): f32 {
  let even = f32x4.splat(0),
    odd = even;
  for (let at: usize = 0; at < length; at += 8) {
    even = mulAdd(even, v128.load((a + at) * FLOAT), v128.load((b + at) * FLOAT));
    odd = mulAdd(odd, v128.load((a + at) * FLOAT, LANES), v128.load((b + at) * FLOAT, LANES));
  }
  return total(f32x4.add(even, odd));
}

/** to = vector × matrix, where `columns` is a multiple of 32. Zeros cost next to nothing. `list` is room for 2 × `depth`. */
export function transform(to: usize, vector: usize, matrix: usize, depth: usize, columns: usize, list: usize): void {
  let end = list * FLOAT;
  for (let k: usize = 0; k < depth; k++) {
    const value = load<f32>((vector + k) * FLOAT);
    store<f32>(end, value);
    store<u32>(end, u32((matrix + k * columns) * FLOAT), FLOAT);
    end += usize(value !== 0) * 2 * FLOAT;
  }
  for (let column: usize = 0; column < columns * FLOAT; column += 8 * LANES) {
    let s0 = f32x4.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0,
      s4 = s0,
      s5 = s0,
      s6 = s0,
      s7 = s0;
    for (let at = list * FLOAT; at < end; at += 2 * FLOAT) {
      const value = v128.load32_splat(at);
      const row = usize(load<u32>(at, FLOAT)) + column;
      s0 = mulAdd(s0, value, v128.load(row));
      s1 = mulAdd(s1, value, v128.load(row, 16));
      s2 = mulAdd(s2, value, v128.load(row, 32));
      s3 = mulAdd(s3, value, v128.load(row, 48));
      s4 = mulAdd(s4, value, v128.load(row, 64));
      s5 = mulAdd(s5, value, v128.load(row, 80));
      s6 = mulAdd(s6, value, v128.load(row, 96));
      s7 = mulAdd(s7, value, v128.load(row, 112));
    }
    const out = to * FLOAT + column;
    v128.store(out, s0);
    v128.store(out, s1, 16);
    v128.store(out, s2, 32);
    v128.store(out, s3, 48);
    v128.store(out, s4, 64);
    v128.store(out, s5, 80);
    v128.store(out, s6, 96);
    v128.store(out, s7, 112);
  }
}

/** Zeroes each of `values` whose gate is not positive. With the values as their own gates, that is the rectifier. */
export function gate(values: usize, gates: usize, length: usize): void {
  for (let at: usize = 0; at < length; at += 4) {
    const isOpen = f32x4.gt(v128.load((gates + at) * FLOAT), f32x4.splat(0));
    v128.store((values + at) * FLOAT, v128.and(v128.load((values + at) * FLOAT), isOpen));
  }
}

/** The rectified sum of `count` vectors, whose starts are the integers at `list`. `length` is a multiple of 16. */
export function sumRectified(to: usize, list: usize, count: usize, length: usize): void {
  const zero = f32x4.splat(0);
  for (let column: usize = 0; column < length * FLOAT; column += 4 * LANES) {
    let s0 = zero,
      s1 = zero,
      s2 = zero,
      s3 = zero;
    for (let at = list; at < list + count; at++) {
      const row = usize(load<u32>(at * FLOAT)) * FLOAT + column;
      s0 = f32x4.add(s0, v128.load(row));
      s1 = f32x4.add(s1, v128.load(row, 16));
      s2 = f32x4.add(s2, v128.load(row, 32));
      s3 = f32x4.add(s3, v128.load(row, 48));
    }
    const out = to * FLOAT + column;
    v128.store(out, f32x4.pmax(s0, zero));
    v128.store(out, f32x4.pmax(s1, zero), 16);
    v128.store(out, f32x4.pmax(s2, zero), 32);
    v128.store(out, f32x4.pmax(s3, zero), 48);
  }
}

/** log Σ exp(a + b), to about 5 digits. `length` is a multiple of 4. */
export function logSumExp(a: usize, b: usize, length: usize): f32 {
  let tops = f32x4.splat(-Infinity);
  for (let at: usize = 0; at < length; at += 4)
    tops = f32x4.pmax(tops, f32x4.add(v128.load((a + at) * FLOAT), v128.load((b + at) * FLOAT)));
  tops = f32x4.pmax(tops, v128.shuffle<f32>(tops, tops, 2, 3, 0, 1));
  tops = f32x4.pmax(tops, v128.shuffle<f32>(tops, tops, 1, 0, 3, 2));
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < length; at += 4) {
    const term = f32x4.sub(f32x4.add(v128.load((a + at) * FLOAT), v128.load((b + at) * FLOAT)), tops);
    const held = f32x4.pmax(f32x4.mul(term, f32x4.splat(f32(Math.LOG2E))), f32x4.splat(-100));
    const whole = f32x4.nearest(held);
    // The whole part of the power of 2 goes straight into the exponent's bits, and a Taylor series does the rest.
    const rest = f32x4.mul(f32x4.sub(held, whole), f32x4.splat(f32(Math.LN2)));
    let series = mulAdd(f32x4.splat(1.0 / 24), rest, f32x4.splat(1.0 / 120));
    series = mulAdd(f32x4.splat(1.0 / 6), rest, series);
    series = mulAdd(f32x4.splat(0.5), rest, series);
    series = mulAdd(f32x4.splat(1), rest, series);
    series = mulAdd(f32x4.splat(1), rest, series);
    sum = mulAdd(sum, series, i32x4.shl(i32x4.add(i32x4.trunc_sat_f32x4_s(whole), i32x4.splat(127)), 23));
  }
  return f32x4.extract_lane(tops, 0) + f32(log(total(sum)));
}

/** One step of Adam (Kingma and Ba 2015). The caller folds the bias correction into `rate`. */
export function adam(weights: usize, gradient: usize, means: usize, squares: usize, rate: f32, length: usize): void {
  // The small terms keep idle moments from sinking to subnormal numbers, which are very slow.
  const tiny = f32x4.splat(1e-12);
  for (let at: usize = 0; at < length; at += 4) {
    const slope = f32x4.add(v128.load((gradient + at) * FLOAT), tiny);
    const mean = mulAdd(f32x4.mul(f32x4.splat(0.1), slope), f32x4.splat(0.9), v128.load((means + at) * FLOAT));
    const square = mulAdd(
      f32x4.mul(f32x4.splat(0.001), f32x4.mul(slope, slope)),
      f32x4.splat(0.999),
      v128.load((squares + at) * FLOAT),
    );
    v128.store((means + at) * FLOAT, mean);
    v128.store((squares + at) * FLOAT, square);
    const step = f32x4.div(mean, f32x4.add(f32x4.sqrt(square), f32x4.splat(1e-4)));
    v128.store((weights + at) * FLOAT, mulAdd(v128.load((weights + at) * FLOAT), f32x4.splat(-rate), step));
  }
}
