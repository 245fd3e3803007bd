/** PB = LU by partial pivoting, for a B that is picked from the columns of a wider matrix. */
import { allocate, allocateUninitialised, part } from '../../kernels/heap.js';
import { kernels } from '../../kernels/kernels.js';
import type { Operator } from '../operator.js';
import { addScaled, maxAbs } from '../vector.js';

/** The earlier columns are eliminated from this many at once. */
const BATCH = 16;
/** A column whose pivot is this small beside its entries is too near to the span of the others. */
const LEAST_PIVOT = 1e-3;

/** A lower triangle whose rows are `stride` apart. */
interface Triangle {
  readonly start: Float64Array;
  readonly stride: number;
}

/** Its methods work in place, on the heap. */
export class Lu {
  /** The columns of B. If they are fewer than its rows, vectors of weights end in zeros. */
  readonly columns: number[] = [];
  private readonly size: number;
  /** Row i of PB is this row of B. */
  private readonly rowOrder: Int32Array;
  private readonly entries: Float64Array;
  private readonly lower: Triangle;
  /** U with its rows and columns reversed is lower too, and fills the gaps of L from the end. */
  private readonly reversedUpper: Triangle;
  private readonly spare: Float64Array;

  /** Takes each of the candidates in turn, unless it depends on those before it. */
  constructor(A: Operator, candidates: readonly number[]) {
    const size = (this.size = A.rows);
    this.rowOrder = new Int32Array(size).map((_, i) => i);
    this.entries = allocate(size * (size + 1));
    this.lower = { start: this.entries, stride: size + 1 };
    this.reversedUpper = {
      start: this.entries.subarray(size * size + size - 1),
      stride: -size - 2,
    };
    this.spare = allocate(size);
    // Where they have no column yet, both triangles are the identity.
    for (let i = 0; i < size; i++)
      this.entries[i * (size + 2)] = this.entries[i * (size + 1) + size] = 1;

    const batch = allocateUninitialised(Float64Array, BATCH * size);
    for (let first = 0; first < candidates.length && !this.isSquare; first += BATCH) {
      const listed = candidates.slice(first, first + BATCH);
      const vectors = listed.map((j, t) => this.permute(A.column(j, part(batch, t, size))));
      const bars = vectors.map((vector) => LEAST_PIVOT * maxAbs(vector));
      this.solveTriangle(this.lower, batch, vectors.length);
      for (let t = 0; t < vectors.length && !this.isSquare; t++) {
        if (this.eliminate(vectors.slice(t), bars[t])) this.columns.push(listed[t]);
      }
    }
  }

  private get isSquare(): boolean {
    return this.columns.length === this.size;
  }

  /** Replaces b, which B must span, by the w with Bw = b. It takes any number of vectors end to end. */
  solve(b: Float64Array): Float64Array {
    const { size } = this;
    const vectors = Array.from({ length: b.length / size }, (_, v) => part(b, v, size));
    for (const vector of vectors) this.permute(vector);
    this.solveTriangle(this.lower, b, vectors.length);
    for (const vector of vectors) reverse(vector.fill(0, this.columns.length));
    this.solveTriangle(this.reversedUpper, b, vectors.length);
    for (const vector of vectors) reverse(vector);
    return b;
  }

  /** Replaces b by a u with Bᵀu = b. */
  solveTransposed(b: Float64Array): Float64Array {
    const { size, spare, rowOrder } = this;
    spare.set(b);
    spare.fill(0, this.columns.length);
    for (const { start, stride } of [this.reversedUpper, this.lower]) {
      kernels.factorSolveUpper(start, stride, size, reverse(spare));
    }
    for (let i = 0; i < size; i++) b[rowOrder[i]] = spare[i];
    return b;
  }

  private solveTriangle({ start, stride }: Triangle, b: Float64Array, count: number): void {
    kernels.factorSolveLower(start, stride, this.size, b, this.size, count);
  }

  private permute(vector: Float64Array): Float64Array {
    const { spare, rowOrder } = this;
    kernels.vectorScale(spare, 1, vector, this.size);
    for (let i = 0; i < rowOrder.length; i++) vector[i] = spare[rowOrder[i]];
    return vector;
  }

  /** Makes the first vector the next column of L and U, and eliminates it from the others. */
  private eliminate(vectors: readonly Float64Array[], bar: number): boolean {
    const { size, entries, rowOrder } = this;
    const [column, k, stride] = [vectors[0], this.columns.length, size + 1];
    const largest = maxAbs(column.subarray(k));
    if (!(largest > bar)) return false;
    let row = k;
    while (Math.abs(column[row]) < largest) row++;
    [rowOrder[k], rowOrder[row]] = [rowOrder[row], rowOrder[k]];
    for (const vector of vectors) swap(vector, k, row);
    for (let j = 0; j < k; j++) swap(entries, k * stride + j, row * stride + j);

    const inverse = 1 / column[k];
    for (let i = 0; i <= k; i++) entries[i * (stride + 1) + size - k] = column[i];
    for (let i = 0; i <= k; i++) column[i] = 0;
    for (let i = k + 1; i < size; i++) entries[i * stride + k] = column[i] *= inverse;
    for (const vector of vectors.slice(1)) addScaled(vector, -vector[k], column);
    return true;
  }
}

function swap(vector: Float64Array, i: number, j: number): void {
  const entry = vector[i];
  vector[i] = vector[j];
  vector[j] = entry;
}

/** Quicker than the built-in, which treats the heap as shared between threads. */
function reverse(vector: Float64Array): Float64Array {
  for (let i = 0, j = vector.length - 1; i < j; i++, j--) swap(vector, i, j);
  return vector;
}
