import { allocate, allocateUninitialised } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { HeapOperator } from '../linalg/heap-operator.js';
import { scale } from '../linalg/vector.js';

export function isPowerOfTwo(n: number): boolean {
  return n >= 1 && n <= 2 ** 31 && (n & (n - 1)) === 0;
}

function parity(bits: number): number {
  for (let shift = 16; shift > 0; shift >>= 1) bits ^= bits >>> shift;
  return bits & 1;
}

/** Distinct rows of Sylvester's Hadamard matrix, over √m. Products take O(n log n) time. */
export class PartialHadamard extends HeapOperator {
  readonly incoherent = true;
  readonly orthogonalRows = true;
  private readonly magnitude: number;

  constructor(
    n: number,
    private readonly chosenRows: readonly number[],
  ) {
    if (!isPowerOfTwo(n)) throw new RangeError(`A Hadamard transform cannot have length ${n}.`);
    super(chosenRows.length, n);
    this.magnitude = 1 / Math.sqrt(this.rows);
  }

  override columnNorms(): Float64Array {
    return allocateUninitialised(Float64Array, this.cols).fill(1);
  }

  protected writeProduct(x: Float64Array, out: Float64Array): void {
    const spectrum = scale(allocateUninitialised(Float64Array, this.cols), this.magnitude, x);
    kernels.hadamardTransform(spectrum, this.cols);
    for (let i = 0; i < this.rows; i++) out[i] = spectrum[this.chosenRows[i]];
  }

  protected writeTransposedProduct(r: Float64Array, out: Float64Array): void {
    const spectrum = allocate(this.cols);
    for (let i = 0; i < this.rows; i++) spectrum[this.chosenRows[i]] += r[i];
    kernels.hadamardTransform(scale(out, this.magnitude, spectrum), this.cols);
  }

  protected override writeColumn(j: number, out: Float64Array): void {
    const { chosenRows, magnitude } = this;
    for (let i = 0; i < this.rows; i++) out[i] = (1 - 2 * parity(chosenRows[i] & j)) * magnitude;
  }
}
