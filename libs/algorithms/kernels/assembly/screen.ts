// Aᵀr in 16-bit integers: eight products an instruction, on a quarter of the memory.
import { listed } from './dense';

/** Adding this leaves a double's nearest integer in its low bits. */
const ROUNDER: f64 = 6755399441055744.0;

/** Writes round(factor · source), then zeros up to `paddedLength`. */
export function screenQuantise(
  source: usize,
  length: i32,
  factor: f64,
  target: usize,
  paddedLength: i32,
): void {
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

function sixteenProducts(column: usize, low: v128, high: v128): v128 {
  return i32x4.add(
    i32x4.dot_i16x8_s(v128.load(column), low),
    i32x4.dot_i16x8_s(v128.load(column, 16), high),
  );
}

/** The sum of a's lanes and the sum of b's, as doubles. */
function laneSums(a: v128, b: v128): v128 {
  const halves = i32x4.add(
    v128.shuffle<i32>(a, b, 0, 4, 1, 5),
    v128.shuffle<i32>(a, b, 2, 6, 3, 7),
  );
  return f64x2.convert_low_i32x4_s(
    i32x4.add(halves, v128.shuffle<i32>(halves, halves, 2, 3, 2, 3)),
  );
}

/** out[j] = factor · aⱼᵀr for each listed j. `rows` is a multiple of 16, and no sum overflows. */
export function screenColumnDots(
  matrix: usize,
  rows: i32,
  list: usize,
  count: i32,
  r: usize,
  factor: f64,
  out: usize,
): void {
  const bytes = (<usize>rows) << 1;
  const factors = f64x2.splat(factor);
  for (let first = 0; first < count; first += 4) {
    const ja = listed(list, first);
    const jb = listed(list, min(first + 1, count - 1));
    const jc = listed(list, min(first + 2, count - 1));
    const jd = listed(list, min(first + 3, count - 1));
    const a = matrix + ja * bytes;
    const b = matrix + jb * bytes;
    const c = matrix + jc * bytes;
    const d = matrix + jd * bytes;
    let lanesA = i32x4.splat(0);
    let lanesB = lanesA;
    let lanesC = lanesA;
    let lanesD = lanesA;
    for (let at: usize = 0; at < bytes; at += 32) {
      const low = v128.load(r + at);
      const high = v128.load(r + at, 16);
      lanesA = i32x4.add(lanesA, sixteenProducts(a + at, low, high));
      lanesB = i32x4.add(lanesB, sixteenProducts(b + at, low, high));
      lanesC = i32x4.add(lanesC, sixteenProducts(c + at, low, high));
      lanesD = i32x4.add(lanesD, sixteenProducts(d + at, low, high));
    }
    const firstTwo = f64x2.mul(laneSums(lanesA, lanesB), factors);
    const lastTwo = f64x2.mul(laneSums(lanesC, lanesD), factors);
    v128.store64_lane(out + (ja << 3), firstTwo, 0);
    v128.store64_lane(out + (jb << 3), firstTwo, 1);
    v128.store64_lane(out + (jc << 3), lastTwo, 0);
    v128.store64_lane(out + (jd << 3), lastTwo, 1);
  }
}

/** scores = |products · weights|; returns the largest. */
export function screenScores(products: usize, weights: usize, length: i32, scores: usize): f64 {
  const bytes = (<usize>length) << 3;
  let largest = f64x2.splat(0);
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) {
    const pair = f64x2.abs(f64x2.mul(v128.load(products + at), v128.load(weights + at)));
    v128.store(scores + at, pair);
    largest = f64x2.pmax(largest, pair);
  }
  let last: f64 = 0;
  if (at < bytes) {
    last = abs(load<f64>(products + at) * load<f64>(weights + at));
    store<f64>(scores + at, last);
  }
  return max(last, max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1)));
}

/** Lists the places whose score reaches `bar`, and returns their number. */
export function screenListReaching(scores: usize, length: i32, bar: f64, list: usize): i32 {
  let end = list;
  for (let j = 0; j < length; j++, scores += 8) {
    store<i32>(end, j);
    end += (<usize>(load<f64>(scores) >= bar)) << 2;
  }
  return <i32>((end - list) >> 2);
}
