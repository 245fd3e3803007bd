/**
 * The matrix of `PartialCosine` for an even n, at half the cost and with other rounding errors.
 *
 * Makhoul's reordering of x is real, so its n entries can be read as n/2 complex numbers. With Z
 * their transform, c = e^(iπf/2n) and w = e^(2πif/n), the cosine sum at frequency f is
 * ⟨c(1 + iw)/2, Z_f⟩ + ⟨c̄(1 + iw̄)/2, Z₋f⟩, where ⟨a, b⟩ = Re(āb).
 */
import { type FftPlan, planFft } from '../fourier/fft.js';
import { allocate, allocateUninitialised } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { HeapOperator } from '../linalg/heap-operator.js';
import type { SparseVector } from '../linalg/sparse-vector.js';
import type { PartialCosine } from './partial-cosine.js';

export class HalfLengthCosine extends HeapOperator {
  readonly incoherent = true;
  readonly orthogonalRows = true;
  private readonly plan: FftPlan;
  private readonly bins: Int32Array;
  private readonly weights: Float64Array;

  constructor(private readonly whole: PartialCosine) {
    super(whole.rows, whole.cols);
    const half = this.cols / 2;
    this.plan = planFft(half).quicker();
    this.bins = allocateUninitialised(Int32Array, 2 * this.rows);
    this.weights = allocateUninitialised(Float64Array, 4 * this.rows);
    for (let i = 0; i < this.rows; i++) {
      const f = whole.frequencies[i];
      const bin = f < half ? f : f - half;
      this.bins[2 * i] = bin;
      this.bins[2 * i + 1] = bin && half - bin;
      // cw is at five times the angle of c, and a sine is the cosine three quarter turns on.
      const size = whole.rowScales[i] / 2;
      const cos1 = whole.cosine(f);
      const sin1 = whole.sine(f);
      const cos5 = whole.wave(5 * f);
      const sin5 = whole.wave(5 * f + 3 * this.cols);
      this.weights[4 * i] = size * (cos1 - sin5);
      this.weights[4 * i + 1] = size * (sin1 + cos5);
      this.weights[4 * i + 2] = size * (cos1 + sin5);
      this.weights[4 * i + 3] = size * (cos5 - sin1);
    }
  }

  override columnNorms(): Float64Array {
    return this.whole.columnNorms();
  }

  protected writeProduct(x: Float64Array, out: Float64Array): void {
    const data = allocateUninitialised(Float64Array, this.cols);
    kernels.cosineFold(x, this.cols, data);
    this.readRows(data, out);
  }

  protected override writeSparseProduct(
    { indices, values }: SparseVector,
    out: Float64Array,
  ): void {
    const data = allocate(this.cols);
    for (let i = 0; i < indices.length; i++) data[this.whole.placeOf(indices[i])] = values[i];
    this.readRows(data, out);
  }

  protected writeTransposedProduct(r: Float64Array, out: Float64Array): void {
    kernels.cosineUnfold(this.spreadRows(r), this.cols, out);
  }

  protected override writeColumnDots(list: Uint32Array, r: Float64Array, out: Float64Array): void {
    const data = this.spreadRows(r);
    for (let i = 0; i < list.length; i++) out[i] = data[this.whole.placeOf(list[i])];
  }

  protected override writeColumn(j: number, out: Float64Array): void {
    this.whole.column(j, out);
  }

  private readRows(data: Float64Array, out: Float64Array): void {
    kernels.cosineReadRows(this.plan.forward(data), this.bins, this.weights, this.rows, out);
  }

  private spreadRows(r: Float64Array): Float64Array {
    const data = allocate(this.cols);
    kernels.cosineSpreadRows(r, this.bins, this.weights, this.rows, data);
    return this.plan.forward(data);
  }
}
