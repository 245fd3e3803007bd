import { Doubles } from './inline/arrays';

function total(a: v128, b: v128, c: v128, d: v128): f64 {
  const pair = f64x2.add(f64x2.add(a, b), f64x2.add(c, d));
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/**
 * Adds to each column t of a tableau t[row] times `pivot`. In the same trip through memory
 * it takes t's inner product with `slopes`, and its squared length, as a pair of `sums`.
 */
export function simplexEliminate(
  tableau: Doubles,
  rows: i32,
  cols: i32,
  row: i32,
  pivot: Doubles,
  slopes: Doubles,
  sums: Doubles,
): void {
  const bytes = (<usize>rows) << 3;
  for (let j = 0; j < cols; j++, tableau += bytes, sums += 16) {
    const weight = load<f64>(tableau + ((<usize>row) << 3));
    const weights = f64x2.splat(weight);
    let l0 = f64x2.splat(0);
    let l1 = l0;
    let l2 = l0;
    let l3 = l0;
    let s0 = l0;
    let s1 = l0;
    let s2 = l0;
    let s3 = l0;
    let at: usize = 0;
    for (; at + 64 <= bytes; at += 64) {
      const t = tableau + at;
      const p = pivot + at;
      const t0 = f64x2.add(v128.load(t), f64x2.mul(weights, v128.load(p)));
      const t1 = f64x2.add(v128.load(t, 16), f64x2.mul(weights, v128.load(p, 16)));
      const t2 = f64x2.add(v128.load(t, 32), f64x2.mul(weights, v128.load(p, 32)));
      const t3 = f64x2.add(v128.load(t, 48), f64x2.mul(weights, v128.load(p, 48)));
      v128.store(t, t0);
      v128.store(t, t1, 16);
      v128.store(t, t2, 32);
      v128.store(t, t3, 48);
      l0 = f64x2.add(l0, f64x2.mul(t0, v128.load(slopes + at)));
      l1 = f64x2.add(l1, f64x2.mul(t1, v128.load(slopes + at, 16)));
      l2 = f64x2.add(l2, f64x2.mul(t2, v128.load(slopes + at, 32)));
      l3 = f64x2.add(l3, f64x2.mul(t3, v128.load(slopes + at, 48)));
      s0 = f64x2.add(s0, f64x2.mul(t0, t0));
      s1 = f64x2.add(s1, f64x2.mul(t1, t1));
      s2 = f64x2.add(s2, f64x2.mul(t2, t2));
      s3 = f64x2.add(s3, f64x2.mul(t3, t3));
    }
    let level = total(l0, l1, l2, l3);
    let square = total(s0, s1, s2, s3);
    for (; at < bytes; at += 8) {
      const entry = load<f64>(tableau + at) + weight * load<f64>(pivot + at);
      store<f64>(tableau + at, entry);
      level += entry * load<f64>(slopes + at);
      square += entry * entry;
    }
    store<f64>(sums, level);
    store<f64>(sums, square, 8);
  }
}
