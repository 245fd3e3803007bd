/**
 * min ‖Bw − y‖₂ while columns join and leave B, at O(m·size) a change.
 *
 * It keeps B = QR: Gram-Schmidt adds a column, with a second pass when the first cancels most of
 * it, and Givens rotations delete one (Daniel, Gragg, Kaufman and Stewart, 1976).
 */
import { allocate, allocateUninitialised } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { norm2, scale } from './vector.js';

/** A column this close to the others' span, relative to its length, depends on them. */
const DEPENDENT = 5e-12;
/** A vector that has shrunk to this share of its length is orthogonalised again. */
const COLUMN_SHRINKAGE = 0.3;
const RESIDUAL_SHRINKAGE = 0.03;

export function leastSquaresBytes(rows: number, capacity: number): number {
  const size = Math.min(rows, capacity) + 1;
  return 8 * size * (rows + size);
}

/** Lives on the kernel heap, as must the vectors given to its `solve…` and `addBasis` methods. */
export class LeastSquares {
  /** y − Bw at the best w. */
  readonly residual: Float64Array;
  residualNorm: number;
  /** The number of columns in B. */
  size = 0;
  readonly capacity: number;

  private readonly rows: number;
  private readonly stride: number;
  private readonly q: Float64Array;
  private readonly r: Float64Array;
  private readonly direction: Float64Array;
  private readonly qty: Float64Array;
  private readonly parts: Float64Array;
  private readonly corrections: Float64Array;
  /** The largest residual since it was last orthogonalised, which sets its rounding error. */
  private residualPeak: number;

  constructor(y: Float64Array, capacity: number) {
    this.rows = y.length;
    this.capacity = Math.min(capacity, y.length);
    // An odd stride keeps a column of R from falling in one cache set.
    this.stride = this.capacity | 1;
    this.q = allocateUninitialised(Float64Array, this.rows * this.capacity);
    this.direction = allocate(this.rows);
    this.r = allocateUninitialised(Float64Array, this.stride * this.capacity);
    this.qty = allocate(this.capacity);
    this.parts = allocate(this.capacity);
    this.corrections = allocate(this.capacity);
    this.residual = scale(allocate(this.rows), 1, y);
    this.residualPeak = this.residualNorm = norm2(this.residual);
  }

  /** Appends factor · column, unless it depends on the others or there is no room. */
  add(column: Float64Array, factor: number = 1): boolean {
    const { q, rows, r, stride, size, parts, residual } = this;
    const direction = scale(this.direction, factor, column);
    const length = norm2(direction);
    this.projectOut(direction, parts);
    let height = norm2(direction);
    if (height < COLUMN_SHRINKAGE * length) height = this.orthogonaliseAgain(direction, parts);
    if (size === this.capacity || !(height > DEPENDENT * length)) return false;

    const along = kernels.qrAppendColumn(
      q,
      rows,
      r,
      stride,
      size,
      direction,
      parts,
      height,
      residual,
    );
    this.qty[this.size++] = along;
    this.moveResidual(-along, size);
    return true;
  }

  /** Later columns move up by one place. */
  remove(position: number): void {
    const { q, rows, r, stride, size, qty } = this;
    kernels.qrDeleteColumn(q, rows, r, stride, size, position, qty);
    this.size--;
    this.moveResidual(qty[this.size], this.size);
  }

  /** Writes the best w to the first `size` places of `out`. */
  solve(out: Float64Array): Float64Array {
    return this.solveTriangle(this.qty, out);
  }

  /** A faster `solve` that rounds differently: a solver that moves to it must raise its version. */
  solveInBlocks(out: Float64Array): Float64Array {
    const { r, stride, size, qty } = this;
    kernels.qrSolveInBlocks(r, stride, size, qty, out);
    return out;
  }

  /** After `add` has refused a dependent column: the w for which Bw is that column. */
  solveForRefused(out: Float64Array): Float64Array {
    return this.solveTriangle(this.parts, out);
  }

  /** out = R⁻¹b */
  solveTriangle(b: Float64Array, out: Float64Array): Float64Array {
    kernels.qrSolve(this.r, this.stride, this.size, b, out);
    return out;
  }

  /** b = R⁻ᵀb */
  solveTransposedTriangle(b: Float64Array): Float64Array {
    kernels.qrSolveTransposed(this.r, this.stride, this.size, b);
    return b;
  }

  /** target += Qz */
  addBasis(target: Float64Array, z: Float64Array): Float64Array {
    const { q, rows, size } = this;
    kernels.denseAddColumns(q, rows, undefined, size, z, 1, target);
    return target;
  }

  private projectOut(v: Float64Array, parts: Float64Array): void {
    kernels.qrProjectOut(this.q, this.rows, this.size, v, parts);
  }

  /** Moves what rounding left of Q's span from v to `parts`, and returns v's new length. */
  private orthogonaliseAgain(v: Float64Array, parts: Float64Array): number {
    this.projectOut(v, this.corrections);
    for (let i = 0; i < this.size; i++) parts[i] += this.corrections[i];
    return norm2(v);
  }

  private moveResidual(distance: number, column: number): void {
    this.residualNorm = kernels.qrMoveAlong(this.q, this.rows, column, distance, this.residual);
    this.residualPeak = Math.max(this.residualPeak, this.residualNorm);
    if (this.residualNorm < RESIDUAL_SHRINKAGE * this.residualPeak) {
      this.residualPeak = this.residualNorm = this.orthogonaliseAgain(this.residual, this.qty);
    }
  }
}
