// The passes of Stockham's self-sorting FFT. With n = radix · groups · stride, a pass reads
// x[q + stride·(p + groups·j)] for j < radix, transforms those values, and writes output j, times
// roots[p·stride·j], to y[q + stride·(radix·p + j)]. roots[j] is e^(−2πij/n).
import { Doubles } from './inline/arrays';
import { Complex } from './inline/complex';

const SIN_THIRD = 0.8660254037844386;
const COS_FIFTH = 0.30901699437494745;
const SIN_FIFTH = 0.9510565162951535;
const COS_TWO_FIFTHS = -0.8090169943749475;
const SIN_TWO_FIFTHS = 0.5877852522924731;
/** For `passMirrored`: each pair of inputs as its sum and its gap, and the two parts of each root. */
const MIRRORED = memory.data(15 * 32, 16);
const WAVES = memory.data(15 * 15 * 32, 16);

export function fftRoots(roots: Doubles, n: usize): void {
  for (let j: usize = 0; j <= n >> 1; j++) {
    const root = Complex.root(f64(j), f64(n));
    if (j > 0) Complex.put(roots, n - j, root);
    Complex.put(roots, j, Complex.conjugate(root));
  }
}

/** Bluestein's chirp, e^(−πij²/n). */
export function fftChirp(chirp: Doubles, n: usize): void {
  for (let j: usize = 0; j < n; j++) {
    const exponent = (u64(j) * u64(j)) % (2 * u64(n));
    Complex.put(chirp, j, Complex.conjugate(Complex.root(f64(exponent), 2 * f64(n))));
  }
}

function pass2(x: usize, y: usize, roots: usize, groups: usize, stride: usize): void {
  const out = stride << 4;
  const gap = groups * out;
  for (let p: usize = 0; p < groups; p++, y += out) {
    const w = Complex.at(roots, p * stride);
    for (const end = x + out; x < end; x += 16, y += 16) {
      const a = v128.load(x);
      const b = v128.load(x + gap);
      v128.store(y, f64x2.add(a, b));
      v128.store(y + out, Complex.times(f64x2.sub(a, b), w));
    }
  }
}

function pass3(x: usize, y: usize, roots: usize, groups: usize, stride: usize): void {
  const out = stride << 4;
  const gap = groups * out;
  for (let p: usize = 0; p < groups; p++, y += 2 * out) {
    const w1 = Complex.at(roots, p * stride);
    const w2 = Complex.at(roots, 2 * p * stride);
    for (const end = x + out; x < end; x += 16, y += 16) {
      const a = v128.load(x);
      const b = v128.load(x + gap);
      const c = v128.load(x + 2 * gap);
      const sum = f64x2.add(b, c);
      const even = f64x2.sub(a, Complex.scale(sum, 0.5));
      const odd = Complex.scale(Complex.timesMinusI(f64x2.sub(b, c)), SIN_THIRD);
      v128.store(y, f64x2.add(a, sum));
      v128.store(y + out, Complex.times(f64x2.add(even, odd), w1));
      v128.store(y + 2 * out, Complex.times(f64x2.sub(even, odd), w2));
    }
  }
}

