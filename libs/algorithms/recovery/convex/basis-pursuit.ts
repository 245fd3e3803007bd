/** Basis pursuit, min ‖x‖₁ subject to Ax = y, solved exactly by the quickest of several methods. */
import { withScratch } from '../../kernels/heap.js';
import { isColumnRegular, type Operator } from '../../linalg/operator.js';
import { countNonZeros, maxAbs } from '../../linalg/vector.js';
import { type Solution, zeroVector } from '../solution.js';
import { ascend } from './ascent.js';
import { type Program, UncertifiedError, verifyOptimal } from './certificate.js';
import { canInvert, isQuickToInvert, pursueByInverse } from './inverse-pursuit.js';
import type { MessagePassing } from './message-passing.js';
import { onlySolution } from './only-solution.js';
import { byQuickestRoute, canFactorise, type Guessed } from './route.js';
import { pursueBySimplex } from './simplex-pursuit.js';
import { pursueBySupport } from './support-pursuit.js';

/** The simplex method factorises m × m numbers, which beyond this m/n costs more than the ascent. */
const TALLEST = 2;

/**
 * With `signed` false, x ≥ 0 is required too. Throws unless the answer is certified: as optimal
 * (`converged`), or as a least-squares fit to a y that no x can match (not `converged`).
 */
export function basisPursuit(
  A: Operator,
  y: Float64Array,
  { signed }: { signed: boolean } = { signed: true },
): Solution {
  if (maxAbs(y) === 0) return { estimate: zeroVector(A.cols), iterations: 0, converged: true };
  return byQuickestRoute({ A, y, epsilon: 0, signed }, guess, pursueByAscent);
}

function guess(program: Program, patience: number): Guessed | undefined {
  const bySimplex = (messages: MessagePassing): Guessed | undefined =>
    suitsSimplex(program) ? pursueBySimplex(program, messages.rankColumns()) : undefined;
  const bySupport = (): Guessed | undefined =>
    withScratch(() => pursueBySupport(program, patience, bySimplex));
  const byInverse = (): Solution | undefined => withScratch(() => pursueByInverse(program));
  return isQuickToInvert(program.A) ? (byInverse() ?? bySupport()) : (bySupport() ?? byInverse());
}

function suitsSimplex({ A, y }: Program): boolean {
  // Where a row of ones lies in A's row space, every x ≥ 0 that fits y has the same norm.
  const isLikelyToTie = y.every((value) => value >= 0);
  // Elsewhere a stall does not show that the optimum is large, and the ascent may be short.
  const isLarge = A.incoherent || (isColumnRegular(A) && 2 * countNonZeros(y) > A.rows);
  return isLarge && !canInvert(A) && A.rows < TALLEST * A.cols && canFactorise(A) && !isLikelyToTie;
}

export function pursueByAscent(program: Program): Solution {
  const { A, y, signed } = program;
  try {
    const { active, dual, steps, feasible } = ascend(program);
    const estimate = active.estimate();
    if (feasible) verifyOptimal(program, estimate, dual.u);
    return { estimate, iterations: steps, converged: feasible };
  } catch (error) {
    // The ascent cannot see a column that is far shorter than the longest.
    const only = error instanceof UncertifiedError && onlySolution(A, y, signed);
    if (only) return only;
    throw error;
  }
}
