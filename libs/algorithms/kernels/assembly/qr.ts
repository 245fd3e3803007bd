// Updates of a thin QR factorisation. Q is stored by columns, and R by rows `stride` apart.
import { Doubles } from './inline/arrays';
import { denseAddColumns, denseColumnDots } from './dense';
import { vectorAddScaled, vectorDot, vectorScale } from './vector';

/** Removes from v its parts along Q's columns, and writes their sizes to `parts`. */
export function qrProjectOut(q: Doubles, rows: i32, count: i32, v: Doubles, parts: Doubles): void {
  // Each group of columns is used twice while it is still in the nearest cache.
  for (let first = 0; first < count; first += 4) {
    const group = q + ((<usize>first * <usize>rows) << 3);
    const size = min(4, count - first);
    const groupParts = parts + ((<usize>first) << 3);
    denseColumnDots(group, rows, 0, size, v, groupParts);
    denseAddColumns(group, rows, 0, size, groupParts, -1, v);
  }
}

function entry(r: usize, stride: i32, row: i32, column: i32): usize {
  return r + ((<usize>row * <usize>stride + <usize>column) << 3);
}

/** Writes column `size` of Q and of R, and returns the length of `residual` along the former. */
export function qrAppendColumn(
  q: Doubles,
  rows: i32,
  r: Doubles,
  stride: i32,
  size: i32,
  direction: Doubles,
  parts: Doubles,
  height: f64,
  residual: Doubles,
): f64 {
  let at = entry(r, stride, 0, size);
  for (const end = parts + ((<usize>size) << 3); parts < end; parts += 8) {
    store<f64>(at, load<f64>(parts));
    at += (<usize>stride) << 3;
  }
  store<f64>(at, height);
  const column = entry(q, rows, size, 0);
  vectorScale(column, 1 / height, direction, rows);
  return vectorDot(column, residual, rows);
}

/** Adds a multiple of a column of Q to v, and returns the new length of v. */
export function qrMoveAlong(q: Doubles, rows: i32, column: i32, distance: f64, v: Doubles): f64 {
  vectorAddScaled(v, distance, entry(q, rows, column, 0), rows);
  return sqrt(vectorDot(v, v, rows));
}

/** Solves for the first `count` unknowns, given the others. */
function solveFirst(r: usize, stride: i32, size: i32, count: i32, b: usize, x: usize): void {
  for (let i = count - 1; i >= 0; i--) {
    const diagonal = entry(r, stride, i, i);
    const at = (<usize>i) << 3;
    const known = vectorDot(diagonal + 8, x + at + 8, size - 1 - i);
    store<f64>(x + at, (load<f64>(b + at) - known) / load<f64>(diagonal));
  }
}

/** x = R⁻¹b */
export function qrSolve(r: Doubles, stride: i32, size: i32, b: Doubles, x: Doubles): void {
  solveFirst(r, stride, size, size, b, x);
}

function fourProducts(row: usize, low: v128, high: v128): v128 {
  return f64x2.add(f64x2.mul(v128.load(row), low), f64x2.mul(v128.load(row, 16), high));
}

/** The right-hand side at `b`, less both lanes of what is known. */
function remainder(b: usize, known: v128): f64 {
  return load<f64>(b) - (f64x2.extract_lane(known, 0) + f64x2.extract_lane(known, 1));
}

/** Solves for unknowns `first` to `first` + 3, given the later ones, a multiple of four in number. */
function solveFour(r: usize, stride: i32, size: i32, first: i32, b: usize, x: usize): void {
  const row0 = entry(r, stride, first, first);
  const row1 = entry(r, stride, first + 1, first);
  const row2 = entry(r, stride, first + 2, first);
  const row3 = entry(r, stride, first + 3, first);
  b += (<usize>first) << 3;
  x += (<usize>first) << 3;
  let known0 = f64x2.splat(0);
  let known1 = known0;
  let known2 = known0;
  let known3 = known0;
  // The newest unknowns come last, so the sums need not wait for the previous block's divisions.
  for (let at = (<usize>(size - first - 4)) << 3; at > 0; at -= 32) {
    const low = v128.load(x + at);
    const high = v128.load(x + at, 16);
    known0 = f64x2.add(known0, fourProducts(row0 + at, low, high));
    known1 = f64x2.add(known1, fourProducts(row1 + at, low, high));
    known2 = f64x2.add(known2, fourProducts(row2 + at, low, high));
    known3 = f64x2.add(known3, fourProducts(row3 + at, low, high));
  }
  const x3 = remainder(b + 24, known3) / load<f64>(row3, 24);
  const x2 = (remainder(b + 16, known2) - load<f64>(row2, 24) * x3) / load<f64>(row2, 16);
  const rest1 = remainder(b + 8, known1) - load<f64>(row1, 24) * x3 - load<f64>(row1, 16) * x2;
  const x1 = rest1 / load<f64>(row1, 8);
  const rest0 = remainder(b, known0) - load<f64>(row0, 24) * x3 - load<f64>(row0, 16) * x2;
  const x0 = (rest0 - load<f64>(row0, 8) * x1) / load<f64>(row0);
  v128.store(x, f64x2.replace_lane(f64x2.splat(x0), 1, x1));
  v128.store(x, f64x2.replace_lane(f64x2.splat(x2), 1, x3), 16);
}

