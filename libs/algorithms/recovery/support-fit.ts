import { allocate } from '../kernels/heap.js';
import { LeastSquares } from '../linalg/least-squares.js';
import type { Operator } from '../linalg/operator.js';
import type { SparseLeastSquares } from '../linalg/sparse-least-squares.js';
import type { SparseVector } from '../linalg/sparse-vector.js';

/** A least-squares fit that takes columns by their numbers. */
type Factorisation = Pick<SparseLeastSquares, keyof SparseLeastSquares>;

function byOrthogonalising(A: Operator, y: Float64Array, capacity: number): Factorisation {
  const [fit, column] = [new LeastSquares(y, Math.min(capacity, A.cols)), allocate(A.rows)];
  return {
    capacity: fit.capacity,
    residual: fit.residual,
    get residualNorm(): number {
      return fit.residualNorm;
    },
    add: (j) => fit.add(A.column(j, column)),
    remove: (position) => fit.remove(position),
    solve: (out) => fit.solve(out),
  };
}

/** The least-squares fit of y on a changing set of A's columns, which pays only for the changes. */
export class SupportFit {
  /** The columns in use, in the order in which they joined. */
  readonly columns: number[] = [];
  private readonly weights: Float64Array;

  constructor(
    private readonly A: Operator,
    y: Float64Array,
    capacity: number,
    private readonly fit: Factorisation = byOrthogonalising(A, y, capacity),
  ) {
    this.weights = allocate(this.fit.capacity);
  }

  get residual(): Float64Array {
    return this.fit.residual;
  }

  get residualNorm(): number {
    return this.fit.residualNorm;
  }

  /** A column that depends on those in use cannot improve the fit, and is left out. */
  add(j: number): boolean {
    const added = this.fit.add(j);
    if (added) this.columns.push(j);
    return added;
  }

  removeLast(): void {
    this.fit.remove(this.columns.length - 1);
    this.columns.pop();
  }

  /** Adds x's columns, largest entry first, so that the smallest are left out if they cannot all fit. */
  include({ indices, values }: SparseVector): void {
    const present = new Set(this.columns);
    const order = [...indices.keys()].filter((i) => !present.has(indices[i]));
    order.sort((a, b) => Math.abs(values[b]) - Math.abs(values[a]));
    for (const i of order) if (this.columns.length < this.fit.capacity) this.add(indices[i]);
  }

  /** Makes the set x's support. */
  moveTo(x: SparseVector): void {
    const wanted = new Set(x.indices);
    for (let position = this.columns.length - 1; position >= 0; position--) {
      if (wanted.has(this.columns[position])) continue;
      this.fit.remove(position);
      this.columns.splice(position, 1);
    }
    this.include(x);
  }

  solution(): SparseVector {
    const { columns } = this;
    const weights = this.fit.solve(this.weights);
    const order = [...columns.keys()].sort((a, b) => columns[a] - columns[b]);
    return {
      length: this.A.cols,
      indices: new Uint32Array(order.map((i) => columns[i])),
      values: new Float64Array(order.map((i) => weights[i])),
    };
  }
}
