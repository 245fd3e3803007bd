// Products with a matrix stored column by column. They take four columns at a time, which loads
// the vector a quarter as often; a last, short group repeats its final column.
// `list` points to the numbers of the columns to use, or is 0 for the first `count` columns.

export function listed(list: usize, position: i32): usize {
  return <usize>(list ? load<i32>(list + ((<usize>position) << 2)) : position);
}

function laneSum(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

/** out[j] = aⱼᵀr for each listed column j. */
export function denseColumnDots(
  matrix: usize,
  rows: i32,
  list: usize,
  count: i32,
  r: usize,
  out: usize,
): void {
  const bytes = (<usize>rows) << 3;
  for (let first = 0; first < count; first += 4) {
    const ja = listed(list, first);
    const jb = listed(list, min(first + 1, count - 1));
    const jc = listed(list, min(first + 2, count - 1));
    const jd = listed(list, min(first + 3, count - 1));
    const a = matrix + ja * bytes;
    const b = matrix + jb * bytes;
    const c = matrix + jc * bytes;
    const d = matrix + jd * bytes;
    let lanesA = f64x2.splat(0);
    let lanesB = lanesA;
    let lanesC = lanesA;
    let lanesD = lanesA;
    let at: usize = 0;
    for (; at + 32 <= bytes; at += 32) {
      const low = v128.load(r + at);
      const high = v128.load(r + at, 16);
      lanesA = f64x2.add(lanesA, fourProducts(a + at, low, high));
      lanesB = f64x2.add(lanesB, fourProducts(b + at, low, high));
      lanesC = f64x2.add(lanesC, fourProducts(c + at, low, high));
      lanesD = f64x2.add(lanesD, fourProducts(d + at, low, high));
    }
    let sumA = laneSum(lanesA);
    let sumB = laneSum(lanesB);
    let sumC = laneSum(lanesC);
    let sumD = laneSum(lanesD);
    for (; at < bytes; at += 8) {
      const value = load<f64>(r + at);
      sumA += value * load<f64>(a + at);
      sumB += value * load<f64>(b + at);
      sumC += value * load<f64>(c + at);
      sumD += value * load<f64>(d + at);
    }
    store<f64>(out + (ja << 3), sumA);
    store<f64>(out + (jb << 3), sumB);
    store<f64>(out + (jc << 3), sumC);
    store<f64>(out + (jd << 3), sumD);
  }
}

function fourProducts(column: usize, low: v128, high: v128): v128 {
  return f64x2.add(f64x2.mul(v128.load(column), low), f64x2.mul(v128.load(column, 16), high));
}

function weighted(first: v128, firstWeight: v128, second: v128, secondWeight: v128): v128 {
  return f64x2.add(f64x2.mul(first, firstWeight), f64x2.mul(second, secondWeight));
}

function weightAt(weights: usize, position: i32, count: i32): f64 {
  return position < count ? load<f64>(weights + ((<usize>position) << 3)) : 0;
}

/** out += factor · Σᵢ weights[i] · (the i-th listed column) */
export function denseAddColumns(
  matrix: usize,
  rows: i32,
  list: usize,
  count: i32,
  weights: usize,
  factor: f64,
  out: usize,
): void {
  const bytes = (<usize>rows) << 3;
  for (let first = 0; first < count; first += 4) {
    const a = matrix + listed(list, first) * bytes;
    const b = matrix + listed(list, min(first + 1, count - 1)) * bytes;
    const c = matrix + listed(list, min(first + 2, count - 1)) * bytes;
    const d = matrix + listed(list, min(first + 3, count - 1)) * bytes;
    const wa = f64x2.splat(factor * weightAt(weights, first, count));
    const wb = f64x2.splat(factor * weightAt(weights, first + 1, count));
    const wc = f64x2.splat(factor * weightAt(weights, first + 2, count));
    const wd = f64x2.splat(factor * weightAt(weights, first + 3, count));
    let at: usize = 0;
    for (; at + 32 <= bytes; at += 32) {
      const low = f64x2.add(
        weighted(v128.load(a + at), wa, v128.load(b + at), wb),
        weighted(v128.load(c + at), wc, v128.load(d + at), wd),
      );
      const high = f64x2.add(
        weighted(v128.load(a + at, 16), wa, v128.load(b + at, 16), wb),
        weighted(v128.load(c + at, 16), wc, v128.load(d + at, 16), wd),
      );
      v128.store(out + at, f64x2.add(v128.load(out + at), low));
      v128.store(out + at, f64x2.add(v128.load(out + at, 16), high), 16);
    }
    for (; at < bytes; at += 8) {
      const sum = f64x2.add(
        weighted(v128.load64_zero(a + at), wa, v128.load64_zero(b + at), wb),
        weighted(v128.load64_zero(c + at), wc, v128.load64_zero(d + at), wd),
      );
      store<f64>(out + at, load<f64>(out + at) + f64x2.extract_lane(sum, 0));
    }
  }
}
