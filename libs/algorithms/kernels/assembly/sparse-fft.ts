// Inner loops of the sparse transforms. Times and frequencies are below n ≤ 2³², so a product of
// two is exact in 64 bits.
import { Doubles, Uint32s } from './inline/arrays';
import { Complex } from './inline/complex';

const PHASOR = memory.data(16, 16);
const TWO_32 = 4294967296.0;
const TWO_53 = 9007199254740992.0;

function turn(frequency: u64, time: u64, n: f64): v128 {
  const modulus = u64(n);
  const mask = modulus - 1;
  const product = frequency * time;
  return Complex.root(f64(i64((modulus & mask) == 0 ? product & mask : product % modulus)), n);
}

function timeAt(times: usize, j: usize): u64 {
  return u64(load<u32>(times + (j << 2)));
}

/** Room for one complex number, which no trial's end releases. */
export function toneResult(): usize {
  return PHASOR;
}

export function tonePhasor(frequency: f64, time: f64, n: f64, out: Doubles): void {
  v128.store(out, turn(u64(frequency), u64(time), n));
}

/** samples[j] += (re + i·im)·e^(2πi·frequency·times[j]/n) */
export function toneAdd(
  samples: Doubles,
  times: Uint32s,
  count: usize,
  n: f64,
  frequency: f64,
  re: f64,
  im: f64,
): void {
  const value = f64x2(re, im);
  const f = u64(frequency);
  for (let j: usize = 0; j < count; j++) {
    const term = Complex.times(turn(f, timeAt(times, j), n), value);
    Complex.put(samples, j, f64x2.add(Complex.at(samples, j), term));
  }
}

/** out = the mean of samples[j]·e^(−2πi·frequency·times[j]/n). */
export function toneCorrelate(
  samples: Doubles,
  times: Uint32s,
  count: usize,
  n: f64,
  frequency: f64,
  out: Doubles,
): void {
  const f = u64(frequency);
  let sum = f64x2.splat(0);
  for (let j: usize = 0; j < count; j++) {
    const back = Complex.conjugate(turn(f, timeAt(times, j), n));
    sum = f64x2.add(sum, Complex.times(Complex.at(samples, j), back));
  }
  v128.store(out, Complex.scale(sum, 1 / f64(count)));
}

/** Output `index` of the SplitMix64 generator that starts at `key`. */
function splitMix(key: u64, index: u64): u64 {
  let z = key + index * 0x9e3779b97f4a7c15;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

/** Adds complex normal noise of mean square level², a function of the key and the time alone. */
export function signalAddNoise(
  samples: Doubles,
  times: Uint32s,
  count: usize,
  key: f64,
  level: f64,
): void {
  const start = splitMix(u64(key), 1);
  for (let j: usize = 0; j < count; j++) {
    const index = timeAt(times, j) << 1;
    const uniform = f64((splitMix(start, index) >> 11) + 1) / TWO_53;
    const direction = Complex.root(f64(splitMix(start, index + 1) >> 32), TWO_32);
    const noise = Complex.scale(direction, level * sqrt(-NativeMath.log(uniform)));
    Complex.put(samples, j, f64x2.add(Complex.at(samples, j), noise));
  }
}

export function signalProgression(
  times: Uint32s,
  count: usize,
  n: f64,
  start: f64,
  step: f64,
): void {
  const modulus = u64(n);
  const stride = u64(step);
  let time = u64(start);
  for (let j: usize = 0; j < count; j++) {
    store<u32>(times + (j << 2), u32(time));
    time += stride;
    time = select(time - modulus, time, time >= modulus);
  }
}

export function signalGather(
  samples: Doubles,
  times: Uint32s,
  count: usize,
  signal: Doubles,
): void {
  for (let j: usize = 0; j < count; j++) {
    Complex.put(samples, j, Complex.at(signal, usize(timeAt(times, j))));
  }
}

/** Adds taps[j]·samples[j] to bucket (first + j) mod buckets. */
export function signalFold(
  out: Doubles,
  buckets: usize,
  first: usize,
  samples: Doubles,
  taps: Doubles,
  count: usize,
): void {
  for (let j: usize = 0, bucket = first; j < count; j++) {
    const term = Complex.scale(Complex.at(samples, j), load<f64>(taps + (j << 3)));
    Complex.put(out, bucket, f64x2.add(Complex.at(out, bucket), term));
    if (++bucket == buckets) bucket = 0;
  }
}
