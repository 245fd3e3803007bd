/**
 * The discrete Fourier transform of any length, in O(n log n) time.
 *
 * Lengths with small prime factors take Stockham's mixed-radix passes. The others become a
 * convolution of such a length, by Bluestein's identity 2jf = j² + f² − (f − j)².
 * Complex vectors are interleaved: the real part of entry j is at 2j, the imaginary at 2j + 1.
 */
import { allocate, allocateUninitialised, onHeap, withScratch } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { cachedTable } from './table-cache.js';

/** Past this prime, a pass by the definition costs more than Bluestein's two longer transforms. */
const LARGEST_RADIX = 31;

/** Both directions work in place on 2n numbers, return their argument, and do not scale. */
export interface FftPlan {
  /** X[f] = Σₜ x[t]·e^(−2πift/n) */
  forward(data: Float64Array): Float64Array;
  /** x[t] = Σ_f X[f]·e^(+2πift/n), so that backward(forward(x)) is n·x. */
  backward(data: Float64Array): Float64Array;
  /** Quicker for the prime factors from 7 to 31, but with other rounding: not for drawing instances. */
  quicker(): FftPlan;
}

/** A forward transform in place, of an array on the kernel heap. */
type Transform = (data: Float64Array, mirrored?: boolean) => void;

function hasSmallFactors(n: number): boolean {
  for (let p = 2; p <= LARGEST_RADIX; p++) while (n % p === 0) n /= p;
  return n === 1;
}

/** The least length from `atLeast` up that is 1, 3 or 5 times a power of two. */
export function fastFftLength(atLeast: number): number {
  const lengths = [1, 3, 5].map((length) => {
    while (length < atLeast) length *= 2;
    return length;
  });
  return Math.min(...lengths);
}

function heapTable(name: string, n: number, fill: (table: Float64Array) => void): Float64Array {
  const table = allocateUninitialised(Float64Array, 2 * n);
  const cached = cachedTable(`${name} ${n}`, () => {
    fill(table);
    return table;
  });
  table.set(cached);
  return table;
}

function stockham(n: number): Transform {
  const roots = heapTable('roots', n, (table) => kernels.fftRoots(table, n));
  const work = allocateUninitialised(Float64Array, 2 * n);
  return (data, mirrored = false) => kernels.fftTransform(data, work, roots, n, mirrored);
}

/** The conjugate chirp at −n < j < n, wrapped round `length`, with the 1/length of a convolution. */
function chirpFilter(n: number, length: number): Float64Array {
  const filter = allocate(2 * length);
  kernels.fftChirp(filter, n);
  for (let j = 0; j < n; j++) {
    const mirror = (length - j) % length;
    filter[2 * mirror] = filter[2 * j] /= length;
    filter[2 * mirror + 1] = filter[2 * j + 1] /= -length;
  }
  return filter;
}

function bluestein(n: number): Transform {
  const length = fastFftLength(2 * n - 1);
  const transform = stockham(length);
  const chirp = heapTable('chirp', n, (table) => kernels.fftChirp(table, n));
  const response = heapTable(`response of chirp ${n} at`, length, (table) => {
    withScratch(() => table.set(chirpFilter(n, length)));
    transform(table);
  });
  const work = allocateUninitialised(Float64Array, 2 * length);
  return (data) => {
    kernels.fftMultiply(data, chirp, work, n);
    work.fill(0, 2 * n);
    transform(work);
    kernels.fftMultiply(work, response, work, length);
    transform(work);
    kernels.fftReverse(work, length);
    kernels.fftMultiply(work, chirp, data, n);
  };
}

/**
 * A plan for n complex values, valid until the enclosing heap scope or trial ends. Its tables are
 * cached for the thread, so planning a length again costs one copy of them.
 */
export function planFft(n: number): FftPlan {
  if (!Number.isInteger(n) || n < 1) throw new RangeError(`An FFT cannot have length ${n}.`);
  const transform = hasSmallFactors(n) ? stockham(n) : bluestein(n);

  function run(data: Float64Array, backward: boolean, mirrored: boolean): Float64Array {
    if (data.length !== 2 * n) {
      throw new RangeError(`An FFT of length ${n} needs ${2 * n} numbers, not ${data.length}.`);
    }
    return withScratch(() => {
      const reachable = onHeap(data);
      transform(reachable, mirrored);
      if (backward) kernels.fftReverse(reachable, n);
      if (reachable !== data) data.set(reachable);
      return data;
    });
  }

  const plan = (mirrored: boolean): FftPlan => ({
    forward: (data) => run(data, false, mirrored),
    backward: (data) => run(data, true, mirrored),
    quicker: () => plan(true),
  });
  return plan(false);
}

/** The memory that a plan takes, cached tables included, apart from the data. */
export function fftPlanBytes(n: number): number {
  return hasSmallFactors(n) ? 48 * n : 32 * n + 96 * fastFftLength(2 * n - 1);
}
