import { log } from '../kernels/portable-math.js';

const TWO_32 = 2 ** 32;
const TWO_53 = 2 ** 53;

function rotateLeft(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

/** MurmurHash3's finaliser: a bijection on 32-bit words in which every bit affects every other. */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/**
 * A seeded random stream: Blackman and Vigna's xoshiro128**, with 128 bits of state.
 * Stored seeds depend on the exact output of every method, so none may ever change.
 */
export class Random {
  readonly #state: Int32Array;
  readonly #parts: Random[] = [];
  #drawn = false;

  /** The four words must already be well mixed, as a hash's are. */
  constructor(a: number, b: number, c: number, d: number) {
    this.#state = new Int32Array(4);
    this.#state[0] = (a | b | c | d) === 0 ? 1 : a;
    this.#state[1] = b;
    this.#state[2] = c;
    this.#state[3] = d;
  }

  /** A stream from a small integer, for scripts and tests. */
  static fromSeed(seed: number): Random {
    const high = scramble(Math.floor(seed / TWO_32));
    const word = (i: number): number =>
      scramble(scramble(seed + Math.imul(i, 0x9e3779b9)) + high + i);
    return new Random(word(1), word(2), word(3), word(4));
  }

  /** Whether any number has been taken from it, or from a stream split off it. */
  get used(): boolean {
    return this.#drawn || this.#parts.some((part) => part.used);
  }

  uint32(): number {
    this.#drawn = true;
    const s = this.#state;
    const result = Math.imul(rotateLeft(Math.imul(s[1], 5), 7), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotateLeft(s[3], 11);
    return result >>> 0;
  }

  /** Uniform on [0, 1), with 53 random bits. */
  uniform(): number {
    return this.#uint53() / TWO_53;
  }

  /** Uniform on the integers 0 … bound − 1, without bias, for any bound up to 2⁵³. */
  below(bound: number): number {
    if (!(bound >= 1 && bound <= TWO_53)) throw new RangeError(`Cannot draw below ${bound}.`);
    const small = bound <= TWO_32;
    const range = small ? TWO_32 : TWO_53;
    const share = Math.floor(range / bound);
    for (;;) {
      const value = Math.floor((small ? this.uint32() : this.#uint53()) / share);
      if (value < bound) return value;
    }
  }

  sign(): 1 | -1 {
    return this.uint32() >>> 31 ? 1 : -1;
  }

  /** A standard normal, by Marsaglia's polar method. */
  normal(): number {
    for (;;) {
      const u = 2 * this.uniform() - 1;
      const v = 2 * this.uniform() - 1;
      const radius = u * u + v * v;
      if (radius > 0 && radius < 1) return u * Math.sqrt((-2 * log(radius)) / radius);
    }
  }

  /** A uniform subset of 0 … n − 1 in ascending order, by Floyd's method: O(size) for any n. */
  subset(n: number, size: number): number[] {
    if (n <= 64 * size) return this.#denseSubset(n, size);
    const chosen = new Set<number>();
    for (let last = n - size; last < n; last++) {
      const candidate = this.below(last + 1);
      chosen.add(chosen.has(candidate) ? last : candidate);
    }
    return [...chosen].sort((a, b) => a - b);
  }

  /** Shuffles in place. */
  shuffle<T extends { length: number; [index: number]: unknown }>(items: T): T {
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.below(i + 1);
      const item = items[i];
      items[i] = items[j];
      items[j] = item;
    }
    return items;
  }

  /** A separate stream, so that how much one part of an instance draws cannot shift another. */
  split(): Random {
    const word = (): number => scramble(this.uint32());
    const drawn = this.#drawn;
    const part = new Random(word(), word(), word(), word());
    this.#drawn = drawn;
    if (!drawn) this.#parts.push(part);
    return part;
  }

  /** The same draws as `subset`, with a bit for each of the n in place of a set and a sort. */
  #denseSubset(n: number, size: number): number[] {
    const marks = new Int32Array(Math.ceil(n / 32));
    for (let last = n - size; last < n; last++) {
      const candidate = this.below(last + 1);
      const member = (marks[candidate >>> 5] >>> (candidate & 31)) & 1 ? last : candidate;
      marks[member >>> 5] |= 1 << (member & 31);
    }
    const chosen = new Array<number>(size);
    for (let word = 0, found = 0; found < size; word++) {
      for (let bits = marks[word]; bits !== 0; bits &= bits - 1) {
        chosen[found++] = 32 * word + 31 - Math.clz32(bits & -bits);
      }
    }
    return chosen;
  }

  #uint53(): number {
    return (this.uint32() >>> 11) * TWO_32 + this.uint32();
  }
}
