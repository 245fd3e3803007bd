// Random numbers in bulk, from Blackman and Vigna's xoshiro256++.
// Stored seeds depend on the exact output of every function here, so none may ever change.
import { Doubles, Int32s } from './inline/arrays';

const STATE = memory.data(32, 8);
const CHUNK_BYTES: usize = 4096;
const CHUNK = memory.data(2 * <i32>CHUNK_BYTES, 16);
const SPARE = memory.data(8, 8);

export function bulkSeedWord(index: i32, word: u32): void {
  store<u32>(STATE + ((<usize>index) << 2), word);
}

/** Working in chunks keeps the state in registers. */
function fillBits(start: usize, end: usize): void {
  let s0 = load<u64>(STATE);
  let s1 = load<u64>(STATE, 8);
  let s2 = load<u64>(STATE, 16);
  let s3 = load<u64>(STATE, 24);
  for (let at = start; at < end; at += 8) {
    store<u64>(at, rotl<u64>(s0 + s3, 23) + s0);
    const shifted = s1 << 17;
    s2 ^= s0;
    s3 ^= s1;
    s1 ^= s2;
    s0 ^= s3;
    s2 ^= shifted;
    s3 = rotl<u64>(s3, 45);
  }
  store<u64>(STATE, s0);
  store<u64>(STATE, s1, 8);
  store<u64>(STATE, s2, 16);
  store<u64>(STATE, s3, 24);
}

function nextBits(): u64 {
  fillBits(SPARE, SPARE + 8);
  return load<u64>(SPARE);
}

const TWO_52: f64 = 4503599627370496.0;

/** Uniform on (0, 1). */
function nextUniform(): f64 {
  return (<f64>(<i64>(nextBits() >> 12)) + 0.5) / TWO_52;
}

// Marsaglia and Tsang's ziggurat: 256 layers of equal area under exp(−x²/2).
const LAYERS: usize = 256;
const TAIL_START: f64 = 3.6541528853610088;
const LAYER_AREA: f64 = 0.004928673233974655;
/** Layer i spans |x| < WIDTHS[i], between HEIGHTS[i] and HEIGHTS[i + 1]. */
const WIDTHS = memory.data(257 * 8, 8);
const HEIGHTS = memory.data(257 * 8, 8);

function bell(x: f64): f64 {
  return NativeMath.exp(-0.5 * x * x);
}

function buildZiggurat(): void {
  store<f64>(WIDTHS, LAYER_AREA / bell(TAIL_START));
  let width = TAIL_START;
  for (let layer: usize = 1; layer < LAYERS; layer++) {
    store<f64>(WIDTHS + (layer << 3), width);
    store<f64>(HEIGHTS + (layer << 3), bell(width));
    width = sqrt(-2 * NativeMath.log(LAYER_AREA / width + bell(width)));
  }
  store<f64>(HEIGHTS + (LAYERS << 3), 1);
}

/** The low 8 bits choose the layer, and the high 52 a point across it. */
function pointInLayer(bits: u64, layerAt: usize): f64 {
  const twoToFour = reinterpret<f64>((bits >> 12) | 0x4000000000000000);
  return (twoToFour - 3) * load<f64>(layerAt, WIDTHS);
}

function normalTail(): f64 {
  let excess: f64;
  do {
    excess = -NativeMath.log(nextUniform()) / TAIL_START;
  } while (-2 * NativeMath.log(nextUniform()) < excess * excess);
  return TAIL_START + excess;
}

/** The whole method, for the few draws that do not land in a layer's core. */
function normalFrom(bits: u64): f64 {
  while (true) {
    const layerAt = (<usize>(bits & 255)) << 3;
    const x = pointInLayer(bits, layerAt);
    if (abs(x) < load<f64>(WIDTHS + layerAt, 8)) return x;
    if (layerAt == 0) return copysign(normalTail(), x);
    const bottom = load<f64>(HEIGHTS + layerAt);
    if (bottom + nextUniform() * (load<f64>(HEIGHTS + layerAt, 8) - bottom) < bell(x)) return x;
    bits = nextBits();
  }
}

/**
 * Draws a chunk of normals as if each landed in its layer's core. Those that did not are listed in
 * CHUNK by their bits and their places, and the end of that list is returned. The generator's step
 * is repeated here because it then runs beside the arithmetic, at no further cost.
 */