function pass4(x: usize, y: usize, roots: usize, groups: usize, stride: usize): void {
  const out = stride << 4;
  const gap = groups * out;
  for (let p: usize = 0; p < groups; p++, y += 3 * out) {
    const w1 = Complex.at(roots, p * stride);
    const w2 = Complex.at(roots, 2 * p * stride);
    const w3 = Complex.at(roots, 3 * p * stride);
    const real1 = Complex.realFactor(w1);
    const real2 = Complex.realFactor(w2);
    const real3 = Complex.realFactor(w3);
    const imaginary1 = Complex.imaginaryFactor(w1);
    const imaginary2 = Complex.imaginaryFactor(w2);
    const imaginary3 = Complex.imaginaryFactor(w3);
    for (const end = x + out; x < end; x += 16, y += 16) {
      const a = v128.load(x);
      const b = v128.load(x + gap);
      const c = v128.load(x + 2 * gap);
      const d = v128.load(x + 3 * gap);
      const evenSum = f64x2.add(a, c);
      const evenGap = f64x2.sub(a, c);
      const oddSum = f64x2.add(b, d);
      const oddGap = Complex.timesMinusI(f64x2.sub(b, d));
      v128.store(y, f64x2.add(evenSum, oddSum));
      v128.store(y + out, Complex.timesFactors(f64x2.add(evenGap, oddGap), real1, imaginary1));
      v128.store(y + 2 * out, Complex.timesFactors(f64x2.sub(evenSum, oddSum), real2, imaginary2));
      v128.store(y + 3 * out, Complex.timesFactors(f64x2.sub(evenGap, oddGap), real3, imaginary3));
    }
  }
}

function pass5(x: usize, y: usize, roots: usize, groups: usize, stride: usize): void {
  const out = stride << 4;
  const gap = groups * out;
  for (let p: usize = 0; p < groups; p++, y += 4 * out) {
    const w1 = Complex.at(roots, p * stride);
    const w2 = Complex.at(roots, 2 * p * stride);
    const w3 = Complex.at(roots, 3 * p * stride);
    const w4 = Complex.at(roots, 4 * p * stride);
    for (const end = x + out; x < end; x += 16, y += 16) {
      const a = v128.load(x);
      const b = v128.load(x + gap);
      const c = v128.load(x + 2 * gap);
      const d = v128.load(x + 3 * gap);
      const e = v128.load(x + 4 * gap);
      const outerSum = f64x2.add(b, e);
      const innerSum = f64x2.add(c, d);
      const outerGap = Complex.timesMinusI(f64x2.sub(b, e));
      const innerGap = Complex.timesMinusI(f64x2.sub(c, d));
      const even1 = f64x2.add(a, combine(outerSum, COS_FIFTH, innerSum, COS_TWO_FIFTHS));
      const even2 = f64x2.add(a, combine(outerSum, COS_TWO_FIFTHS, innerSum, COS_FIFTH));
      const odd1 = combine(outerGap, SIN_FIFTH, innerGap, SIN_TWO_FIFTHS);
      const odd2 = combine(outerGap, SIN_TWO_FIFTHS, innerGap, -SIN_FIFTH);
      v128.store(y, f64x2.add(a, f64x2.add(outerSum, innerSum)));
      v128.store(y + out, Complex.times(f64x2.add(even1, odd1), w1));
      v128.store(y + 2 * out, Complex.times(f64x2.add(even2, odd2), w2));
      v128.store(y + 3 * out, Complex.times(f64x2.sub(even2, odd2), w3));
      v128.store(y + 4 * out, Complex.times(f64x2.sub(even1, odd1), w4));
    }
  }
}

function combine(a: v128, timesA: f64, b: v128, timesB: f64): v128 {
  return f64x2.add(Complex.scale(a, timesA), Complex.scale(b, timesB));
}

/** Any radix, by the definition of the transform. */
function passAny(
  x: usize,
  y: usize,
  roots: usize,
  groups: usize,
  stride: usize,
  radix: usize,
): void {
  const gap = groups * stride;
  for (let p: usize = 0; p < groups; p++) {
    for (let j: usize = 0; j < radix; j++) {
      const w = Complex.at(roots, p * stride * j);
      for (let q: usize = 0; q < stride; q++) {
        const first = q + stride * p;
        let sum = Complex.at(x, first);
        for (let i: usize = 1, power = j; i < radix; i++) {
          const term = Complex.times(
            Complex.at(x, first + i * gap),
            Complex.at(roots, power * gap),
          );
          sum = f64x2.add(sum, term);
          power = select(power + j - radix, power + j, power + j >= radix);
        }
        Complex.put(y, q + stride * (radix * p + j), Complex.times(sum, w));
      }
    }
  }
}

