/**
 * min ‖Bw − y‖₂ while columns of a sparse matrix join and leave B, at O(size²) a change.
 *
 * It keeps only the R of B = QR, which is the Cholesky factor of BᵀB: Q would be dense. That squares
 * B's condition, so the columns must be well short of filling their space.
 */
import { allocate, allocateUninitialised } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { addColumn } from './column-regular-matrix.js';
import type { ColumnRegularOperator } from './operator.js';
import { dot, norm2, scale } from './vector.js';

/** A column with less than this share of its squared length outside the others' span depends on them. */
const DEPENDENT = 1e-9;

export class SparseLeastSquares {
  readonly capacity: number;
  private size = 0;
  private readonly stride: number;
  private readonly columns: Int32Array;
  private readonly r: Float64Array;
  private readonly qty: Float64Array;
  private readonly parts: Float64Array;
  private readonly y: Float64Array;
  /** Zero between calls. */
  private readonly column: Float64Array;
  private readonly lastResidual: Float64Array;
  private hasChanged = true;

  constructor(
    private readonly A: ColumnRegularOperator,
    y: Float64Array,
    capacity: number,
  ) {
    this.capacity = Math.min(capacity, A.rows);
    this.stride = this.capacity | 1;
    this.columns = allocateUninitialised(Int32Array, this.capacity + 1);
    this.r = allocateUninitialised(Float64Array, this.stride * this.capacity);
    [this.qty, this.parts] = [allocate(this.capacity), allocate(this.capacity + 1)];
    [this.column, this.lastResidual] = [allocate(A.rows), allocate(A.rows)];
    this.y = scale(allocate(A.rows), 1, y);
  }

  /** y − Bw at the best w. The next change overwrites it. */
  get residual(): Float64Array {
    const { A, columns, size, lastResidual } = this;
    if (this.hasChanged) {
      const negated = scale(this.solve(this.parts), -1);
      scale(lastResidual, 1, this.y);
      kernels.regularAddColumns(A.rowIndices, A.entries, A.d, columns, size, negated, lastResidual);
      this.hasChanged = false;
    }
    return lastResidual;
  }

  get residualNorm(): number {
    return norm2(this.residual);
  }

  /** Appends column j, unless it depends on the others or there is no room. */
  add(j: number): boolean {
    const { A, r, stride, size, columns, column, parts, qty } = this;
    if (size === this.capacity) return false;
    columns[size] = j;
    addColumn(A, j, 1, column);
    kernels.regularColumnDots(A.rowIndices, A.entries, A.d, columns, size + 1, column, parts);
    const alongY = dot(column, this.y);
    addColumn(A, j, -1, column);

    kernels.qrSolveTransposed(r, stride, size, parts);
    const squaredHeight = parts[size] - kernels.vectorDot(parts, parts, size);
    if (!(squaredHeight > DEPENDENT * parts[size])) return false;
    parts[size] = Math.sqrt(squaredHeight);
    for (let i = 0; i <= size; i++) r[i * stride + size] = parts[i];
    qty[size] = (alongY - kernels.vectorDot(parts, qty, size)) / parts[size];
    this.size++;
    return (this.hasChanged = true);
  }

  /** Later columns move up by one place. */
  remove(position: number): void {
    const { r, stride, qty } = this;
    // With no rows, there is no Q to turn.
    kernels.qrDeleteColumn(r, 0, r, stride, this.size, position, qty);
    this.columns.copyWithin(position, position + 1, this.size--);
    this.hasChanged = true;
  }

  /** Writes the best w to the first places of `out`. */
  solve(out: Float64Array): Float64Array {
    kernels.qrSolveInBlocks(this.r, this.stride, this.size, this.qty, out);
    return out;
  }
}