function drawCores(out: usize, end: usize, deviation: f64): usize {
  let s0 = load<u64>(STATE);
  let s1 = load<u64>(STATE, 8);
  let s2 = load<u64>(STATE, 16);
  let s3 = load<u64>(STATE, 24);
  let missed = CHUNK;
  for (; out < end; out += 8) {
    const bits = rotl<u64>(s0 + s3, 23) + s0;
    const shifted = s1 << 17;
    s2 ^= s0;
    s3 ^= s1;
    s1 ^= s2;
    s0 ^= s3;
    s2 ^= shifted;
    s3 = rotl<u64>(s3, 45);
    const layerAt = (<usize>(bits & 255)) << 3;
    const x = pointInLayer(bits, layerAt);
    store<f64>(out, deviation * x);
    if (abs(x) < load<f64>(layerAt, WIDTHS + 8)) continue;
    store<u64>(missed, bits);
    store<usize>(missed, out, 8);
    missed += 16;
  }
  store<u64>(STATE, s0);
  store<u64>(STATE, s1, 8);
  store<u64>(STATE, s2, 16);
  store<u64>(STATE, s3, 24);
  return missed;
}

export function bulkNormals(out: Doubles, length: i32, deviation: f64): void {
  if (load<f64>(WIDTHS) == 0) buildZiggurat();
  for (const end = out + ((<usize>length) << 3); out < end;) {
    const chunkEnd = out + min(CHUNK_BYTES, end - out);
    const missed = drawCores(out, chunkEnd, deviation);
    for (let at = CHUNK; at < missed; at += 16) {
      store<f64>(load<usize>(at, 8), deviation * normalFrom(load<u64>(at)));
    }
    out = chunkEnd;
  }
}

export function bulkSigns(out: Doubles, length: i32, magnitude: f64): void {
  const positive = reinterpret<u64>(magnitude);
  const positives = i64x2.splat(positive);
  for (; length >= 64; length -= 64) {
    const word = nextBits();
    let pair = i64x2.replace_lane(i64x2.splat(word), 1, word >> 1);
    for (const end = out + 512; out < end; out += 32, pair = i64x2.shr_u(pair, 4)) {
      v128.store(out, v128.or(positives, i64x2.shl(pair, 63)));
      v128.store(out, v128.or(positives, i64x2.shl(i64x2.shr_u(pair, 2), 63)), 16);
    }
  }
  if (length == 0) return;
  for (let bits = nextBits(); length > 0; length--, bits >>= 1, out += 8) {
    store<u64>(out, positive | (bits << 63));
  }
}

/** Uniform below `bound` from 32 random bits, without bias, by Lemire's method. */
function below(word: u32, bound: u32): u32 {
  let product = <u64>word * <u64>bound;
  if (<u32>product < bound) {
    while (<u32>product < (0 - bound) % bound) product = (nextBits() >> 32) * <u64>bound;
  }
  return <u32>(product >> 32);
}

/** The place of the next unused word of CHUNK, which is refilled when it runs out. */
function advance(at: usize): usize {
  if (at + 4 < CHUNK + CHUNK_BYTES) return at + 4;
  fillBits(CHUNK, CHUNK + CHUNK_BYTES);
  return CHUNK;
}

/** `count` uniform subsets of 0 … range − 1 by Floyd's method. `takenBy` holds `range` zeros. */
export function bulkSubsets(out: Int32s, count: i32, size: i32, range: i32, takenBy: Int32s): void {
  let at = CHUNK + CHUNK_BYTES;
  for (let subset = 1; subset <= count; subset++) {
    for (let last = range - size; last < range; last++, out += 4) {
      at = advance(at);
      let member = below(load<u32>(at), last + 1);
      if (load<i32>(takenBy + ((<usize>member) << 2)) == subset) member = last;
      store<i32>(takenBy + ((<usize>member) << 2), subset);
      store<i32>(out, member);
    }
  }
}

/** `count` integers uniform on first … first + range − 1, written `stride` places apart. */
export function bulkIntegers(out: Int32s, count: i32, stride: i32, first: i32, range: i32): void {
  let at = CHUNK + CHUNK_BYTES;
  for (let i = 0; i < count; i++, out += (<usize>stride) << 2) {
    at = advance(at);
    store<i32>(out, first + below(load<u32>(at), range));
  }
}
