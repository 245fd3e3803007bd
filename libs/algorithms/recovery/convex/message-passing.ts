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
/** Now and then a row is heavier still. When the residual grows by this factor, the step is cut. */
const OVERSHOOT = { growth: 1.2, cut: 0.7, leastStep: 0.3 };
/** The memory of z must fade, so the threshold is raised while x has more non-zeros than this share of m. */
const FULLEST = 0.9;
/** Past this m/n, the best threshold in theory lets nearly every entry through. */
const SQUAREST = 0.8;

export class MessagePassing {
  /** The next step overwrites it. */
  x: SparseVector;
  residualNorm: number;
  /** The root mean square length of A's columns. */
  readonly columnNorm: number;
  /** The threshold, in deviations, that works up to ℓ1's phase transition at this m/n. */
  readonly tau: number;
  private readonly A: Operator;
  private readonly y: Float64Array;
  private readonly z: Float64Array;
  private readonly r: Float64Array;
  private readonly noisySignal: Float64Array;
  private readonly shrink: SoftThreshold;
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
    this.tau = transitionTau(
      Math.min(SQUAREST, A.rows / A.cols),
      signed ? 'signed' : 'nonnegative',
    );
    this.stepSize = isColumnRegular(A) ? SPARSE_STEP : 1;
    this.isCentred = isColumnRegular(A) && !A.entries;
    this.z = this.centre(scale(allocate(A.rows), 1, y));
    this.r = allocate(A.rows);
    this.residualNorm = norm2(y);
    this.noisySignal = allocate(A.cols);
    this.shrink = new SoftThreshold(A.cols, signed);
  }

  /** The likely error of an entry of x. */
  get deviation(): number {
    return Math.sqrt(dot(this.z, this.z) / this.A.rows) / this.columnNorm;
  }

  step(threshold: number): void {
    const { A, z, r, noisySignal, columnNorm, stepSize } = this;
    const { indices, values } = this.x;
    this.estimator.estimate(scale(r, stepSize / (columnNorm * columnNorm), z), noisySignal);
    for (let i = 0; i < indices.length; i++) noisySignal[indices[i]] += values[i];
    this.x = this.shrink.apply(noisySignal, stepSize * this.raise * threshold);
    const fullness = this.x.indices.length / A.rows;
    this.raise = Math.max(1, this.raise * Math.sqrt(Math.sqrt(fullness / FULLEST)));
    const before = this.residualNorm;
    this.residualNorm = norm2(this.centre(residualOf(A, this.y, this.x, r)));
    if (isColumnRegular(A) && this.residualNorm > OVERSHOOT.growth * before) {
      this.stepSize = Math.max(OVERSHOOT.leastStep, OVERSHOOT.cut * stepSize);
    }
    addScaled(scale(z, Math.min(1, fullness)), 1, r);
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
