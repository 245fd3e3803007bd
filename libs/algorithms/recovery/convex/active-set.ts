import { allocate } from '../../kernels/heap.js';
import { kernels } from '../../kernels/kernels.js';
import { LeastSquares } from '../../linalg/least-squares.js';
import type { Operator } from '../../linalg/operator.js';
import { sparseFromEntries, type SparseVector } from '../../linalg/sparse-vector.js';
import { NEGLIGIBLE_WEIGHT } from './certificate.js';

/** Independent signed columns of A with non-negative weights, and the fit of y on them. */
export class ActiveSet {
  readonly fit: LeastSquares;
  /** The columns' numbers, in the fit's order. */
  readonly columns: number[] = [];
  /** In the fit's order. */
  readonly weights: Float64Array;
  /** By column number: ±1 for a member, and otherwise 0. */
  readonly signs: Int8Array;
  private readonly column: Float64Array;

  constructor(
    private readonly A: Operator,
    y: Float64Array,
  ) {
    this.fit = new LeastSquares(y, A.cols);
    this.weights = allocate(this.fit.capacity);
    this.signs = new Int8Array(A.cols);
    this.column = allocate(A.rows);
  }

  /** Adds sign · aⱼ, unless it depends on the members. */
  add(j: number, sign: number, weight: number = 0): boolean {
    if (!this.fit.add(this.A.column(j, this.column), sign)) return false;
    this.weights[this.columns.length] = weight;
    this.columns.push(j);
    this.signs[j] = sign;
    return true;
  }

  remove(position: number): void {
    this.fit.remove(position);
    this.weights.copyWithin(position, position + 1, this.columns.length);
    this.signs[this.columns[position]] = 0;
    this.columns.splice(position, 1);
  }

  /**
   * Moves the weights straight towards `target` for as long as none is negative. Returns the
   * position of the weight that stopped the move, or undefined on arrival.
   */
  moveTowards(target: Float64Array): number | undefined {
    const { weights } = this;
    const size = this.columns.length;
    let roundedZero: number | undefined;
    let share = 1;
    let blocking: number | undefined;
    for (let i = 0; i < size; i++) {
      if (target[i] >= 0) continue;
      roundedZero ??= NEGLIGIBLE_WEIGHT * this.largestOf(target);
      if (target[i] >= -roundedZero) continue;
      const reach = weights[i] / (weights[i] - target[i]);
      if (reach <= share) [share, blocking] = [reach, i];
    }
    if (roundedZero === undefined) return void kernels.vectorScale(weights, 1, target, size);
    for (let i = 0; i < size; i++) {
      const weight = (1 - share) * weights[i] + share * target[i];
      weights[i] = weight < 0 ? 0 : weight;
    }
    return blocking;
  }

  /** The x that the weights stand for. */
  estimate(): SparseVector {
    const { columns, weights, signs } = this;
    const roundedZero = NEGLIGIBLE_WEIGHT * this.largestOf(weights);
    return sparseFromEntries(
      this.A.cols,
      columns.map((j, i) => [j, weights[i] > roundedZero ? signs[j] * weights[i] : 0]),
    );
  }

  private largestOf(weights: Float64Array): number {
    let largest = 0;
    for (let i = 0; i < this.columns.length; i++) if (weights[i] > largest) largest = weights[i];
    return largest;
  }
}
