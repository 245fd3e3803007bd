/**
 * Complex matrices in real form. A vector alternates its real and imaginary parts, and column a of a
 * matrix becomes the two columns a and i·a. The transpose of that form is the conjugate transpose,
 * and a group of two entries has the complex entry's modulus as its norm.
 */
import { type FftPlan, planFft } from '../fourier/fft.js';
import { allocate, allocateUninitialised, part } from '../kernels/heap.js';
import { DenseMatrix } from '../linalg/dense-matrix.js';
import { HeapOperator } from '../linalg/heap-operator.js';
import type { Operator } from '../linalg/operator.js';

/** `write` fills column j of the complex m × n matrix, which it is given as 2m zeros. */
export function complexMatrix(
  m: number,
  n: number,
  write: (j: number, column: Float64Array) => void,
): DenseMatrix {
  const entries = allocate(4 * m * n);
  for (let j = 0; j < n; j++) {
    write(j, part(entries, 2 * j, 2 * m));
    for (let at = 4 * m * j, end = at + 2 * m; at < end; at += 2) {
      entries[at + 2 * m] = -entries[at + 1];
      entries[at + 2 * m + 1] = entries[at];
    }
  }
  return new DenseMatrix(2 * m, 2 * n, entries);
}

/** From the columns end to end, each in real form. */
export function complexFromColumns(m: number, n: number, columns: Float64Array): DenseMatrix {
  return complexMatrix(m, n, (j, column) => column.set(part(columns, j, 2 * m)));
}

function eachPart(
  input: Float64Array,
  out: Float64Array,
  apply: (input: Float64Array) => Float64Array,
): void {
  const half = allocateUninitialised(Float64Array, input.length / 2);
  for (let offset = 0; offset < 2; offset++) {
    for (let i = 0; i < half.length; i++) half[i] = input[2 * i + offset];
    const result = apply(half);
    for (let i = 0; i < result.length; i++) out[2 * i + offset] = result[i];
  }
}

/** A real matrix that acts on complex vectors. */
export class RealOnComplex extends HeapOperator {
  constructor(private readonly A: Operator) {
    super(2 * A.rows, 2 * A.cols);
  }

  protected writeProduct(x: Float64Array, out: Float64Array): void {
    eachPart(x, out, (half) => this.A.multiply(half));
  }

  protected writeTransposedProduct(r: Float64Array, out: Float64Array): void {
    eachPart(r, out, (half) => this.A.multiplyTransposed(half));
  }

  protected override writeColumn(j: number, out: Float64Array): void {
    const column = this.A.column(j >> 1);
    out.fill(0);
    for (let i = 0; i < column.length; i++) out[2 * i + (j & 1)] = column[i];
  }
}

/** Rows of the discrete Fourier transform, e^(−2πift/n) over √m, applied in O(n log n) time. */
export class PartialFourier extends HeapOperator {
  private readonly plan: FftPlan;
  private readonly gain: number;

  constructor(
    n: number,
    private readonly frequencies: readonly number[],
  ) {
    super(2 * frequencies.length, 2 * n);
    this.plan = planFft(n);
    this.gain = 1 / Math.sqrt(frequencies.length);
  }

  override columnNorms(): Float64Array {
    return allocate(this.cols).fill(1);
  }

  protected writeProduct(x: Float64Array, out: Float64Array): void {
    const spectrum = allocateUninitialised(Float64Array, this.cols);
    spectrum.set(x);
    this.plan.forward(spectrum);
    this.frequencies.forEach((f, i) => {
      out[2 * i] = this.gain * spectrum[2 * f];
      out[2 * i + 1] = this.gain * spectrum[2 * f + 1];
    });
  }

  protected writeTransposedProduct(r: Float64Array, out: Float64Array): void {
    out.fill(0);
    this.frequencies.forEach((f, i) => {
      out[2 * f] = this.gain * r[2 * i];
      out[2 * f + 1] = this.gain * r[2 * i + 1];
    });
    this.plan.backward(out);
  }
}
