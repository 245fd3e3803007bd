/**
 * The cheap iterations that suggest where an ℓ1 optimum's non-zeros are: approximate message passing
 * (Donoho, Maleki and Montanari, 2009), with a step μ that may be below its usual 1:
 *
 *   x ← η(x + μAᵀz; μθ),   z ← y − Ax + (‖x‖₀/m)·z,   for columns of length 1.
 *
 * A fixed point solves the lasso with λ = θ(1 − ‖x‖₀/m). Nothing is proved for other matrices than
 * Gaussian ones, and nothing needs to be: what it suggests is accepted only with a certificate.
 */
import { allocate } from '../../kernels/heap.js';
import { DenseMatrix } from '../../linalg/dense-matrix.js';
import { isColumnRegular, type Operator } from '../../linalg/operator.js';
import type { ProductEstimator } from '../../linalg/product-estimator.js';
import { residualOf } from '../../linalg/sparse-arithmetic.js';
import type { SparseVector } from '../../linalg/sparse-vector.js';
import { addScaled, dot, norm2, scale } from '../../linalg/vector.js';
import { SoftThreshold } from '../../selection/soft-threshold.js';
import { transitionTau } from '../../stats/donoho-tanner.js';
import { zeroVector } from '../solution.js';
import type { Program } from './certificate.js';

/** The rows of a sparse matrix differ in weight, and a whole step overshoots on the heavy ones. */
const SPARSE_STEP = 0.75;
/**
 * The iteration is stable while μ times the curvature along its move is below 2(1 + ‖x‖₀/m). A move
 * that passes 2 is taken again with a shorter step, which then recovers by degrees.
 */
const OVERSHOOT = { curvature: 2, cut: 0.7, recovery: 1.03, leastStep: 0.02 };
/**
 * The memory of z must fade, so the threshold is raised while x has more non-zeros than the `fullest`
 * share of m. Past the `squarest` m/n, the best threshold in theory lets nearly every entry through.
 * Higher limits come nearer to the transition but take many more products, which must be cheap.
 */
const LIMITS = { dense: { fullest: 0.9, squarest: 0.8 }, cheap: { fullest: 0.95, squarest: 0.9 } };

export class MessagePassing {
  /** Later steps overwrite it. */
  x: SparseVector;
  residualNorm: number;
  /** The root mean square length of A's columns. */
  readonly columnNorm: number;
  /** The threshold, in deviations, that works up to ℓ1's phase transition at this m/n. */
  readonly tau: number;
  /** At a fixed point, a multiple of the lasso's dual point. */
  readonly z: Float64Array;
  private readonly A: Operator;
  private readonly y: Float64Array;
  private r: Float64Array;
  private nextR: Float64Array;
  private readonly fullest: number;
  private readonly noisySignal: Float64Array;
  /** The first makes the next x, and the second holds this one. */
  private readonly shrinks: SoftThreshold[];
  private readonly longestStep: number;
  private stepSize: number;
  private raise = 1;
  /** Columns of zeros and ones share a mean, which would swamp their differences. */
  private readonly isCentred: boolean;

  constructor(
    { A, y, signed }: Program,
    private readonly estimator: ProductEstimator,
  ) {
    [this.A, this.y] = [A, y];
    this.x = zeroVector(A.cols);
    this.columnNorm = norm2(estimator.columnNorms) / Math.sqrt(A.cols);
    const limits = A instanceof DenseMatrix ? LIMITS.dense : LIMITS.cheap;
    this.fullest = limits.fullest;
    this.tau = transitionTau(
      Math.min(limits.squarest, A.rows / A.cols),
      signed ? 'signed' : 'nonnegative',
    );
    this.stepSize = this.longestStep = isColumnRegular(A) ? SPARSE_STEP : 1;
    this.isCentred = isColumnRegular(A) && !A.entries;
    this.z = this.centre(scale(allocate(A.rows), 1, y));
    this.r = scale(allocate(A.rows), 1, this.z);
    this.nextR = allocate(A.rows);
    this.residualNorm = norm2(y);
    this.noisySignal = allocate(A.cols);
    this.shrinks = [new SoftThreshold(A.cols, signed), new SoftThreshold(A.cols, signed)];
  }

  /** The likely error of an entry of x. */
  get deviation(): number {
    return Math.sqrt(dot(this.z, this.z) / this.A.rows) / this.columnNorm;
  }

  step(threshold: number): void {
    const { A, z } = this;
    this.stepSize = Math.min(this.longestStep, OVERSHOOT.recovery * this.stepSize);
    let next = this.propose(threshold);
    while (this.stepSize > OVERSHOOT.leastStep && this.overshoots(next)) {
      this.stepSize *= OVERSHOOT.cut;
      next = this.propose(threshold);
    }
    [this.x, this.r, this.nextR] = [next, this.nextR, this.r];
    this.shrinks.reverse();
    this.residualNorm = norm2(this.r);
    const fullness = next.indices.length / A.rows;
    this.raise = Math.max(1, this.raise * Math.sqrt(Math.sqrt(fullness / this.fullest)));
    addScaled(scale(z, Math.min(1, fullness)), 1, this.r);
  }

  /** The next x. Its residual is left in `nextR`. */
  private propose(threshold: number): SparseVector {
    const { z, nextR, noisySignal, stepSize, columnNorm } = this;
    const { indices, values } = this.x;
    this.estimator.estimate(scale(nextR, stepSize / (columnNorm * columnNorm), z), noisySignal);
    for (let i = 0; i < indices.length; i++) noisySignal[indices[i]] += values[i];
    const next = this.shrinks[0].apply(noisySignal, stepSize * this.raise * threshold);
    this.centre(residualOf(this.A, this.y, next, nextR));
    return next;
  }

  private overshoots(next: SparseVector): boolean {
    const { r, nextR, columnNorm } = this;
    const image = dot(r, r) - 2 * dot(r, nextR) + dot(nextR, nextR);
    const move = columnNorm * columnNorm * squaredDistance(this.x, next, this.noisySignal);
    return this.stepSize * image > OVERSHOOT.curvature * move;
  }

  private centre(v: Float64Array): Float64Array {
    if (!this.isCentred) return v;
    let sum = 0;
    for (let i = 0; i < v.length; i++) sum += v[i];
    const mean = sum / v.length;
    for (let i = 0; i < v.length; i++) v[i] -= mean;
    return v;
  }
}

/** ‖a − b‖₂². Merging the supports would be slower, since its branches cannot be foreseen. */
function squaredDistance(a: SparseVector, b: SparseVector, scratch: Float64Array): number {
  for (let i = 0; i < a.indices.length; i++) scratch[a.indices[i]] = 0;
  for (let i = 0; i < b.indices.length; i++) scratch[b.indices[i]] = b.values[i];
  let sum = 0;
  for (let i = 0; i < a.indices.length; i++) {
    const gap = scratch[a.indices[i]] - a.values[i];
    sum += gap * gap;
    scratch[a.indices[i]] = 0;
  }
  for (let i = 0; i < b.indices.length; i++) sum += scratch[b.indices[i]] * scratch[b.indices[i]];
  return sum;
}