/** An odd radix up to 31, at a quarter of the definition's cost: inputs j and −j share their products. */
function passMirrored(
  x: usize,
  y: usize,
  roots: usize,
  groups: usize,
  stride: usize,
  radix: usize,
): void {
  const half = radix >> 1;
  const out = stride << 4;
  const gap = groups * out;
  for (let k: usize = 1, at = WAVES; k <= half; k++) {
    for (let j: usize = 1; j <= half; j++, at += 32) {
      const root = roots + ((j * k) % radix) * gap;
      v128.store(at, v128.load64_splat(root));
      v128.store(at, v128.load64_splat(root, 8), 16);
    }
  }
  const mirroredEnd = MIRRORED + (half << 5);
  for (let p: usize = 0; p < groups; p++, y += (radix - 1) * out) {
    for (const end = x + out; x < end; x += 16, y += 16) {
      const a = v128.load(x);
      let total = a;
      for (let j: usize = 1, at = MIRRORED; j <= half; j++, at += 32) {
        const b = v128.load(x + j * gap);
        const c = v128.load(x + (radix - j) * gap);
        const sum = f64x2.add(b, c);
        total = f64x2.add(total, sum);
        v128.store(at, sum);
        v128.store(at, Complex.timesMinusI(f64x2.sub(c, b)), 16);
      }
      v128.store(y, total);
      for (let k: usize = 1, wave = WAVES; k <= half; k++) {
        let even = a;
        let odd = f64x2.splat(0);
        for (let at = MIRRORED; at < mirroredEnd; at += 32, wave += 32) {
          even = f64x2.add(even, f64x2.mul(v128.load(at), v128.load(wave)));
          odd = f64x2.add(odd, f64x2.mul(v128.load(at, 16), v128.load(wave, 16)));
        }
        const w = Complex.at(roots, p * stride * k);
        const mirrorW = Complex.at(roots, p * stride * (radix - k));
        v128.store(y + k * out, Complex.times(f64x2.add(even, odd), w));
        v128.store(y + (radix - k) * out, Complex.times(f64x2.sub(even, odd), mirrorW));
      }
    }
  }
}

/**
 * Transforms `data` in place; `work` is as long. A prime factor p of n costs about p·n steps.
 * With `mirrored`, those from 7 to 31 cost less, and round differently.
 */
export function fftTransform(
  data: Doubles,
  work: Doubles,
  roots: Doubles,
  n: usize,
  mirrored: bool,
): void {
  let x = data;
  let y = work;
  for (let left = n, stride: usize = 1; left > 1;) {
    let radix: usize = left % 4 == 0 ? 4 : 2;
    while (left % radix != 0) radix++;
    left /= radix;
    // A last butterfly writes where it read, which spares a copy.
    if (left == 1 && radix <= 5) y = data;
    if (radix == 4) pass4(x, y, roots, left, stride);
    else if (radix == 2) pass2(x, y, roots, left, stride);
    else if (radix == 3) pass3(x, y, roots, left, stride);
    else if (radix == 5) pass5(x, y, roots, left, stride);
    else if (mirrored && radix <= 31) passMirrored(x, y, roots, left, stride, radix);
    else passAny(x, y, roots, left, stride, radix);
    stride *= radix;
    const written = y;
    y = x;
    x = written;
  }
  if (x != data) memory.copy(data, x, n << 4);
}

/** Exchanges entries j and n − j, which turns a forward transform into a backward one. */
export function fftReverse(data: Doubles, n: usize): void {
  for (let j: usize = 1; j < n - j; j++) {
    const z = Complex.at(data, j);
    Complex.put(data, j, Complex.at(data, n - j));
    Complex.put(data, n - j, z);
  }
}

export function fftMultiply(a: Doubles, b: Doubles, out: Doubles, n: usize): void {
  for (let j: usize = 0; j < n; j++) {
    Complex.put(out, j, Complex.times(Complex.at(a, j), Complex.at(b, j)));
  }
}
