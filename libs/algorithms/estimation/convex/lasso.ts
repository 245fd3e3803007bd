/** The convex programs, each solved to a checked duality gap by the method that suits it. */
import { part, withScratch } from '../../kernels/heap.js';
import { toDense } from '../../linalg/sparse-vector.js';
import { maxAbs, norm2, scale } from '../../linalg/vector.js';
import { basisPursuit as activeSet } from '../../recovery/convex/basis-pursuit.js';
import type { Solution } from '../../recovery/solution.js';
import { Cholesky } from '../../linalg/factor/cholesky.js';
import { rowProducts } from '../../linalg/factor/gram.js';
import { ridge } from '../ridge.js';
import { copyOf, groupNorms, meanSquaredNorm, type Observer, System } from '../system.js';
import { coordinateDescent } from './coordinate-descent.js';
import { type Certified, largestCorrelation } from './gap.js';
import { newton } from './newton.js';

export interface Limits {
  /** The relative duality gap at which to stop. */
  readonly accuracy: number;
  readonly maxSteps: number;
}

/** Real basis pursuit on single entries has a certificate of its own, and reports no gap. */
export type ConvexSolution = Solution<Float64Array> & Partial<Certified>;

/** A y farther than this share of its length from the range of A has no exact fit. */
const OUT_OF_RANGE = 1e-7;

/** The same constraints Ax = y, multiplied by a matrix that takes away the conditioning of A. */
function withOrthonormalRows(system: System): System {
  const { A, y, width } = system;
  if (A.rows > A.cols) return system;
  const copy = system.columns(system.allGroups());
  const factor = new Cholesky(rowProducts(copy), A.rows, 1e-13 * A.cols * meanSquaredNorm(copy));
  factor.whiten(copy.entries);
  return new System(copy, factor.whiten(copyOf(y)), width);
}

/**
 * min ‖x‖₁ subject to Ax = y. If no x fits y, it is solved for the nearest y that has a fit, and
 * `converged` is false.
 */
export function basisPursuit(system: System, { accuracy, maxSteps }: Limits): ConvexSolution {
  const { A, y, width } = system;
  if (system.groupSize === 1) {
    const solution = activeSet(A, y);
    return { ...solution, estimate: toDense(solution.estimate, system.zero()) };
  }
  const nearest = copyOf(y);
  const isInRange = withScratch(() => {
    const fit = ridge(system, 0, 1e-13).estimate;
    system.stacked.multiply(fit, nearest);
    return norm2(system.residual(fit)) <= OUT_OF_RANGE * norm2(y);
  });
  const whitened = withOrthonormalRows(new System(A, isInRange ? y : nearest, width));
  const solution = newton(whitened, 0, accuracy, maxSteps, system.zero());
  return { ...solution, converged: solution.converged && isInRange };
}

/**
 * min ½‖y − Ax‖² + λ‖x‖₁ (Tibshirani, 1996; for groups, Yuan and Lin, 2006). Coordinate descent is
 * the faster unless the support is ill-conditioned, so it goes first, for about the work that Newton's
 * method would take. `start` is overwritten.
 */
export function lasso(
  system: System,
  lambda: number,
  limits: Limits,
  start: Float64Array = system.zero(),
): ConvexSolution {
  if (lambda === 0) return basisPursuit(system, limits);
  if (lambda >= largestCorrelation(system, system.y)) {
    return { estimate: start.fill(0), iterations: 0, converged: true, gap: 0 };
  }
  const { accuracy, maxSteps } = limits;
  const first = coordinateDescent(system, lambda, accuracy, 300 + 3 * system.A.rows, start);
  if (first.converged) return first;
  const second = newton(system, lambda, accuracy, maxSteps, start);
  return { ...second, iterations: first.iterations + second.iterations };
}

/**
 * Reweighted ℓ1 minimisation (Candès, Wakin and Boyd, 2008): solve, weight each group by
 * ε/(‖x_g‖ + ε), and solve again. ε is `epsilon` times the largest group of the first solution. Under
 * noise each solve is a lasso, where the paper constrains the residual.
 */
export function reweightedL1(
  system: System,
  lambda: number,
  { reweightings, epsilon, ...limits }: Limits & { reweightings: number; epsilon: number },
  observe?: Observer,
): ConvexSolution {
  const { y, width, groupSize } = system;
  let solution = lasso(system, lambda, limits);
  const x = solution.estimate;
  const offset = epsilon * maxAbs(groupNorms(x, groupSize));
  observe?.(x);
  let solves = 1;
  for (; solves <= reweightings && offset > 0 && solution.ending !== 'capped'; solves++) {
    withScratch(() => {
      // A weight on a group is the same as its inverse on that group's columns.
      const factors = groupNorms(x, groupSize).map((size) => 1 + size / offset);
      const scaled = new System(system.columns(system.allGroups(), factors), y, width);
      factors.forEach((factor, g) => scale(part(x, g, groupSize), 1 / factor));
      solution = lasso(scaled, lambda, limits, x);
      x.set(solution.estimate);
      factors.forEach((factor, g) => scale(part(x, g, groupSize), factor));
    });
    observe?.(x);
  }
  return { ...solution, estimate: x, iterations: solves };
}
