// Sums are taken in a fixed order, so every machine gets the same bits.
import { Doubles, Int32s, Uint32s } from './inline/arrays';

export function vectorDot(a: Doubles, b: Doubles, length: i32): f64 {
  const bytes = (<usize>length) << 3;
  let low = f64x2.splat(0);
  let high = f64x2.splat(0);
  let at: usize = 0;
  for (; at + 32 <= bytes; at += 32) {
    low = f64x2.add(low, f64x2.mul(v128.load(a + at), v128.load(b + at)));
    high = f64x2.add(high, f64x2.mul(v128.load(a + at, 16), v128.load(b + at, 16)));
  }
  const both = f64x2.add(low, high);
  let sum = f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1);
  for (; at < bytes; at += 8) sum += load<f64>(a + at) * load<f64>(b + at);
  return sum;
}

/** target += factor · source */
export function vectorAddScaled(target: Doubles, factor: f64, source: Doubles, length: i32): void {
  const bytes = (<usize>length) << 3;
  const factors = f64x2.splat(factor);
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) {
    const term = f64x2.mul(factors, v128.load(source + at));
    v128.store(target + at, f64x2.add(v128.load(target + at), term));
  }
  if (at < bytes) store<f64>(target + at, load<f64>(target + at) + factor * load<f64>(source + at));
}

/** target = factor · source */
export function vectorScale(target: Doubles, factor: f64, source: Doubles, length: i32): void {
  const bytes = (<usize>length) << 3;
  const factors = f64x2.splat(factor);
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) {
    v128.store(target + at, f64x2.mul(factors, v128.load(source + at)));
  }
  if (at < bytes) store<f64>(target + at, factor * load<f64>(source + at));
}

/** NaN if any entry is. Magnitudes are in the order of their bits, which are quicker to compare. */
export function vectorMaxAbs(v: Doubles, length: i32): f64 {
  let largest: u64 = 0;
  for (const end = v + ((<usize>length) << 3); v < end; v += 8) {
    const bits = load<u64>(v) << 1;
    largest = select(bits, largest, bits > largest);
  }
  return reinterpret<f64>(largest >> 1);
}

/** scores = |products · weights|; returns the largest. */
export function vectorScores(
  products: Doubles,
  weights: Doubles,
  length: i32,
  scores: Doubles,
): f64 {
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
export function vectorListReaching(scores: Doubles, length: i32, bar: f64, list: Int32s): i32 {
  let end = list;
  for (let j = 0; j < length; j++, scores += 8) {
    store<i32>(end, j);
    end += (<usize>(load<f64>(scores) >= bar)) << 2;
  }
  return <i32>((end - list) >> 2);
}

/** Lists the places at which v is outside [low, high], with how far outside, and counts them. */
export function vectorExcess(
  v: Doubles,
  length: i32,
  low: f64,
  high: f64,
  list: Uint32s,
  excess: Doubles,
): i32 {
  const lows = f64x2.splat(low);
  const highs = f64x2.splat(high);
  let count: usize = 0;
  for (let j = 0; j < length; j++, v += 8) {
    const value = v128.load64_splat(v);
    const over = f64x2.extract_lane(
      f64x2.sub(value, f64x2.pmin(f64x2.pmax(value, lows), highs)),
      0,
    );
    store<i32>(list + (count << 2), j);
    store<f64>(excess + (count << 3), over);
    count += <usize>(reinterpret<u64>(over) << 1 != 0);
  }
  return <i32>count;
}
