/**
 * Basis pursuit where A has full column rank, so that one x at most fits y. With G = AᵀA, it is
 * x = G⁻¹Aᵀy, and u = AG⁻¹sign(x) certifies it.
 */
import { allocate } from '../../kernels/heap.js';
import { DenseMatrix } from '../../linalg/dense-matrix.js';
import { wellPosedCholesky } from '../../linalg/factor/cholesky.js';
import { columnProducts } from '../../linalg/factor/gram.js';
import type { Operator } from '../../linalg/operator.js';
import { toSparse } from '../../linalg/sparse-vector.js';
import { addScaled, maxAbs, scale } from '../../linalg/vector.js';
import type { Solution } from '../solution.js';
import { isOptimal, NEGLIGIBLE_WEIGHT, type Program } from './certificate.js';

/** Up to this many columns, a factor of G costs no more than a guess at the support. */
const QUICKLY_FACTORED = 512;

interface GramSolver {
  /** b = G⁻¹b */
  solve(b: Float64Array): Float64Array;
  /** G squares A's condition, so a solution is corrected from its residual this many times. */
  readonly corrections: number;
}

export function isQuickToInvert(A: Operator): boolean {
  return A.orthogonalRows || A.cols <= QUICKLY_FACTORED;
}

function gramSolver(A: Operator): GramSolver | undefined {
  if (A.rows < A.cols) return undefined;
  if (A.orthogonalRows) return { solve: (b) => b, corrections: 0 };
  const factor = A instanceof DenseMatrix && wellPosedCholesky(columnProducts(A), A.cols);
  return factor ? { solve: (b) => factor.solve(b), corrections: 2 } : undefined;
}

/** Undefined if A is wide or near to a lower rank, or if no x meets the constraints. */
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

  const u = A.multiply(gram.solve(scale(allocate(A.cols), 1, signs)));
  for (let i = 0; i < gram.corrections; i++) {
    addScaled(u, -1, A.multiply(gram.solve(addScaled(A.multiplyTransposed(u), -1, signs))));
  }
  const estimate = toSparse(x);
  if (!isOptimal(program, estimate, u)) return undefined;
  return { estimate, iterations: 1 + gram.corrections, converged: true };
}
