/**
 * Distinct rows of the orthonormal DCT-II, times √(n/m): row f is s_f·cos(πf(2j + 1)/2n).
 *
 * Products take one FFT of length n (Makhoul, 1980): with the even entries of x in order and then
 * the odd ones backwards, the cosine sum is the real part of e^(−iπf/2n) times Fourier bin f.
 */
import { type FftPlan, planFft } from '../fourier/fft.js';
import { cachedTable } from '../fourier/table-cache.js';
import { allocate, allocateUninitialised, withScratch } from '../kernels/heap.js';
import { sin } from '../kernels/portable-math.js';
import { HeapOperator } from '../linalg/heap-operator.js';
import type { Operator } from '../linalg/operator.js';
import type { SparseVector } from '../linalg/sparse-vector.js';
import { HalfLengthCosine } from './half-length-cosine.js';

/** Keeps f(2j + 1) exact in a double, and the FFT's tables within the heap. */
export const MAX_COSINE_LENGTH = 2 ** 24;

export class PartialCosine extends HeapOperator {
  readonly incoherent = true;
  readonly orthogonalRows = true;
  /** cos(πt/2n) for t = 0 … n. */
  private readonly quarterWave: Float64Array;
  readonly rowScales: Float64Array;

  constructor(
    n: number,
    readonly frequencies: readonly number[],
    private readonly plan: FftPlan = planFft(n),
  ) {
    super(frequencies.length, n);
    this.quarterWave = cachedTable(`quarter wave ${n}`, () =>
      new Float64Array(n + 1).map((_, t) => sin((Math.PI * (n - t)) / (2 * n))),
    );
    this.rowScales = new Float64Array(this.rows).fill(Math.sqrt(2 / this.rows));
    const constantRow = frequencies.indexOf(0);
    if (constantRow >= 0) this.rowScales[constantRow] = Math.sqrt(1 / this.rows);
  }

  quicker(): Operator {
    const { cols, frequencies, plan } = this;
    if (cols % 2 === 0) return new HalfLengthCosine(this);
    return new PartialCosine(cols, frequencies, plan.quicker());
  }

  /** cos(πt/2n) for any whole t ≥ 0. */
  wave(t: number): number {
    const period = 4 * this.cols;
    return this.cosine(t - period * Math.floor(t / period));
  }

  /** cos²θ = (1 + cos 2θ)/2 turns all the columns' sums of squares into one transform. */
  override columnNorms(): Float64Array {
    const norms = allocateUninitialised(Float64Array, this.cols);
    const halfSquares = this.rowScales.map((scale) => (scale * scale) / 2);
    const constant = halfSquares.reduce((sum, term) => sum + term, 0);
    withScratch(() => this.sumWaves(halfSquares, 2, norms));
    for (let j = 0; j < this.cols; j++) norms[j] = Math.sqrt(Math.max(0, constant + norms[j]));
    return norms;
  }

  protected writeProduct(x: Float64Array, out: Float64Array): void {
    const data = allocate(2 * this.cols);
    for (let j = 0; j < this.cols; j++) data[2 * this.placeOf(j)] = x[j];
    this.readRows(data, out);
  }

  protected override writeSparseProduct(
    { indices, values }: SparseVector,
    out: Float64Array,
  ): void {
    const data = allocate(2 * this.cols);
    for (let i = 0; i < indices.length; i++) data[2 * this.placeOf(indices[i])] = values[i];
    this.readRows(data, out);
  }

  private readRows(data: Float64Array, out: Float64Array): void {
    this.plan.forward(data);
    for (let i = 0; i < this.rows; i++) {
      const f = this.frequencies[i];
      out[i] = this.rowScales[i] * (this.cosine(f) * data[2 * f] + this.sine(f) * data[2 * f + 1]);
    }
  }

  protected writeTransposedProduct(r: Float64Array, out: Float64Array): void {
    const amplitudes = allocateUninitialised(Float64Array, this.rows);
    for (let i = 0; i < this.rows; i++) amplitudes[i] = this.rowScales[i] * r[i];
    this.sumWaves(amplitudes, 1, out);
  }

  protected override writeColumn(j: number, out: Float64Array): void {
    for (let i = 0; i < this.rows; i++) {
      out[i] = this.rowScales[i] * this.wave(this.frequencies[i] * (2 * j + 1));
    }
  }

  /** out[j] = Σᵢ amplitudes[i]·cos(π·harmonic·fᵢ(2j + 1)/2n), for harmonic 1 or 2. */
  private sumWaves(amplitudes: Float64Array, harmonic: number, out: Float64Array): void {
    const data = allocate(2 * this.cols);
    for (let i = 0; i < this.rows; i++) {
      const f = harmonic * this.frequencies[i];
      const bin = 2 * (f % this.cols);
      data[bin] += amplitudes[i] * this.cosine(f);
      data[bin + 1] -= amplitudes[i] * this.sine(f);
    }
    this.plan.forward(data);
    for (let j = 0; j < this.cols; j++) out[j] = data[2 * this.placeOf(j)];
  }

  /** Where entry j stands in the reordered x. */
  placeOf(j: number): number {
    return j & 1 ? this.cols - 1 - (j >> 1) : j >> 1;
  }

  /** cos(πt/2n) for 0 ≤ t ≤ 4n. */
  cosine(t: number): number {
    const pastQuarter = Math.abs(t - 2 * this.cols) - this.cols;
    // A branch here could not be foreseen.
    return (2 * Number(pastQuarter > 0) - 1) * this.quarterWave[this.cols - Math.abs(pastQuarter)];
  }

  /** sin(πt/2n) for 0 ≤ t ≤ 2n. */
  sine(t: number): number {
    return this.quarterWave[Math.abs(this.cols - t)];
  }
}
