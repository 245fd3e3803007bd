// Ax and Aᵀr in 16-bit integers: eight products an instruction, on a quarter of the memory.
import { ColumnList, Doubles, Int16s, Int32s, listed } from './inline/arrays';
import { columnDots } from './inline/column-dots';

/** Adding this leaves a double's nearest integer in its low bits. */
const ROUNDER: f64 = 6755399441055744.0;

/** Writes round(factor · source), then zeros up to `paddedLength`. */
function quantise(source: usize, length: i32, factor: f64, target: usize, paddedLength: i32): void {
  const factors = f64x2.splat(factor);
  const rounder = f64x2.splat(ROUNDER);
  let i = 0;
  for (; i + 4 <= length; i += 4, source += 32, target += 8) {
    const low = f64x2.add(f64x2.mul(v128.load(source), factors), rounder);
    const high = f64x2.add(f64x2.mul(v128.load(source, 16), factors), rounder);
    const words = v128.shuffle<i32>(low, high, 0, 2, 4, 6);
    v128.store64_lane(target, i16x8.narrow_i32x4_s(words, words), 0);
  }
  for (; i < paddedLength; i++, source += 8, target += 2) {
    store<i16>(target, i < length ? <i16>nearest(factor * load<f64>(source)) : 0);
  }
}

/** Quantises each listed column, which `target` holds `paddedRows` apart. */
export function quantiseColumns(
  source: Doubles,
  rows: i32,
  list: ColumnList,
  count: i32,
  factor: f64,
  target: Int16s,
  paddedRows: i32,
): void {
  for (let j = 0; j < count; j++) {
    quantise(source + ((listed(list, j) * <usize>rows) << 3), rows, factor, target, paddedRows);
    target += (<usize>paddedRows) << 1;
  }
}

/** out[j] = factor · aⱼᵀr for each listed j. `rows` is a multiple of 16, and no sum overflows. */
export function quantisedColumnDots(
  matrix: Int16s,
  rows: i32,
  list: ColumnList,
  count: i32,
  r: Int16s,
  factor: f64,
  out: Doubles,
): void {
  columnDots<i16>(matrix, rows, list, count, r, factor, out);
}

/** Of two columns' next eight rows: the first four, or the last, times a pair of weights. */
function lowSums(a: v128, b: v128, weights: v128): v128 {
  return i32x4.dot_i16x8_s(v128.shuffle<i16>(a, b, 0, 8, 1, 9, 2, 10, 3, 11), weights);
}

function highSums(a: v128, b: v128, weights: v128): v128 {
  return i32x4.dot_i16x8_s(v128.shuffle<i16>(a, b, 4, 12, 5, 13, 6, 14, 7, 15), weights);
}

/** sums += Ax. `rows` is a multiple of 16, and x is padded with zeros to a multiple of 4. */
export function quantisedAddColumns(
  matrix: Int16s,
  rows: i32,
  cols: i32,
  x: Int16s,
  sums: Int32s,
): void {
  const bytes = (<usize>rows) << 1;
  for (let first = 0; first < cols; first += 4, x += 8) {
    const a = matrix + <usize>first * bytes;
    const b = matrix + <usize>min(first + 1, cols - 1) * bytes;
    const c = matrix + <usize>min(first + 2, cols - 1) * bytes;
    const d = matrix + <usize>min(first + 3, cols - 1) * bytes;
    const ab = v128.load32_splat(x);
    const cd = v128.load32_splat(x, 4);
    for (let at: usize = 0, to = sums; at < bytes; at += 16, to += 32) {
      const fromA = v128.load(a + at);
      const fromB = v128.load(b + at);
      const fromC = v128.load(c + at);
      const fromD = v128.load(d + at);
      const low = i32x4.add(lowSums(fromA, fromB, ab), lowSums(fromC, fromD, cd));
      const high = i32x4.add(highSums(fromA, fromB, ab), highSums(fromC, fromD, cd));
      v128.store(to, i32x4.add(v128.load(to), low));
      v128.store(to, i32x4.add(v128.load(to, 16), high), 16);
    }
  }
}

/** out = unit · sums */
export function quantisedToDoubles(sums: Int32s, length: i32, unit: f64, out: Doubles): void {
  for (let i = 0; i < length; i++, sums += 4, out += 8) store<f64>(out, unit * load<i32>(sums));
}
