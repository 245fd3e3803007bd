/**
 * Looks for the proof that a sparse x with Ax = y has the least ℓ1 norm: a u with aⱼᵀu = sign(xⱼ) on
 * x's support S, and |aⱼᵀu| < 1 elsewhere. If S's columns are independent, x is the only optimum.
 *
 *   1. Minimise the squared violations of the equalities and of |aⱼᵀu| ≤ 1 − margin, by nonlinear
 *      conjugate gradients, until they are small beside the margin.
 *   2. Move to the nearest u that meets the equalities exactly. The margin absorbs the move.
 *
 * Near the phase transition only a narrow margin can be met, so it shrinks when step 1 stalls.
 */
import { allocate, withScratch } from '../../kernels/heap.js';
import { ConjugateGradients } from '../../linalg/conjugate-gradients.js';
import type { ProductEstimator } from '../../linalg/product-estimator.js';
import type { SparseVector } from '../../linalg/sparse-vector.js';
import { submatrix } from '../../linalg/submatrix.js';
import { addScaled, dot, maxAbs, norm2, scale } from '../../linalg/vector.js';
import { SoftThreshold } from '../../selection/soft-threshold.js';
import type { Program } from './certificate.js';

const FIRST_MARGIN = 0.15;
const LEAST_MARGIN = 1e-3;
/** Step 1 ends when no violation is above this share of the margin. */
const FIRST_ABSORBED = 0.5;
/** The share is halved whenever the margin has failed to absorb the move, down to this. */
const LEAST_ABSORBED = 1e-3;
/** It has stalled when this many iterations leave this share of the violations' length, or more at the least margin. */
const STALL = { iterations: 8, share: 0.7, lastShare: 0.95 };
/** The root mean square error to which the equalities are met, and the most steps for that. */
const EQUAL = 5e-11;
const MAX_EQUALITY_STEPS = 1000;

/** Undefined if `maxIterations` were not enough, which proves nothing about x. */
export function searchDual(
  program: Program,
  estimator: ProductEstimator,
  x: SparseVector,
  maxIterations: number,
): { u: Float64Array; iterations: number } | undefined {
  const signs = allocate(x.values.length);
  for (let i = 0; i < signs.length; i++) signs[i] = Math.sign(x.values[i]);
  const descent = new ViolationDescent(program, estimator, { ...x, values: signs });
  let [margin, absorbed, earlier] = [FIRST_MARGIN, FIRST_ABSORBED, Infinity];

  for (let iterations = 1; iterations <= maxIterations; iterations++) {
    const violations = descent.step(margin);
    if (maxAbs(violations) <= absorbed * margin) {
      const u = meetEqualities(program, x.indices, signs, descent.u);
      if (u && isStrictlyWithin(program, x.indices, u)) return { u, iterations };
      // Columns that nearly depend on each other would hold up every later attempt too.
      if (!u && !program.A.incoherent) break;
      absorbed /= 2;
      if (absorbed < LEAST_ABSORBED) break;
    } else if (iterations % STALL.iterations === 0) {
      const isLast = margin === LEAST_MARGIN;
      const hasStalled = norm2(violations) > (isLast ? STALL.lastShare : STALL.share) * earlier;
      if (hasStalled && isLast) break;
      earlier = hasStalled ? Infinity : norm2(violations);
      if (hasStalled) margin = Math.max(LEAST_MARGIN, margin / 3);
    }
  }
  return undefined;
}

/** The u nearest to `start` that meets the equalities. */
function meetEqualities(
  { A }: Program,
  support: Uint32Array,
  signs: Float64Array,
  start: Float64Array,
): Float64Array | undefined {
  const u = allocate(A.rows);
  return withScratch(() => {
    const solver = new ConjugateGradients(
      submatrix(A, support),
      start,
      allocate(signs.length),
      signs,
    );
    const goal = EQUAL * Math.min(10, Math.sqrt(signs.length));
    const isMet = solver.runUntil(() => solver.gradientNorm <= goal, MAX_EQUALITY_STEPS);
    return isMet ? scale(u, 1, solver.residual) : undefined;
  });
}

function isStrictlyWithin({ A, signed }: Program, support: Uint32Array, u: Float64Array): boolean {
  return withScratch(() => {
    const levels = A.multiplyTransposed(u);
    for (const j of support) levels[j] = 0;
    const beyond = new SoftThreshold(A.cols, signed).apply(levels, 1 - LEAST_MARGIN / 10);
    return beyond.indices.length === 0;
  });
}

/** Step 1, with Polak and Ribière's directions. */
class ViolationDescent {
  readonly u: Float64Array;
  /** Aᵀu, and Aᵀ times the direction. */
  private readonly levels: Float64Array;
  private readonly slopes: Float64Array;
  private readonly direction: Float64Array;
  private gradient: Float64Array;
  private lastGradient: Float64Array;
  private readonly shrink: SoftThreshold;
  private readonly shifted: Float64Array;
  private violations?: SparseVector;
  private margin = 0;

  constructor(
    private readonly program: Program,
    private readonly estimator: ProductEstimator,
    private readonly signs: SparseVector,
  ) {
    const { rows, cols } = program.A;
    [this.u, this.direction] = [allocate(rows), allocate(rows)];
    [this.gradient, this.lastGradient] = [allocate(rows), allocate(rows)];
    [this.levels, this.slopes, this.shifted] = [allocate(cols), allocate(cols), allocate(cols)];
    this.shrink = new SoftThreshold(cols);
  }

  /** Returns the sizes of the violations that are left. */
  step(margin: number): Float64Array {
    const { direction, slopes, gradient: last, lastGradient: gradient } = this;
    const isFresh = margin !== this.margin;
    this.margin = margin;
    const before = (!isFresh && this.violations) || this.violationsAt(0);
    this.program.A.multiplySparse(before, gradient);
    [this.gradient, this.lastGradient] = [gradient, last];
    const momentum = isFresh
      ? 0
      : (dot(gradient, gradient) - dot(gradient, last)) / dot(last, last);
    addScaled(scale(direction, Math.max(0, momentum)), -1, gradient);
    this.estimator.estimate(direction, slopes);

    // Newton's step along the line, and one more for the constraints that the first has crossed.
    let length = this.newtonStep(before);
    length += this.newtonStep(this.violationsAt(length));
    addScaled(this.u, length, direction);
    addScaled(this.levels, length, slopes);
    this.violations = this.violationsAt(0);
    return this.violations.values;
  }

  private newtonStep({ indices, values }: SparseVector): number {
    let [slope, curvature] = [0, 0];
    for (let i = 0; i < indices.length; i++) {
      slope += values[i] * this.slopes[indices[i]];
      curvature += this.slopes[indices[i]] * this.slopes[indices[i]];
    }
    return curvature > 0 ? -slope / curvature : 0;
  }

  /** By how much each constraint is broken, `length` further along the direction. */
  private violationsAt(length: number): SparseVector {
    const { shifted, signs } = this;
    const bound = 1 - this.margin;
    scale(shifted, 1, this.levels);
    if (length !== 0) addScaled(shifted, length, this.slopes);
    if (!this.program.signed) {
      for (let j = 0; j < shifted.length; j++) shifted[j] = Math.max(shifted[j], -bound);
    }
    // An equality's error is moved beyond the bounds, where thresholding gives it back.
    for (let i = 0; i < signs.indices.length; i++) {
      const j = signs.indices[i];
      const error = this.levels[j] + length * this.slopes[j] - signs.values[i];
      shifted[j] = error + Math.sign(error) * bound;
    }
    return this.shrink.apply(shifted, bound);
  }
}
