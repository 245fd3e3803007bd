/**
 * Normalised iterative hard thresholding (Blumensath and Davies, 2010), on normalised columns. With
 * g = Aᵀ(y − Ax), and S the support of x (at the start, of the k largest entries of g):
 *
 *   1. μ = ‖g_S‖² / ‖A·g_S‖², the step that would be best if the support stayed as it is.
 *   2. x′ = Hₖ(x + μg).
 *   3. With `backtracking`, if the support has changed: halve μ and repeat step 2 until
 *      μ ≤ (1 − c)·‖x′ − x‖² / ‖A(x′ − x)‖², which makes sure that the residual falls.
 *
 * With step 3 it converges on any matrix, and under RIP the error falls to a multiple of the noise.
 * An iteration costs one Aᵀr and a few sparse products. It returns the iterate of lowest residual.
 * At a fit that misses y its steps vary, and a long one may yet change the support, so it waits for that.
 */
import { allocate } from '../../kernels/heap.js';
import type { Operator } from '../../linalg/operator.js';
import { addSparse, residualOf, sameSupport } from '../../linalg/sparse-arithmetic.js';
import type { SparseVector } from '../../linalg/sparse-vector.js';
import { addScaled, dot, norm2 } from '../../linalg/vector.js';
import { type IterationLimits, Progress } from '../progress.js';
import { type Solution, zeroVector } from '../solution.js';
import { ENTRIES, type Variant } from './sparsity.js';

/** The paper's 1 − c. */
const SAFETY = 0.99;
const PATIENCE = 30;
/**
 * After these numbers of idle iterations it looks whether x is trapped: the gradient on its support is
 * below this share of the residual, and the support would outlast that many times the longest step.
 */
const TRAPPED = { looks: [8, 16, 32, 64, 128], gradient: 1e-6, steps: 3 };

/** ‖v‖² / ‖Av‖² */
function bestStep(v: SparseVector, Av: Float64Array): number {
  const gain = dot(Av, Av);
  // At the best fit on a support this is 0/0, but another support may still be better.
  return gain > 0 ? dot(v.values, v.values) / gain : 1;
}

export function niht(
  A: Operator,
  y: Float64Array,
  k: number,
  { backtracking, maxIterations, patience = PATIENCE }: IterationLimits & { backtracking: boolean },
  { sparsity = ENTRIES, observe }: Variant = {},
): Solution {
  const correlator = sparsity.correlator(A);
  let x = zeroVector(A.cols);
  const progress = new Progress(x, norm2(y), maxIterations, patience, observe);
  const r = residualOf(A, y, x, allocate(A.rows));
  const [image, changeImage] = [allocate(A.rows), allocate(A.rows)];
  const multiply = (v: SparseVector, out: Float64Array): Float64Array =>
    A.multiplySparse(correlator.forOriginalColumns(v), out);

  function isSafe(mu: number, next: SparseVector): boolean {
    const change = addSparse(next, -1, x);
    return !(mu > SAFETY * bestStep(change, multiply(change, changeImage)));
  }

  function isTrapped(longest: number): boolean {
    if (!TRAPPED.looks.includes(progress.idle)) return false;
    const [gS, mu] = [correlator.gradientOnSupport(r, x), TRAPPED.steps * longest];
    if (norm2(gS.values) > TRAPPED.gradient * norm2(r)) return false;
    const g = correlator.extendGradient(gS, r, x, k, mu);
    return sameSupport(sparsity.keepLargest(addSparse(x, mu, g), k), x);
  }

  for (let longest = 1; progress.running;) {
    const isFirst = x.indices.length === 0;
    const onSupport = correlator.gradientOnSupport(r, x);
    const gS = isFirst ? correlator.extendGradient(onSupport, r, x, k, 1) : onSupport;
    let mu = bestStep(gS, multiply(gS, image));
    const g = isFirst ? gS : correlator.extendGradient(gS, r, x, k, mu);
    let next = sparsity.keepLargest(addSparse(x, mu, g), k);

    if (isFirst || sameSupport(next, x)) {
      addScaled(r, -mu, image);
    } else {
      while (backtracking && !isSafe(mu, next)) {
        mu /= 2;
        next = sparsity.keepLargest(addSparse(x, mu, g), k);
      }
      residualOf(A, y, correlator.forOriginalColumns(next), r);
    }
    x = next;
    progress.record(correlator.forOriginalColumns(x), norm2(r));

    longest = Math.max(longest, mu);
    if (isTrapped(longest)) progress.giveUp();
  }
  return progress.best();
}
