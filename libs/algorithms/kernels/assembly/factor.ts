// Gram matrices and their factorisations. Everything is built from inner products of contiguous
// vectors, so a symmetric or triangular matrix is its lower triangle, stored row by row.
import { Doubles } from './inline/arrays';
import { vectorAddScaled, vectorDot } from './vector';

/** Vectors are solved for in batches that stay in the cache while the triangle passes by. */
const BATCH = 48;

function place(base: usize, stride: i32, vector: i32, entry: i32): usize {
  return base + ((<usize>vector * <usize>stride + <usize>entry) << 3);
}

/** The sum of a's lanes and the sum of b's. */
function laneSums(a: v128, b: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
}

function addTo(target: usize, value: f64): void {
  store<f64>(target, load<f64>(target) + value);
}

/** Adds the first `count` of four values. */
function addFour(target: usize, count: i32, low: v128, high: v128): void {
  if (count == 4) {
    v128.store(target, f64x2.add(v128.load(target), low));
    v128.store(target, f64x2.add(v128.load(target, 16), high), 16);
    return;
  }
  addTo(target, f64x2.extract_lane(low, 0));
  if (count > 1) addTo(target + 8, f64x2.extract_lane(low, 1));
  if (count > 2) addTo(target + 16, f64x2.extract_lane(high, 0));
}

/** c[j][i] += factor · pᵢᵀqⱼ for up to four vectors p, two q at a time. `length` is even. */
function addPanel(
  p: usize,
  pStride: i32,
  pCount: i32,
  q: usize,
  qStride: i32,
  qCount: i32,
  length: i32,
  factor: f64,
  c: usize,
  cStride: i32,
): void {
  const bytes = (<usize>length) << 3;
  const p1 = place(p, pStride, min(1, pCount - 1), 0);
  const p2 = place(p, pStride, min(2, pCount - 1), 0);
  const p3 = place(p, pStride, min(3, pCount - 1), 0);
  for (let j = 0; j < qCount; j += 2) {
    const q0 = place(q, qStride, j, 0);
    const q1 = place(q, qStride, min(j + 1, qCount - 1), 0);
    let a0 = f64x2.splat(0);
    let a1 = a0;
    let a2 = a0;
    let a3 = a0;
    let b0 = a0;
    let b1 = a0;
    let b2 = a0;
    let b3 = a0;
    for (let at: usize = 0; at < bytes; at += 16) {
      const first = v128.load(q0 + at);
      const second = v128.load(q1 + at);
      let entry = v128.load(p + at);
      a0 = f64x2.add(a0, f64x2.mul(entry, first));
      b0 = f64x2.add(b0, f64x2.mul(entry, second));
      entry = v128.load(p1 + at);
      a1 = f64x2.add(a1, f64x2.mul(entry, first));
      b1 = f64x2.add(b1, f64x2.mul(entry, second));
      entry = v128.load(p2 + at);
      a2 = f64x2.add(a2, f64x2.mul(entry, first));
      b2 = f64x2.add(b2, f64x2.mul(entry, second));
      entry = v128.load(p3 + at);
      a3 = f64x2.add(a3, f64x2.mul(entry, first));
      b3 = f64x2.add(b3, f64x2.mul(entry, second));
    }
    const factors = f64x2.splat(factor);
    const lowA = f64x2.mul(factors, laneSums(a0, a1));
    const highA = f64x2.mul(factors, laneSums(a2, a3));
    const lowB = f64x2.mul(factors, laneSums(b0, b1));
    const highB = f64x2.mul(factors, laneSums(b2, b3));
    addFour(place(c, cStride, j, 0), pCount, lowA, highA);
    if (j + 1 < qCount) addFour(place(c, cStride, j + 1, 0), pCount, lowB, highB);
  }
}

/**
 * c[j][i] += pᵢᵀqⱼ, for vectors of even length that lie end to end. With `lower`, p is q, and only
 * the entries on and near the lower triangle are computed.
 */
export function factorAddProducts(
  p: Doubles,
  pCount: i32,
  q: Doubles,
  qCount: i32,
  length: i32,
  lower: bool,
  c: Doubles,
): void {
  for (let start = 0; start < qCount; start += 4 * BATCH) {
    const end = min(qCount, start + 4 * BATCH);
    const needed = lower ? end : pCount;
    for (let i = 0; i < needed; i += 4) {
      const j = lower ? max(i, start) : start;
      const panel = place(p, length, i, 0);
      const others = place(q, length, j, 0);
      const target = place(c, pCount, j, i);
      addPanel(
        panel,
        length,
        min(4, pCount - i),
        others,
        length,
        end - j,
        length,
        1,
        target,
        pCount,
      );
    }
  }
}

/** Entry i of vector j of the source becomes entry j of vector i of the target. */
export function factorTranspose(
  source: Doubles,
  length: i32,
  count: i32,
  target: Doubles,
  targetStride: i32,
): void {
  for (let first = 0; first < count; first += 8) {
    const last = min(count, first + 8);
    for (let i = 0; i < length; i++) {
      for (let j = first; j < last; j++) {
        store<f64>(place(target, targetStride, i, j), load<f64>(place(source, length, j, i)));
      }
    }
  }
}

