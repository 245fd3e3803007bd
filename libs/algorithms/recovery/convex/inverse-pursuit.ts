/**
 * Basis pursuit where A has full column rank, so that one x at most fits y. With G = AᵀA, it is
 * x = G⁻¹Aᵀy, and u = AG⁻¹sign(x) certifies it. If that x misses y, its residual proves that all do.
 */
import { allocate, withScratch } from '../../kernels/heap.js';
import { ConjugateGradients } from '../../linalg/conjugate-gradients.js';
import { DenseMatrix } from '../../linalg/dense-matrix.js';
import { wellPosedCholesky } from '../../linalg/factor/cholesky.js';
import { columnProducts } from '../../linalg/factor/gram.js';
import { isColumnRegular, type Operator } from '../../linalg/operator.js';
import { toSparse } from '../../linalg/sparse-vector.js';
import { addScaled, maxAbs, norm2, scale } from '../../linalg/vector.js';
import type { Solution } from '../solution.js';
import { ZERO_RESIDUAL } from './ascent.js';
import { isInfeasible, isOptimal, NEGLIGIBLE_WEIGHT, type Program } from './certificate.js';

/** Up to this many columns, a factor of G costs no more than a guess at the support. */
const QUICKLY_FACTORED = 512;
/** With this many times as many rows as columns, a random sparse matrix is well conditioned. */
const TALL = 1.05;
/** Conjugate gradients stop at this share of their first gradient, or after that many steps. */
const ITERATED = { share: 1e-7, maxSteps: 2000 };

interface GramSolver {
  /** b = G⁻¹b */
  solve(b: Float64Array): Float64Array;
  /** G squares A's condition, so a solution is corrected from its residual this many times. */
  readonly corrections: number;
}

export function isQuickToInvert(A: Operator): boolean {
  return A.orthogonalRows || A.cols <= QUICKLY_FACTORED;
}

export function canInvert(A: Operator): boolean {
  // Each of Count-Min's d tables has a row that depends on the others.
  if (isColumnRegular(A)) return Boolean(A.incoherent) && A.rows - A.d >= TALL * A.cols;
  return A.rows >= A.cols && (A.orthogonalRows || A instanceof DenseMatrix);
}

function solveByIteration(A: Operator, b: Float64Array): Float64Array {
  return withScratch(() => {
    const solver = new ConjugateGradients(A, allocate(A.rows), allocate(A.cols), b);
    const goal = ITERATED.share * solver.gradientNorm;
    solver.runUntil(() => solver.gradientNorm <= goal, ITERATED.maxSteps);
    return scale(b, -1, solver.x);
  });
}

function gramSolver(A: Operator): GramSolver | undefined {
  if (!canInvert(A)) return undefined;
  if (A.orthogonalRows) return { solve: (b) => b, corrections: 0 };
  if (!(A instanceof DenseMatrix)) return { solve: (b) => solveByIteration(A, b), corrections: 1 };
  const factor = wellPosedCholesky(columnProducts(A), A.cols);
  return factor && { solve: (b) => factor.solve(b), corrections: 2 };
}

/** The part of y that lies outside the span of the columns, unless it is too small to count. */
function misfitOf({ A, y }: Program, gram: GramSolver, x: Float64Array): Float64Array | undefined {
  const r = addScaled(scale(A.multiply(x), -1), 1, y);
  const counts = (): boolean => norm2(r) > ZERO_RESIDUAL * norm2(y);
  // The rounding errors of x would hide that a short r is orthogonal to the columns.
  if (counts()) addScaled(r, -1, A.multiply(gram.solve(A.multiplyTransposed(r))));
  return counts() ? r : undefined;
}

/** Undefined if A is wide or near to a lower rank, or if x ≥ 0 is required and the fit is not. */
export function pursueByInverse(program: Program): Solution | undefined {
  const { A, y, signed } = program;
  const gram = gramSolver(A);
  if (!gram) return undefined;

  const x = gram.solve(A.multiplyTransposed(y));
  for (let i = 0; i < gram.corrections; i++) {
    addScaled(x, -1, gram.solve(A.multiplyTransposed(addScaled(A.multiply(x), -1, y))));
  }
  const [signs, roundedZero] = [allocate(A.cols), NEGLIGIBLE_WEIGHT * maxAbs(x)];
  for (let j = 0; j < x.length; j++) {
    if (Math.abs(x[j]) <= roundedZero) x[j] = 0;
    signs[j] = Math.sign(x[j]);
  }
  if (!signed && signs.includes(-1)) return undefined;
  const fit = { estimate: toSparse(x), iterations: 1 + gram.corrections };

  const r = A.rows > A.cols && misfitOf(program, gram, x);
  if (r) return isInfeasible(program, r) ? { ...fit, converged: false } : undefined;

  const u = A.multiply(gram.solve(scale(allocate(A.cols), 1, signs)));
  for (let i = 0; i < gram.corrections; i++) {
    addScaled(u, -1, A.multiply(gram.solve(addScaled(A.multiplyTransposed(u), -1, signs))));
  }
  return isOptimal(program, fit.estimate, u) ? { ...fit, converged: true } : undefined;
}
