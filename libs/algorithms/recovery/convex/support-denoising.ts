/**
 * Basis pursuit denoising by guessing the support and signs, and then correcting the guess:
 *
 *   1. Pass messages, steering the threshold so that the residual has length ε.
 *   2. Solve the program on the support S of x with its signs s. With r the least-squares residual
 *      and v the shortest vector that has A_Sᵀv = s, the dual point is u = r/λ + v, and λ gives λu
 *      the length ε.
 *   3. Drop the columns whose weights have changed sign, add those with |aⱼᵀu| > 1, and repeat step 2.
 *      When there are none of either, u certifies x.
 *   4. If that fails, pass messages until the support stands still, and go back to step 2.
 */
import { allocate, onHeap, withScratch } from '../../kernels/heap.js';
import { ConjugateGradients } from '../../linalg/conjugate-gradients.js';
import { productEstimator } from '../../linalg/product-estimator.js';
import { addSparse, residualOf } from '../../linalg/sparse-arithmetic.js';
import type { SparseVector } from '../../linalg/sparse-vector.js';
import { submatrix } from '../../linalg/submatrix.js';
import { addScaled, dot, scale } from '../../linalg/vector.js';
import { SoftThreshold } from '../../selection/soft-threshold.js';
import { entriesAbove } from '../../selection/top-k.js';
import type { Solution } from '../solution.js';
import { isOptimal, type Program } from './certificate.js';
import { type DenoisingGuess, guessClosely, guessQuickly, period } from './denoising-guesses.js';
import { MessagePassing } from './message-passing.js';

/** The error to which step 2 meets A_Sᵀu = s at the end. While the support is changing, it is looser. */
const TIGHT = 2e-10;
const MAX_CORRECTIONS = 30;

/** Conjugate gradients are slow on columns that nearly fill their space, and `fullest` bounds that share. */
interface Effort {
  readonly firstTolerance: number;
  readonly fullest: number;
  readonly maxSteps: number;
}

const AFTER_QUICK_GUESS: Effort = { firstTolerance: 1e-2, fullest: 0.95, maxSteps: 500 };

function afterCloseGuess(period: number): Effort {
  return { firstTolerance: 1e-5, fullest: 1, maxSteps: 500 + Math.ceil(60 * period) };
}

export function denoiseBySupport(program: Program, patience: number): Solution | undefined {
  const messages = new MessagePassing(program, productEstimator(program.A));
  const quick = guessQuickly(program, messages, 10 * patience);
  const found = quick && withScratch(() => correct(program, quick, AFTER_QUICK_GUESS));
  if (found) return found;
  const close = guessClosely(program, messages);
  return close && correct(program, close, afterCloseGuess(period(program, messages)));
}

/** Steps 2 and 3. */
function correct(
  program: Program,
  guess: DenoisingGuess,
  { firstTolerance, fullest, maxSteps }: Effort,
): Solution | undefined {
  const { A } = program;
  const [u, levels] = [allocate(A.rows), allocate(A.cols)];
  const shrink = new SoftThreshold(A.cols);
  let { x, lambda } = guess;
  let tolerance = firstTolerance;

  for (let round = 1; round <= MAX_CORRECTIONS && x.indices.length <= fullest * A.rows; round++) {
    const solved = withScratch(() =>
      solveOnSupport(program, x, lambda, { tolerance, maxSteps }, u),
    );
    if (!solved) return undefined;
    const kept = keepSigns(solved.x, x);
    A.multiplyTransposed(u, levels);
    for (const j of x.indices) levels[j] = 0;
    const entering = shrink.apply(levels, 1);

    const changes = x.indices.length - kept.indices.length + entering.indices.length;
    if (changes === 0 && tolerance === TIGHT) {
      const iterations = guess.iterations + round;
      return isOptimal(program, kept, u)
        ? { estimate: kept, iterations, converged: true }
        : undefined;
    }
    tolerance = changes === 0 ? TIGHT : Math.max(TIGHT, tolerance / 3);
    lambda = solved.lambda;
    // An entering column needs only a sign, and starts from a weight near zero.
    x = addSparse(kept, Number.EPSILON * lambda, entering);
  }
  return undefined;
}

/** Step 2, from x and λ. It writes u, and is undefined if the columns cannot come within ε of y. */
function solveOnSupport(
  { A, y, epsilon }: Program,
  x: SparseVector,
  lambda: number,
  { tolerance, maxSteps }: { tolerance: number; maxSteps: number },
  u: Float64Array,
): { x: SparseVector; lambda: number } | undefined {
  const B = submatrix(A, x.indices);
  const signs = onHeap(x.values.map(Math.sign));
  // The lasso at the old λ has the residual r + λv, and x is close to it already.
  const target = scale(allocate(B.cols), lambda, signs);
  // Only the correction to x is solved for, or under faint noise x's rounding would swamp r.
  const lasso = new ConjugateGradients(
    B,
    residualOf(A, y, x, allocate(A.rows)),
    allocate(B.cols),
    target,
  );
  if (!lasso.runUntil(() => lasso.gradientNorm <= tolerance * lambda, maxSteps)) return undefined;

  // v is needed only as accurately as λ has to move.
  const shortest = new ConjugateGradients(B, allocate(A.rows), allocate(B.cols), signs);
  const [residual, v] = [lasso.residual, shortest.residual];
  const excess = dot(residual, residual) - epsilon * epsilon;
  const move = (): number => {
    const along = dot(residual, v);
    return -excess / (along + Math.sqrt(along * along - excess * dot(v, v)));
  };
  const isEnough = (): boolean => shortest.gradientNorm * Math.abs(move()) <= tolerance * lambda;
  if (!shortest.runUntil(isEnough, maxSteps) || !(lambda + move() > 0)) return undefined;

  const change = move();
  scale(u, 1 / (lambda + change), addScaled(residual, change, v));
  const values = addScaled(addScaled(lasso.x, change, shortest.x), 1, x.values).slice();
  return { x: { ...x, values }, lambda: lambda + change };
}

/** The entries of x that have the sign of the same entry of `before`. */
function keepSigns(x: SparseVector, before: SparseVector): SparseVector {
  const values = x.values.map((value, i) => (value * before.values[i] > 0 ? value : 0));
  return entriesAbove({ ...x, values }, 0);
}
