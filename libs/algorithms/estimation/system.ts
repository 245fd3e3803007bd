/**
 * Y = AX + W in real numbers, with the entries of X in groups that are zero together.
 *
 * One form serves every case, so each solver is written once. A complex entry is two real ones (see
 * complex.ts), a block is several adjacent columns, and the vectors of X share each group. `x` holds
 * X row after row, which keeps a group's entries together, and `y` holds Y column after column.
 */
import { allocate, allocateUninitialised, onHeap, part, withScratch } from '../kernels/heap.js';
import { DenseMatrix } from '../linalg/dense-matrix.js';
import { columnNorms, HeapOperator } from '../linalg/heap-operator.js';
import type { Operator } from '../linalg/operator.js';
import { type SparseVector, toSparse } from '../linalg/sparse-vector.js';
import { addScaled, dot, scale } from '../linalg/vector.js';

/** Shown the iterate after each iteration. It must not keep the array. */
export type Observer = (x: Float64Array | SparseVector) => void;

export function copyOf(values: Float64Array): Float64Array {
  return scale(allocateUninitialised(Float64Array, values.length), 1, values);
}

/** The entries of x that belong to one vector of X. */
export function vectorOf(x: SparseVector, vector: number, vectors: number): SparseVector {
  const isMine = (_: number, at: number): boolean => x.indices[at] % vectors === vector;
  const indices = x.indices.filter(isMine).map((index) => Math.floor(index / vectors));
  return { length: x.length / vectors, indices, values: x.values.filter(isMine) };
}

/** X ↦ AX, as a map from x to y. */
class Stacked extends HeapOperator {
  constructor(
    private readonly A: Operator,
    private readonly vectors: number,
  ) {
    super(A.rows * vectors, A.cols * vectors);
  }

  override columnNorms(): Float64Array {
    const norms = columnNorms(this.A);
    const repeated = allocate(this.cols);
    for (let i = 0; i < this.cols; i++) repeated[i] = norms[Math.floor(i / this.vectors)];
    return repeated;
  }

  protected writeProduct(x: Float64Array, out: Float64Array): void {
    const { A, vectors } = this;
    const vector = allocateUninitialised(Float64Array, A.cols);
    for (let v = 0; v < vectors; v++) {
      for (let j = 0; j < A.cols; j++) vector[j] = x[j * vectors + v];
      A.multiply(vector, part(out, v, A.rows));
    }
  }

  protected override writeSparseProduct(x: SparseVector, out: Float64Array): void {
    const { A, vectors } = this;
    for (let v = 0; v < vectors; v++)
      A.multiplySparse(vectorOf(x, v, vectors), part(out, v, A.rows));
  }

  protected writeTransposedProduct(r: Float64Array, out: Float64Array): void {
    const { A, vectors } = this;
    const vector = allocateUninitialised(Float64Array, A.cols);
    for (let v = 0; v < vectors; v++) {
      A.multiplyTransposed(part(r, v, A.rows), vector);
      for (let j = 0; j < A.cols; j++) out[j * vectors + v] = vector[j];
    }
  }
}

export function stack(A: Operator, vectors: number): Operator {
  return vectors === 1 ? A : new Stacked(A, vectors);
}

/** ‖A‖²/n, with the Frobenius norm. */
export function meanSquaredNorm(A: Operator): number {
  return withScratch(() => {
    const norms = columnNorms(A);
    return dot(norms, norms) / A.cols;
  });
}

/** The ℓ2 norm of each run of `size` entries. */
export function groupNorms(
  x: Float64Array,
  size: number,
  out: Float64Array = allocateUninitialised(Float64Array, x.length / size),
): Float64Array {
  for (let g = 0, i = 0; g < out.length; g++) {
    let energy = 0;
    for (const end = i + size; i < end; i++) energy += x[i] * x[i];
    out[g] = Math.sqrt(energy);
  }
  return out;
}

export class System {
  readonly y: Float64Array;
  readonly vectors: number;
  /** Maps x to y. */
  readonly stacked: Operator;
  readonly groups: number;
  /** The entries of x in a group. */
  readonly groupSize: number;

  /** `width` is the number of A's columns in a group. */
  constructor(
    readonly A: Operator,
    y: Float64Array,
    readonly width: number,
  ) {
    this.y = onHeap(y);
    this.vectors = y.length / A.rows;
    this.stacked = stack(A, this.vectors);
    this.groups = A.cols / width;
    this.groupSize = width * this.vectors;
  }

  /** A zero x. */
  zero(): Float64Array {
    return allocate(this.stacked.cols);
  }

  /** out = y − Ax, at a cost that follows the non-zeros of x. */
  residual(x: Float64Array, out?: Float64Array): Float64Array {
    return addScaled(scale(this.stacked.multiplySparse(toSparse(x), out), -1), 1, this.y);
  }

  /** The columns of these groups, each group times its factor. */
  columns(groups: ArrayLike<number>, factors?: ArrayLike<number>): DenseMatrix {
    const { A, width } = this;
    const entries = allocateUninitialised(Float64Array, A.rows * width * groups.length);
    for (let j = 0; j < width * groups.length; j++) {
      const at = Math.floor(j / width);
      const column = A.column(groups[at] * width + (j % width), part(entries, j, A.rows));
      if (factors) scale(column, factors[at]);
    }
    return new DenseMatrix(A.rows, width * groups.length, entries);
  }

  /** A itself, with every entry stored. */
  dense(): DenseMatrix {
    return this.A instanceof DenseMatrix ? this.A : this.columns(this.allGroups());
  }

  allGroups(): number[] {
    return Array.from({ length: this.groups }, (_, g) => g);
  }

  /** The entries of these groups, one group after another. */
  gather(x: Float64Array, groups: ArrayLike<number>): Float64Array {
    const size = this.groupSize;
    const packed = allocateUninitialised(Float64Array, size * groups.length);
    for (let at = 0; at < groups.length; at++) {
      for (let i = 0; i < size; i++) packed[at * size + i] = x[groups[at] * size + i];
    }
    return packed;
  }

  /** The reverse of `gather`. Every other group of `out` becomes zero. */
  scatter(packed: Float64Array, groups: ArrayLike<number>, out: Float64Array): Float64Array {
    const size = this.groupSize;
    out.fill(0);
    for (let at = 0; at < groups.length; at++) {
      for (let i = 0; i < size; i++) out[groups[at] * size + i] = packed[at * size + i];
    }
    return out;
  }
}
