/** Basis pursuit, min ‖x‖₁ subject to Ax = y, solved exactly by the quickest of several methods. */
import { allocate, withScratch } from '../../kernels/heap.js';
import type { Operator } from '../../linalg/operator.js';
import { norm2 } from '../../linalg/vector.js';
import type { Solution } from '../solution.js';
import { ascend } from './ascent.js';
import { type Program, UncertifiedError, verifyOptimal } from './certificate.js';
import { isQuickToInvert, pursueByInverse } from './inverse-pursuit.js';
import { onlySolution } from './only-solution.js';
import { byQuickestRoute } from './route.js';
import { pursueBySupport } from './support-pursuit.js';

/** A constraint with a level above this counts as tight. */
const TIGHT_LEVEL = 1 - 1e-8;

/**
 * With `signed` false, x ≥ 0 is required too. Throws unless the answer is certified: as optimal
 * (`converged`), or as a least-squares fit to a y that no x can match (not `converged`).
 */
export function basisPursuit(
  A: Operator,
  y: Float64Array,
  { signed }: { signed: boolean } = { signed: true },
): Solution {
  const program = { A, y, epsilon: 0, signed };
  const towardsDual = allocate(A.rows);
  return byQuickestRoute(
    program,
    (_, patience) => guess(program, patience, towardsDual),
    () => withScratch(() => pursueFrom(towardsDual, program)) ?? pursueByAscent(program),
  );
}

function guess(
  program: Program,
  patience: number,
  towardsDual: Float64Array,
): Solution | undefined {
  const bySupport = (): Solution | undefined =>
    withScratch(() => pursueBySupport(program, patience, towardsDual));
  const byInverse = (): Solution | undefined => withScratch(() => pursueByInverse(program));
  return isQuickToInvert(program.A) ? (byInverse() ?? bySupport()) : (bySupport() ?? byInverse());
}

/** Where a row of ones lies in A's row space, every x ≥ 0 that fits y has the same norm. */
function isLikelyToTie({ A, y, signed }: Program): boolean {
  return !A.incoherent || !signed || y.every((value) => value >= 0);
}

/**
 * The ascent from where the guess gave up. Among tied optima the start would decide, so this answers
 * only if no constraint is tight but those of its own independent columns.
 */
function pursueFrom(towardsDual: Float64Array, program: Program): Solution | undefined {
  const { A } = program;
  if (!(norm2(towardsDual) > 0) || A.rows >= A.cols || isLikelyToTie(program)) return undefined;
  try {
    const { active, dual, steps, feasible } = ascend(program, towardsDual);
    const levels = A.multiplyTransposed(dual.u);
    if (!feasible || levels.some((level, j) => !active.signs[j] && Math.abs(level) > TIGHT_LEVEL)) {
      return undefined;
    }
    const estimate = active.estimate();
    verifyOptimal(program, estimate, dual.u);
    return { estimate, iterations: steps, converged: true };
  } catch (error) {
    if (error instanceof UncertifiedError) return undefined;
    throw error;
  }
}

export function pursueByAscent(program: Program): Solution {
  const { A, y, signed } = program;
  try {
    const { active, dual, steps, feasible } = ascend(program);
    const estimate = active.estimate();
    if (feasible) verifyOptimal(program, estimate, dual.u);
    // The ascent cannot see a column that is far shorter than the longest.
    const mayHaveMissed = !feasible && active.columns.length < A.cols;
    const only = mayHaveMissed ? onlySolution(A, y, signed) : undefined;
    return only ?? { estimate, iterations: steps, converged: feasible };
  } catch (error) {
    const only = error instanceof UncertifiedError && onlySolution(A, y, signed);
    if (only) return only;
    throw error;
  }
}
