/** Compares native kernels with their WebAssembly namesakes, by all that they leave in memory. */
import { allocateUninitialised, withScratch } from './heap.js';
import { exported, memory } from './instance.js';

/** Kernels by name, which take addresses in place of arrays. */
export type RawKernels = Readonly<Record<string, (...values: number[]) => number | void>>;

const portable = exported as RawKernels;

/** Makes a call's arrays, each with a margin in which a stray write would show. */
class Inputs {
  constructor(private state: number) {}

  /** One in eight is a zero, of either sign. */
  doubles(length: number): number {
    return this.filled(
      Float64Array,
      length,
      () => (this.uniform() - 0.5) * Math.sign(this.below(8)),
    );
  }

  /** A square matrix that is safe to solve with and to factor. */
  dominant(size: number, stride: number): number {
    const entry = (i: number): number => this.uniform() + (i % (stride + 1) === 0 ? size : -0.5);
    return this.filled(Float64Array, size * stride, entry);
  }

  shorts(length: number): number {
    return this.filled(Int16Array, length, () => 4000 * this.uniform() - 2000);
  }

  integers(length: number, bound: number): number {
    return this.filled(Uint32Array, length, () => this.below(bound));
  }

  /** Half of the time it is left out. */
  columnList(count: number): number {
    return this.below(2) && this.integers(count, count);
  }

  below(bound: number): number {
    return Math.floor(bound * this.uniform());
  }

  /** A power of two, or not, with a frequency and some times below it. */
  tone(count: number): number[] {
    const n = this.below(2) ? 2 ** (1 + this.below(32)) : 1 + this.below(2 ** 32);
    return [this.doubles(2 * count), this.integers(count, n), count, n, this.below(n)];
  }

  /** Park and Miller's generator. The product's own is built on the kernels under test. */
  private uniform(): number {
    this.state = (this.state * 48_271) % 2_147_483_647;
    return this.state / 2_147_483_647;
  }

  private filled(
    type: Parameters<typeof allocateUninitialised>[0],
    length: number,
    entry: (i: number) => number,
  ): number {
    const array = allocateUninitialised(type, length + 32);
    for (let i = 0; i < array.length; i++) array[i] = entry(i);
    return array.byteOffset;
  }
}

const padded = (length: number): number => 16 * Math.ceil(length / 16);

/** Arguments for each native kernel, at the sizes m and n. */
const CALLS: Record<string, (make: Inputs, m: number, n: number) => number[]> = {
  denseColumnDots: (make, m, n) => [
    make.doubles(m * n),
    m,
    make.columnList(n),
    n,
    make.doubles(m),
    make.doubles(n),
  ],
  denseAddColumns: (make, m, n) => [
    make.doubles(m * n),
    m,
    make.columnList(n),
    n,
    make.doubles(n),
    -0.3,
    make.doubles(m),
  ],
  qrProjectOut: (make, m, n) => [make.doubles(m * n), m, n, make.doubles(m), make.doubles(n)],
  qrSolveInBlocks: (make, m) => [
    make.dominant(m, m + 1),
    m + 1,
    m,
    make.doubles(m),
    make.doubles(m),
  ],
  qrDeleteColumn: (make, m, n) => [
    make.doubles(m * n),
    m,
    make.dominant(n, n + 1),
    n + 1,
    n,
    make.below(n),
    make.doubles(n),
  ],
  quantisedColumnDots: (make, m, n) => [
    make.shorts(padded(m) * n),
    padded(m),
    make.columnList(n),
    n,
    make.shorts(padded(m)),
    0.3,
    make.doubles(n),
  ],
  quantisedAddColumns: (make, m, n) => [
    make.shorts(padded(m) * n),
    padded(m),
    n,
    make.shorts(padded(n)),
    make.integers(padded(m), 1000),
  ],
  ratioStepLimit: (make, m) => [
    make.doubles(4 * m),
    make.doubles(4 * m),
    4 * m,
    make.below(2),
    0.49,
    0.01,
    1e-3,
  ],
  ratioListReaching: (make, m) => [
    make.doubles(m),
    make.doubles(m),
    m,
    make.below(2),
    0.7,
    0.3,
    make.integers(m, 1),
  ],
  factorAddProducts(make, m, n) {
    const [length, lower] = [n + (n % 2), make.below(2)];
    const [p, count] = [make.doubles(m * length), lower ? m : n];
    return [
      p,
      m,
      lower ? p : make.doubles(n * length),
      count,
      length,
      lower,
      make.doubles(m * count),
    ];
  },
  factorSolveLower: (make, m, n) => [
    make.dominant(m, m + 2),
    m + 2,
    m,
    make.doubles((m + 1) * n),
    m + 1,
    n,
  ],
  factorReflect: (make, m) => [
    make.doubles(m * m),
    m,
    m,
    make.doubles(m),
    make.doubles(m),
    make.doubles(m),
    make.doubles(m),
  ],
  factorCholesky: (make, m) => [make.dominant(m, m), m, 1e-9],
  simplexEliminate: (make, m, n) => [
    make.doubles(m * n),
    m,
    n,
    make.below(m),
    make.doubles(m),
    make.doubles(m),
    make.doubles(2 * n),
  ],
  fftTransform: (make, m, n) => [
    make.doubles(2 * m * n),
    make.doubles(2 * m * n),
    make.doubles(2 * m * n),
    m * n,
    n % 2,
  ],
  toneAdd: (make, m, n) => [...make.tone(m + n), 0.3, -0.7],
  toneCorrelate: (make, m, n) => [...make.tone(m + n), make.doubles(2)],
};

/** Builds differ in what they leave in an FFT's work area. */
function clearWork(name: string, values: number[]): void {
  if (name === 'fftTransform') portable.heapClear(values[1], 16 * values[3]);
}

function givesSameBits(name: string, native: RawKernels, m: number, n: number): boolean {
  const start = allocateUninitialised(Uint8Array, 0).byteOffset;
  const values = CALLS[name](new Inputs(1 + m * 7919 + n * 104_729), m, n);
  const end = allocateUninitialised(Uint8Array, 0).byteOffset;
  const area = Buffer.from(memory.buffer, start, end - start);
  const before = Buffer.from(area);
  const [expected, found] = [portable, native].map((kernels) => {
    before.copy(area);
    const result = kernels[name](...values);
    clearWork(name, values);
    return { result, area: Buffer.from(area) };
  });
  const isSameResult = expected.result === undefined || Object.is(expected.result, found.result);
  return isSameResult && expected.area.equals(found.area);
}

/** The names of those that differ on inputs of the sizes m and n, which are at least 1. */
export function differingKernels(native: RawKernels, m: number, n: number): string[] {
  return Object.keys(native).filter(
    (name) => !withScratch(() => givesSameBits(name, native, m, n)),
  );
}
