/**
 * The x of least ℓ2 norm among those that minimise ‖Ax − y‖₂, by conjugate gradients on the normal
 * equations (Hestenes and Stiefel, 1952). Starting from 0 keeps x in the row space of A, which is
 * what makes its norm the least. An iteration costs one Ax and one Aᵀr. A nearly square dense matrix
 * would need so many that it is factorised instead, and orthogonal rows need only Aᵀy.
 */
import { allocate, onHeap } from '../kernels/heap.js';
import { log } from '../kernels/portable-math.js';
import { ConjugateGradients } from '../linalg/conjugate-gradients.js';
import { DenseMatrix } from '../linalg/dense-matrix.js';
import { wellPosedCholesky } from '../linalg/factor/cholesky.js';
import { columnProducts, rowProducts } from '../linalg/factor/gram.js';
import { submatrix, transposed } from '../linalg/submatrix.js';
import type { Operator } from '../linalg/operator.js';
import { addScaled, dot, requireMeasurable, scale } from '../linalg/vector.js';
import type { Solution } from './solution.js';

/** The gradient, squared, at which to stop, beside the first one. */
const SOLVED = 1e-24;
/** A Gram matrix of this size and its factor cost about as much as one iteration. */
const SIZE_PER_ITERATION = 2.5;
/** Outside these, the factor would need much more memory than the iterations do. */
const FACTORED = { size: 4096, aspect: 0.2 };
const MAX_REFINEMENTS = 5;

export function leastNorm(A: Operator, y: Float64Array): Solution<Float64Array> {
  const gradient = A.multiplyTransposed(y);
  requireMeasurable('Aᵀy', gradient);
  if (A.orthogonalRows) {
    const estimate = scale(gradient, A.rows / A.cols);
    return { estimate, iterations: 1, converged: true, ending: 'converged' };
  }
  const quickly =
    A instanceof DenseMatrix && (byCholesky(A, y, gradient) ?? withRoughProducts(A, y));
  return quickly || inRowSpace(A, y, gradient);
}

/** On a random matrix, an iteration shrinks the squared error by the ratio of the two sizes. */
export function isWorthFactoring(rows: number, cols: number): boolean {
  const size = Math.min(rows, cols);
  const aspect = size / Math.max(rows, cols);
  if (size > FACTORED.size || aspect < FACTORED.aspect) return false;
  return size * -log(aspect) < SIZE_PER_ITERATION * -log(SOLVED);
}

/**
 * The normal equations square A's condition, so their solution is refined from its residual.
 * Undefined if iterating is quicker, or if A is too near to a lower rank.
 */
function byCholesky(
  A: DenseMatrix,
  y: Float64Array,
  first: Float64Array,
): Solution<Float64Array> | undefined {
  const { rows, cols } = A;
  if (!A.incoherent || !isWorthFactoring(rows, cols)) return undefined;
  const isWide = rows <= cols;
  const factor = wellPosedCholesky(
    isWide ? rowProducts(A) : columnProducts(A),
    Math.min(rows, cols),
  );
  if (!factor) return undefined;

  const [x, r, gradient] = [
    allocate(cols),
    scale(allocate(rows), 1, y),
    scale(allocate(cols), 1, first),
  ];
  for (let iterations = 1; iterations <= MAX_REFINEMENTS; iterations++) {
    addScaled(
      x,
      1,
      isWide ? A.multiplyTransposed(factor.solve(r), gradient) : factor.solve(gradient),
    );
    A.multiplyTransposed(addScaled(scale(A.multiply(x, r), -1), 1, y), gradient);
    if (dot(gradient, gradient) <= SOLVED * dot(first, first)) {
      return { estimate: x, iterations, converged: true, ending: 'converged' };
    }
  }
  return undefined;
}

/** Exact arithmetic would need min(m, n) iterations; rounding delays a nearly square A. */
function iterationLimit(A: Operator): number {
  return 100 + 20 * Math.min(A.rows, A.cols);
}

/**
 * Rough products would lead x out of the row space, so for a wide A this iterates on the w in
 * x = −Aᵀw. Undefined if A has no rough products, or if they did not reach the goal.
 */
function withRoughProducts(A: DenseMatrix, y: Float64Array): Solution<Float64Array> | undefined {
  if (A.rows >= A.cols) return undefined;
  const everyColumn = new Uint32Array(A.cols).map((_, j) => j);
  const B = transposed(submatrix(A, everyColumn));
  if (!B.rough) return undefined;
  const solver = new ConjugateGradients(B, allocate(A.cols), allocate(A.rows), onHeap(y));
  const goal = Math.sqrt(SOLVED) * solver.gradientNorm;
  if (!solver.runUntil(() => solver.gradientNorm <= goal, iterationLimit(A))) return undefined;
  return {
    estimate: solver.residual,
    iterations: solver.steps,
    converged: true,
    ending: 'converged',
  };
}

/** Overwrites `gradient`, which is Aᵀy. */
function inRowSpace(A: Operator, y: Float64Array, gradient: Float64Array): Solution<Float64Array> {
  const x = allocate(A.cols);
  const r = scale(allocate(A.rows), 1, y);
  const direction = scale(allocate(A.cols), 1, gradient);
  const image = allocate(A.rows);
  let gamma = dot(gradient, gradient);
  const goal = SOLVED * gamma;
  const maxIterations = iterationLimit(A);

  let iterations = 0;
  for (; gamma > goal && iterations < maxIterations; iterations++) {
    A.multiply(direction, image);
    const alpha = gamma / dot(image, image);
    addScaled(x, alpha, direction);
    A.multiplyTransposed(addScaled(r, -alpha, image), gradient);
    const previous = gamma;
    gamma = dot(gradient, gradient);
    addScaled(scale(direction, gamma / previous), 1, gradient);
  }
  const converged = gamma <= goal;
  return { estimate: x, iterations, converged, ending: converged ? 'converged' : 'capped' };
}