/** x = R⁻¹b, four rows at a time. It rounds differently from `qrSolve`. */
export function qrSolveInBlocks(r: Doubles, stride: i32, size: i32, b: Doubles, x: Doubles): void {
  let unsolved = size;
  for (; unsolved >= 4; unsolved -= 4) solveFour(r, stride, size, unsolved - 4, b, x);
  solveFirst(r, stride, size, unsolved, b, x);
}

/** x = R⁻ᵀx */
export function qrSolveTransposed(r: Doubles, stride: i32, size: i32, x: Doubles): void {
  for (let i = 0; i < size; i++) {
    const diagonal = entry(r, stride, i, i);
    const at = x + ((<usize>i) << 3);
    const value = load<f64>(at) / load<f64>(diagonal);
    store<f64>(at, value);
    vectorAddScaled(at + 8, -value, diagonal + 8, size - 1 - i);
  }
}

function rotate(a: usize, b: usize, length: i32, cosine: f64, sine: f64): void {
  const bytes = (<usize>length) << 3;
  const c = f64x2.splat(cosine);
  const s = f64x2.splat(sine);
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) {
    const first = v128.load(a + at);
    const second = v128.load(b + at);
    v128.store(a + at, f64x2.add(f64x2.mul(c, first), f64x2.mul(s, second)));
    v128.store(b + at, f64x2.sub(f64x2.mul(c, second), f64x2.mul(s, first)));
  }
  if (at < bytes) {
    const first = load<f64>(a + at);
    const second = load<f64>(b + at);
    store<f64>(a + at, cosine * first + sine * second);
    store<f64>(b + at, cosine * second - sine * first);
  }
}

/** Rotates columns a and b, then b and the next, in one pass over the three. */
function rotateTwice(a: usize, rows: i32, cos1: f64, sin1: f64, cos2: f64, sin2: f64): void {
  const bytes = (<usize>rows) << 3;
  const c1 = f64x2.splat(cos1);
  const s1 = f64x2.splat(sin1);
  const c2 = f64x2.splat(cos2);
  const s2 = f64x2.splat(sin2);
  for (const end = a + (bytes & ~15); a < end; a += 16) {
    const b = a + bytes;
    const first = v128.load(a);
    const second = v128.load(b);
    const third = v128.load(b + bytes);
    const carried = f64x2.sub(f64x2.mul(c1, second), f64x2.mul(s1, first));
    v128.store(a, f64x2.add(f64x2.mul(c1, first), f64x2.mul(s1, second)));
    v128.store(b, f64x2.add(f64x2.mul(c2, carried), f64x2.mul(s2, third)));
    v128.store(b + bytes, f64x2.sub(f64x2.mul(c2, third), f64x2.mul(s2, carried)));
  }
  rotate(a, a + bytes, rows & 1, cos1, sin1);
  rotate(a + bytes, a + 2 * bytes, rows & 1, cos2, sin2);
}

/**
 * Deletes a column of R and restores its shape by Givens rotations, which also turn Q and Qᵀy.
 * Q's last column is then the direction that has left the span.
 */
export function qrDeleteColumn(
  q: Doubles,
  rows: i32,
  r: Doubles,
  stride: i32,
  size: i32,
  position: i32,
  qty: Doubles,
): void {
  for (let i = 0; i < size; i++) {
    const end = entry(r, stride, i, size - 1);
    let at = entry(r, stride, i, max(position, i - 1));
    for (; at + 16 <= end; at += 16) v128.store(at, v128.load(at, 8));
    if (at < end) store<f64>(at, load<f64>(at, 8));
  }
  let lastCosine: f64 = 1;
  let lastSine: f64 = 0;
  for (let i = position; i < size - 1; i++) {
    const upper = entry(r, stride, i, i);
    const lower = entry(r, stride, i + 1, i);
    const a = load<f64>(upper);
    const b = load<f64>(lower);
    const length = sqrt(a * a + b * b);
    const cosine = a / length;
    const sine = b / length;
    rotate(upper, lower, size - 1 - i, cosine, sine);
    rotate(entry(qty, 1, i, 0), entry(qty, 1, i + 1, 0), 1, cosine, sine);
    if ((i - position) & 1) {
      rotateTwice(entry(q, rows, i - 1, 0), rows, lastCosine, lastSine, cosine, sine);
    } else if (i == size - 2) {
      rotate(entry(q, rows, i, 0), entry(q, rows, i + 1, 0), rows, cosine, sine);
    }
    lastCosine = cosine;
    lastSine = sine;
  }
}