/** b = L⁻¹b for `count` vectors b, where L has this size and its rows are `stride` apart. */
export function factorSolveLower(
  l: Doubles,
  stride: i32,
  size: i32,
  b: Doubles,
  bStride: i32,
  count: i32,
): void {
  for (let start = 0; start < count; start += BATCH) {
    const batch = place(b, bStride, start, 0);
    const inBatch = min(BATCH, count - start);
    for (let first = 0; first < size; first += 4) {
      const rows = min(4, size - first);
      const unknowns = place(batch, bStride, 0, first);
      const panel = place(l, stride, first, 0);
      addPanel(panel, stride, rows, batch, bStride, inBatch, first, -1, unknowns, bStride);
      for (let i = 0; i < rows; i++) {
        const row = place(panel, stride, i, first);
        const inverse = 1 / load<f64>(row + (i << 3));
        for (let j = 0; j < inBatch; j++) {
          const x = place(unknowns, bStride, j, 0);
          let rest = load<f64>(x + (i << 3));
          for (let t = 0; t < i; t++) rest -= load<f64>(row + (t << 3)) * load<f64>(x + (t << 3));
          store<f64>(x + (i << 3), rest * inverse);
        }
      }
    }
  }
}

/** b = L⁻ᵀb */
export function factorSolveUpper(l: Doubles, stride: i32, size: i32, b: Doubles): void {
  for (let i = size - 1; i >= 0; i--) {
    const value = load<f64>(place(b, 0, 0, i)) / load<f64>(place(l, stride, i, i));
    store<f64>(place(b, 0, 0, i), value);
    vectorAddScaled(b, -value, place(l, stride, i, 0), i);
  }
}

/** Overwrites C with the L of C = LLᵀ. A pivot that rounding takes below `floor` is raised to it. */
export function factorCholesky(c: Doubles, size: i32, floor: f64): void {
  for (let first = 0; first < size; first += 16) {
    const count = min(16, size - first);
    const rows = place(c, size, first, 0);
    factorSolveLower(c, size, first, rows, size, count);
    for (let i = 0; i < count; i += 4) {
      const panel = place(rows, size, i, 0);
      const target = place(rows, size, i, first + i);
      addPanel(panel, size, min(4, count - i), panel, size, count - i, first, -1, target, size);
    }
    for (let i = 0; i < count; i++) {
      const row = place(rows, size, i, first);
      for (let j = 0; j <= i; j++) {
        const other = place(rows, size, j, first);
        const rest = load<f64>(row + (j << 3)) - vectorDot(row, other, j);
        store<f64>(
          row + (j << 3),
          j < i ? rest / load<f64>(other + (j << 3)) : sqrt(max(rest, floor)),
        );
      }
    }
  }
}

/**
 * One pass of Householder's reduction over the first `size` rows of a symmetric C: it applies the
 * last reflection, C −= vwᵀ + wvᵀ, and begins the next, p = Cu.
 */
export function factorReflect(
  c: Doubles,
  stride: i32,
  size: i32,
  v: Doubles,
  w: Doubles,
  u: Doubles,
  p: Doubles,
): void {
  for (let i = 0; i < size; i++) {
    const row = place(c, stride, i, 0);
    const diagonal = (<usize>i) << 3;
    const vi = load<f64>(v + diagonal);
    const wi = load<f64>(w + diagonal);
    const ui = load<f64>(u + diagonal);
    const vis = f64x2.splat(vi);
    const wis = f64x2.splat(wi);
    const uis = f64x2.splat(ui);
    let lanes = f64x2.splat(0);
    let at: usize = 0;
    for (const end = diagonal & ~15; at < end; at += 16) {
      const change = f64x2.add(
        f64x2.mul(vis, v128.load(w + at)),
        f64x2.mul(wis, v128.load(v + at)),
      );
      const entries = f64x2.sub(v128.load(row + at), change);
      v128.store(row + at, entries);
      lanes = f64x2.add(lanes, f64x2.mul(entries, v128.load(u + at)));
      v128.store(p + at, f64x2.add(v128.load(p + at), f64x2.mul(entries, uis)));
    }
    let sum = f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
    for (; at <= diagonal; at += 8) {
      const entry = load<f64>(row + at) - (vi * load<f64>(w + at) + wi * load<f64>(v + at));
      store<f64>(row + at, entry);
      sum += entry * load<f64>(u + at);
      if (at < diagonal) addTo(p + at, entry * ui);
    }
    store<f64>(p + diagonal, sum);
  }
}

/** Applies I − uuᵀ for the u left of the diagonal in each row: from the last row up, or the reverse. */
export function factorApplyReflections(c: Doubles, size: i32, upwards: bool, x: Doubles): void {
  for (let step = 1; step < size; step++) {
    const i = upwards ? size - step : step;
    const u = place(c, size, i, 0);
    vectorAddScaled(x, -vectorDot(u, x, i), u, i);
  }
}
