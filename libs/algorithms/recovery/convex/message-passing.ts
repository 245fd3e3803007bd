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
import { Centring } from './centring.js';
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
const LIMITS = {
  dense: { fullest: 0.9, squarest: 0.8, rankingSteps: 1 / 12 },
  cheap: { fullest: 0.95, squarest: 0.9, rankingSteps: 1 / 4 },
};
/** A ranking takes this many steps, and `rankingSteps` more for each row. */
const LEAST_RANKING_STEPS = 20;
/** After t steps, about this share of m over √t may be ranked on the wrong side of the optimum's edge. */
const BLUR = 1.6;

export interface Ranking {
  /** Signed as x is, and largest at the columns that the optimum is likeliest to use. */
  readonly scores: Float64Array;
  /** How many columns, after the first m, may yet be among them. */
  readonly doubtful: number;
}

export class MessagePassing {
  /** Later steps overwrite it. */
  x: SparseVector;
  /** The likely error of an entry of x. */
  deviation: number;
  /** The root mean square length of A's columns. */
  readonly columnNorm: number;
  /** The threshold, in deviations, that works up to ℓ1's phase transition at this m/n. */
  readonly tau: number;
  /** At a fixed point, a multiple of the lasso's dual point. */
  readonly z: Float64Array;
  private readonly A: Operator;
  private readonly y: Float64Array;
  /** The residual, centred. */
  private r: Float64Array;
  private nextR: Float64Array;
  private readonly limits: typeof LIMITS.dense;
  private fullest: number;
  private leastRaise = 1;
  private readonly noisySignal: Float64Array;
  /** The first makes the next x, and the second holds this one. */
  private readonly shrinks: SoftThreshold[];
  private readonly longestStep: number;
  private stepSize: number;
  private raise = 1;
  private readonly centring: Centring;

  constructor(
    { A, y, signed }: Program,
    private readonly estimator: ProductEstimator,
  ) {
    [this.A, this.y] = [A, y];
    this.x = zeroVector(A.cols);
    this.columnNorm = norm2(estimator.columnNorms) / Math.sqrt(A.cols);
    this.limits = A instanceof DenseMatrix ? LIMITS.dense : LIMITS.cheap;
    this.fullest = this.limits.fullest;
    this.tau = transitionTau(
      Math.min(this.limits.squarest, A.rows / A.cols),
      signed ? 'signed' : 'nonnegative',
    );
    this.stepSize = this.longestStep = isColumnRegular(A) ? SPARSE_STEP : 1;
    this.centring = new Centring(A);
    this.z = this.centring.apply(scale(allocate(A.rows), 1, y));
    this.r = scale(allocate(A.rows), 1, this.z);
    this.nextR = allocate(A.rows);
    this.deviation = Math.sqrt(dot(this.z, this.z) / A.rows) / this.columnNorm;
    this.noisySignal = allocate(A.cols);
    this.shrinks = [new SoftThreshold(A.cols, signed), new SoftThreshold(A.cols, signed)];
  }

  get residualNorm(): number {
    return Math.sqrt(this.centring.squaredNormBefore(this.r));
  }

  step(threshold: number): void {
    this.move(threshold);
    const fullness = this.x.indices.length / this.A.rows;
    this.raise = Math.max(
      this.leastRaise,
      this.raise * Math.sqrt(Math.sqrt(fullness / this.fullest)),
    );
    this.remember(Math.min(1, fullness));
  }

  /** A step that lowers or raises the threshold until x has this share of m non-zeros. */
  stepTowards(fullness: number): void {
    [this.fullest, this.leastRaise] = [fullness, 0];
    this.step(this.tau * this.deviation);
  }

  /** A step that keeps this share of z, whatever x is. It returns the λ of its fixed point. */
  stepKeeping(share: number, threshold: number): number {
    this.move(threshold);
    this.remember(share);
    return this.raise * threshold * (1 - share) * this.columnNorm * this.columnNorm;
  }

  /**
   * Goes on until x has nearly m non-zeros, as the optimum has when message passing stalls. A
   * column's score passes 1 if x uses it, and is otherwise its dual level.
   */
  rankColumns(): Ranking {
    const { A, columnNorm } = this;
    const steps = Math.ceil(LEAST_RANKING_STEPS + this.limits.rankingSteps * A.rows);
    const blur = BLUR / Math.sqrt(steps);
    // Both swing about their limits, so they are averaged, in units of the threshold.
    const [scores, dual] = [allocate(A.cols), allocate(A.rows)];
    for (let i = 0; i < steps; i++) {
      const weight = blur / (this.raise * (this.tau * this.deviation));
      this.stepTowards(1 - (blur * blur) / 2);
      addScaled(scale(dual, 1 - blur), weight / (columnNorm * columnNorm), this.z);
      const { indices, values } = this.x;
      scale(scores, 1 - blur);
      for (let j = 0; j < indices.length; j++) scores[indices[j]] += weight * values[j];
    }
    addScaled(scores, 1, A.multiplyTransposed(dual));
    return { scores, doubtful: Math.ceil(blur * A.rows) };
  }

  /** What z loses is centred as r is. So z stays a multiple of the true residual at a fixed point. */
  private remember(share: number): void {
    const { A, z, r, centring, columnNorm } = this;
    addScaled(centring.fade(z, 1 - share), 1, r);
    this.deviation = Math.sqrt(centring.squaredNormAfter(z) / A.rows) / columnNorm;
  }

  private move(threshold: number): void {
    this.stepSize = Math.min(this.longestStep, OVERSHOOT.recovery * this.stepSize);
    let next = this.propose(threshold);
    while (this.stepSize > OVERSHOOT.leastStep && this.overshoots(next)) {
      this.stepSize *= OVERSHOOT.cut;
      next = this.propose(threshold);
    }
    [this.x, this.r, this.nextR] = [next, this.nextR, this.r];
    this.shrinks.reverse();
  }

  /** The next x. Its residual is left in `nextR`. */
  private propose(threshold: number): SparseVector {
    const { z, nextR, noisySignal, stepSize, columnNorm } = this;
    const { indices, values } = this.x;
    this.estimator.estimate(scale(nextR, stepSize / (columnNorm * columnNorm), z), noisySignal);
    for (let i = 0; i < indices.length; i++) noisySignal[indices[i]] += values[i];
    const next = this.shrinks[0].apply(noisySignal, stepSize * this.raise * threshold);
    this.centring.apply(residualOf(this.A, this.y, next, nextR));
    return next;
  }

  private overshoots(next: SparseVector): boolean {
    const { r, nextR, columnNorm } = this;
    const image = dot(r, r) - 2 * dot(r, nextR) + dot(nextR, nextR);
    const move = columnNorm * columnNorm * squaredDistance(this.x, next, this.noisySignal);
    return this.stepSize * image > OVERSHOOT.curvature * move;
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
