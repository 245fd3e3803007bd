/**
 * A dual active-set method for min ‖x‖₁ subject to Ax = y.
 *
 * The dual is max yᵀu subject to ‖Aᵀu‖∞ ≤ 1. The method keeps a feasible u and a set of signed
 * columns whose constraints are tight, and climbs along the residual r of the non-negative fit of y
 * on that set. ‖r‖ falls at every step, so ties cannot make it cycle, and at r = 0 the fit is
 * optimal with u as the proof. A step costs one Aᵀr and an O(m·size) update of the fit.
 */
import { allocate } from '../../kernels/heap.js';
import type { Operator } from '../../linalg/operator.js';
import { dot, norm2 } from '../../linalg/vector.js';
import { ActiveSet } from './active-set.js';
import { type Program, UncertifiedError, verifyInfeasible } from './certificate.js';
import { DualPoint } from './dual-point.js';

/** A residual this small beside y is zero. */
export const ZERO_RESIDUAL = 1e-11;
/** And this is a closed duality gap, beside the objective. */
const ZERO_GAP = 1e-10;

export interface Ascent {
  readonly active: ActiveSet;
  readonly dual: DualPoint;
  readonly steps: number;
  /** False when it has been proved that no x fits y closely enough. */
  readonly feasible: boolean;
}

/** Far more steps than a sound solve takes: only rounding could use them up. */
export function stepLimit(A: Operator): number {
  return 1000 + 100 * Math.min(A.rows, A.cols);
}

/** Climbs until the fit is within the program's ε of y. */
export function ascend(program: Program): Ascent {
  const { A, y, epsilon, signed } = program;
  const active = new ActiveSet(A, y);
  const dual = new DualPoint(A, signed, active.signs);
  const { fit } = active;
  const unconstrained = allocate(fit.capacity);
  const zero = ZERO_RESIDUAL * norm2(y);
  // The gap is rᵀu, and on a nearly square A even a tiny r can leave it open.
  const arrived = (): boolean =>
    fit.residualNorm <= epsilon ||
    (fit.residualNorm <= zero && Math.abs(dot(fit.residual, dual.u)) <= ZERO_GAP * dot(y, dual.u));

  let steps = 0;
  for (; !arrived(); steps++) {
    if (steps === stepLimit(A)) throw new UncertifiedError(`${steps} steps were not enough`);

    const tight = dual.advance(fit.residual, fit.residualNorm);
    if (!tight || !active.add(tight.column, tight.sign)) {
      if (fit.residualNorm <= zero) break;
      verifyInfeasible(program, fit.residual);
      return { active, dual, steps, feasible: false };
    }

    // Lawson and Hanson's refit: drop the columns whose weights would turn negative.
    for (;;) {
      const position = active.moveTowards(fit.solveInBlocks(unconstrained));
      if (position === undefined) break;
      const column = active.columns[position];
      dual.release({ column, sign: active.signs[column] });
      active.remove(position);
    }
  }
  return { active, dual, steps, feasible: true };
}
