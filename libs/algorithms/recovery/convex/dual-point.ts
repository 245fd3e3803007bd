import { allocate, allocateUninitialised } from '../../kernels/heap.js';
import type { Operator } from '../../linalg/operator.js';
import { productEstimator } from '../../linalg/product-estimator.js';
import { addScaled } from '../../linalg/vector.js';
import { Constraints, TIE } from './constraints.js';
import { isWorthWatching, WatchList } from './watch-list.js';

/** A column whose cosine with the direction is below this does not move along it. */
export const ORTHOGONAL = 1e-11;

export interface Constraint {
  readonly column: number;
  readonly sign: number;
}

/** A point u that stays within |aⱼᵀu| ≤ 1 for every column j, or aⱼᵀu ≤ 1 when not `signed`. */
export class DualPoint {
  readonly u: Float64Array;
  /** The length of A's longest column. */
  private readonly largestNorm: number;
  /** Those of held columns are set aside. */
  private readonly constraints: Constraints;
  private readonly watchList?: WatchList;
  private readonly candidates: Int32Array;

  /** `held` is non-zero at the columns to which every direction will be orthogonal. */
  constructor(
    A: Operator,
    signed: boolean,
    private readonly held: Int8Array,
  ) {
    this.u = allocate(A.rows);
    const estimator = productEstimator(A);
    this.largestNorm = estimator.largestNorm;
    this.constraints = new Constraints(estimator, signed);
    if (isWorthWatching(A, estimator)) {
      this.watchList = new WatchList(A, signed, estimator, held, this.constraints);
    }
    this.candidates = allocateUninitialised(Int32Array, A.cols);
  }

  /** Moves along r, of this length, until a constraint becomes tight, and returns it; undefined if none ever does. */
  advance(r: Float64Array, length: number): Constraint | undefined {
    const { constraints, candidates } = this;
    const leastSlope = ORTHOGONAL * this.largestNorm * length;
    if (this.watchList) this.watchList.aim(this.u, r, leastSlope);
    else constraints.estimateSlopes(r);
    const count = this.listCandidates(leastSlope);
    constraints.refine(candidates, count, this.u, r);

    const column = this.firstToBlock(count, leastSlope);
    if (column === undefined) return undefined;
    const sign = constraints.side(column);
    const step = constraints.room(column) / constraints.speed(column);
    addScaled(this.u, step, r);
    constraints.advance(step);
    constraints.setAside(column);
    return { column, sign };
  }

  /** Watches a tight constraint again, once its column is no longer held. */
  release({ column, sign }: Constraint): void {
    this.watchList?.watch(column);
    this.constraints.restoreAtBound(column, sign);
  }

  /** Lists the free columns that could block first, given the errors of the estimates. */
  private listCandidates(leastSlope: number): number {
    const { constraints, candidates, held } = this;
    const listed = constraints.listReaching(constraints.stepLimit(leastSlope), 0, candidates);
    let count = 0;
    for (let i = 0; i < listed; i++) if (!held[candidates[i]]) candidates[count++] = candidates[i];
    // Errors near 1 list columns that were set aside, and once refined they must be kept up to date.
    for (let i = 0; i < count; i++) this.watchList?.watch(candidates[i]);
    return count;
  }

  /** Harris's (1973) ratio test: of the constraints that tie for first, the one approached fastest. */
  private firstToBlock(count: number, leastSlope: number): number | undefined {
    const { constraints, candidates } = this;
    let limit = Infinity;
    for (let i = 0; i < count; i++) {
      const speed = constraints.speed(candidates[i]);
      if (speed > leastSlope)
        limit = Math.min(limit, (constraints.room(candidates[i]) + TIE) / speed);
    }
    let first: number | undefined;
    let toBeat = leastSlope;
    for (let i = 0; i < count; i++) {
      const speed = constraints.speed(candidates[i]);
      if (speed > toBeat && constraints.room(candidates[i]) <= limit * speed) {
        first = candidates[i];
        // Rounding must not decide between equal speeds, or the answer would depend on y's scale.
        toBeat = speed + leastSlope;
      }
    }
    return first;
  }
}
