/**
 * Basis pursuit denoising, min ‖x‖₁ subject to ‖Ax − y‖₂ ≤ ε: a cone program, solved exactly.
 *
 * Basis pursuit's ascent, stopped early, gives a feasible x. A primal active-set method then moves
 * to the optimum on the current signed columns B = QR, which has a closed form, and adds the column
 * whose dual constraint is most violated. ‖x‖₁ falls at every step. A step costs one Aᵀu.
 */
import { allocate } from '../../kernels/heap.js';
import type { Operator } from '../../linalg/operator.js';
import { addScaled, norm2, scale } from '../../linalg/vector.js';
import { Correlator } from '../greedy/correlator.js';
import { type Solution, zeroVector } from '../solution.js';
import type { ActiveSet } from './active-set.js';
import { ascend, stepLimit, ZERO_RESIDUAL } from './ascent.js';
import { basisPursuit } from './basis-pursuit.js';
import { type Program, UncertifiedError, verifyOptimal } from './certificate.js';
import { byQuickestRoute } from './route.js';
import { denoiseBySupport } from './support-denoising.js';

/** A dual constraint exceeded by less than this is met. */
const SLACK = 1e-10;
/** The closed form divides by the room left inside the ball, so the start must leave some. */
const INSIDE = 1 - 1e-9;

/**
 * Moves the weights to min Σw subject to ‖Bw − y‖₂ ≤ ε and w ≥ 0, dropping columns on the way, and
 * writes the dual point u. With z = R⁻ᵀ1 and r the least-squares residual, the optimum on B is
 * w = w_LS − λR⁻¹z for λ = √(ε² − ‖r‖²)/‖z‖, and u = r/λ + Qz.
 */
function optimiseOnColumns(
  active: ActiveSet,
  epsilon: number,
  work: Workspace,
  u: Float64Array,
): void {
  const { fit } = active;
  for (;;) {
    const [z, shrinkage, target] = work.map((vector) => vector.subarray(0, fit.size));
    fit.solveTransposedTriangle(z.fill(1));
    const lambda =
      Math.sqrt((epsilon - fit.residualNorm) * (epsilon + fit.residualNorm)) / norm2(z);
    addScaled(fit.solve(target), -lambda, fit.solveTriangle(z, shrinkage));

    const position = active.moveTowards(target);
    if (position === undefined) {
      fit.addBasis(scale(u, 1 / lambda, fit.residual), z);
      return;
    }
    active.remove(position);
  }
}

type Workspace = readonly [Float64Array, Float64Array, Float64Array];

/** The simplex pivot, for a column that is a combination c of the members: Ax stays as it is. */
function exchange(active: ActiveSet, column: number, sign: number, c: Float64Array): void {
  const { weights, fit } = active;
  fit.solveForRefused(c);
  let leaving = -1;
  let weight = Infinity;
  for (let i = 0; i < fit.size; i++) {
    if (c[i] > SLACK && weights[i] / c[i] < weight) [leaving, weight] = [i, weights[i] / c[i]];
  }
  if (leaving < 0) throw new UncertifiedError('no column could make way for a better one');
  for (let i = 0; i < fit.size; i++) weights[i] = Math.max(0, weights[i] - weight * c[i]);
  active.remove(leaving);
  if (!active.add(column, sign, weight)) throw new UncertifiedError('a pivot was singular');
}

/** Throws unless the answer is certified, as `basisPursuit` does. */
export function bpdn(A: Operator, y: Float64Array, epsilon: number): Solution {
  if (epsilon >= norm2(y)) return { estimate: zeroVector(A.cols), iterations: 0, converged: true };
  if (INSIDE * epsilon <= ZERO_RESIDUAL * norm2(y)) return basisPursuit(A, y);

  return byQuickestRoute({ A, y, epsilon, signed: true }, denoiseBySupport, denoiseByAscent);
}

export function denoiseByAscent(program: Program): Solution {
  const { A, epsilon } = program;
  const { active, feasible, steps } = ascend({ ...program, epsilon: INSIDE * epsilon });
  if (!feasible) return { estimate: active.estimate(), iterations: steps, converged: false };

  const correlator = new Correlator(A, { normalised: false });
  const { capacity } = active.fit;
  const work: Workspace = [allocate(capacity), allocate(capacity), allocate(capacity)];
  const u = allocate(A.rows);
  for (let iterations = steps; iterations < 2 * stepLimit(A); iterations++) {
    optimiseOnColumns(active, epsilon, work, u);

    const worst = correlator.largest(u, 1, active.columns);
    if (!(Math.abs(worst.values[0]) > 1 + SLACK)) {
      const estimate = active.estimate();
      verifyOptimal(program, estimate, u);
      return { estimate, iterations, converged: true };
    }
    const [column, sign] = [worst.indices[0], Math.sign(worst.values[0])];
    if (!active.add(column, sign)) exchange(active, column, sign, work[0]);
  }
  throw new UncertifiedError(`${2 * stepLimit(A)} steps were not enough`);
}
