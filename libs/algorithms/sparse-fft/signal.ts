/** Signals of length up to 2³² that are read a few samples at a time. Results are on the heap. */
import { planFft } from '../fourier/fft.js';
import { allocate, allocateUninitialised, withScratch } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import type { Random } from '../random/random.js';
import { type Complex, entry, KERNEL_RESULT, scale } from './complex.js';
import type { Spectrum } from './spectrum.js';

export const MAX_SIGNAL_LENGTH = 2 ** 32;

export interface Signal {
  readonly n: number;
  /** The samples at these times, interleaved. `times` must be on the heap. */
  read(times: Uint32Array): Float64Array;
  /** A copy of all n samples. */
  readAll(): Float64Array;
}

/** White complex normal noise, in which the key and the time alone decide a sample. */
export interface WhiteNoise {
  readonly key: number;
  /** The root of a sample's mean square. */
  readonly level: number;
}

/** The times start, start + step, … modulo n, for start < n and step ≤ n. */
export function progression(n: number, start: number, step: number, count: number): Uint32Array {
  const times = allocateUninitialised(Uint32Array, count);
  kernels.signalProgression(times, count, n, start, step);
  return times;
}

/**
 * Times drawn uniformly from start + j·step modulo n, where step divides n. If there are no more
 * than `count` such times, it returns each of them once, so that a mean over them is exact.
 */
export function randomTimes(
  n: number,
  count: number,
  random: Random,
  { start = 0, step = 1 } = {},
): Uint32Array {
  if (n / step <= count) return progression(n, start, step, n / step);
  const times = allocateUninitialised(Uint32Array, count);
  for (let j = 0; j < count; j++) times[j] = (start + step * random.below(n / step)) % n;
  return times;
}

/** Some samples of a signal, with their times. */
export class SampleSet {
  constructor(
    private readonly n: number,
    readonly times: Uint32Array,
    readonly values: Float64Array,
  ) {}

  static read(signal: Signal, times: Uint32Array): SampleSet {
    return new SampleSet(signal.n, times, signal.read(times));
  }

  /** The mean of x[t]·e^(−2πift/n), which over all times is the coefficient of f. */
  correlate(frequency: number): Complex {
    const { n, times, values } = this;
    kernels.toneCorrelate(values, times, times.length, n, frequency, KERNEL_RESULT);
    return entry(KERNEL_RESULT, 0);
  }

  add(frequency: number, { re, im }: Complex): void {
    const { n, times, values } = this;
    kernels.toneAdd(values, times, times.length, n, frequency, re, im);
  }

  subtract(frequency: number, value: Complex): void {
    this.add(frequency, scale(value, -1));
  }
}

/** `samples` holds the whole signal, on the heap. */
export function storedSignal(samples: Float64Array): Signal {
  return {
    n: samples.length / 2,
    read(times) {
      const out = allocateUninitialised(Float64Array, 2 * times.length);
      kernels.signalGather(out, times, times.length, samples);
      return out;
    },
    readAll() {
      const copy = allocateUninitialised(Float64Array, samples.length);
      copy.set(samples);
      return copy;
    },
  };
}

/** Writes `spectrum` over `coefficients`, and turns them into samples in place. */
export function synthesise(spectrum: Spectrum, coefficients: Float64Array): Float64Array {
  for (const [frequency, { re, im }] of spectrum) coefficients.set([re, im], 2 * frequency);
  return withScratch(() => planFft(coefficients.length / 2).backward(coefficients));
}

/** Computes each sample when it is read, in time proportional to the size of the spectrum. */
export function lazySignal(n: number, spectrum: Spectrum, noise?: WhiteNoise): Signal {
  function addNoise(samples: Float64Array, times: Uint32Array): Float64Array {
    if (noise) {
      const { key, level } = noise;
      kernels.signalAddNoise(samples, times, times.length, key, level);
    }
    return samples;
  }
  return {
    n,
    read(times) {
      const samples = new SampleSet(n, times, allocate(2 * times.length));
      for (const [frequency, value] of spectrum) samples.add(frequency, value);
      return addNoise(samples.values, times);
    },
    readAll() {
      const samples = synthesise(spectrum, allocate(2 * n));
      return withScratch(() => addNoise(samples, progression(n, 0, 1, n)));
    },
  };
}
