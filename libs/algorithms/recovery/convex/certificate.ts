/** Checks of a convex solver's answer, made from A, y and the answer alone, in double precision. */
import { allocate, withScratch } from '../../kernels/heap.js';
import { columnNorms } from '../../linalg/heap-operator.js';
import type { Operator } from '../../linalg/operator.js';
import type { SparseVector } from '../../linalg/sparse-vector.js';
import { addScaled, dot, maxAbs, norm1, norm2 } from '../../linalg/vector.js';

const TOLERANCE = 1e-9;
/** aⱼᵀu is known only to this share of ‖aⱼ‖‖u‖, which may excuse up to the loosest tolerance. */
const ROUNDING = 64 * Number.EPSILON;
const LOOSEST_TOLERANCE = 1e-6;

/** A weight this small beside the largest is a rounded zero. */
export const NEGLIGIBLE_WEIGHT = 1e-12;

/** min ‖x‖₁ subject to ‖Ax − y‖₂ ≤ ε, and x ≥ 0 unless `signed`. */
export interface Program {
  readonly A: Operator;
  readonly y: Float64Array;
  readonly epsilon: number;
  readonly signed: boolean;
}

export class UncertifiedError extends Error {
  constructor(reason: string) {
    super(`The ℓ1 solve ended without a certificate: ${reason}.`);
  }
}

function requireSmall(what: string, excess: number, size: number): void {
  if (!(excess <= TOLERANCE * size)) {
    throw new UncertifiedError(
      `${what} is ${(excess / size).toExponential(1)}, above ${TOLERANCE}`,
    );
  }
}

function largestLevel({ A, signed }: Program, u: Float64Array): number {
  const levels = A.multiplyTransposed(u);
  return signed ? maxAbs(levels) : levels.reduce((a, b) => Math.max(a, b), 0);
}

/** By how much u breaks a constraint, beyond what rounding can add to a long column's level. */
function dualExcess(program: Program, u: Float64Array): number {
  const excess = largestLevel(program, u) - 1;
  if (!(excess > TOLERANCE && excess <= LOOSEST_TOLERANCE)) return excess;
  const { A, signed } = program;
  const [column, rounding] = [allocate(A.rows), ROUNDING * norm2(u)];
  return A.multiplyTransposed(u).reduce((worst, level, j) => {
    const over = (signed ? Math.abs(level) : level) - 1;
    return over > worst ? Math.max(worst, over - rounding * norm2(A.column(j, column))) : worst;
  }, 0);
}

/** Throws unless x is feasible, u is feasible for the dual, and their objectives are equal. */
export function verifyOptimal(program: Program, x: SparseVector, u: Float64Array): void {
  const { A, y, epsilon } = program;
  withScratch(() => {
    const misfit = norm2(addScaled(A.multiplySparse(x), -1, y));
    requireSmall('the primal infeasibility', misfit - epsilon, norm2(y));
    requireSmall('the dual infeasibility', dualExcess(program, u), 1);
    const gap = norm1(x.values) - (dot(y, u) - epsilon * norm2(u));
    requireSmall('the duality gap', Math.abs(gap), Math.max(norm1(x.values), dot(y, u)));
  });
}

export function isOptimal(program: Program, x: SparseVector, u: Float64Array): boolean {
  return passes(() => verifyOptimal(program, x, u));
}

export function isInfeasible(program: Program, r: Float64Array): boolean {
  return passes(() => verifyInfeasible(program, r));
}

function passes(verify: () => void): boolean {
  try {
    verify();
    return true;
  } catch (error) {
    if (error instanceof UncertifiedError) return false;
    throw error;
  }
}

/** Throws unless r proves, as in Farkas's lemma, that no x meets the constraints. */
export function verifyInfeasible(program: Program, r: Float64Array): void {
  const { A, signed } = program;
  withScratch(() => {
    const [slopes, norms, length] = [A.multiplyTransposed(r), columnNorms(A), norm2(r)];
    requireSmall("the residual's slope", largestLevel(program, r), maxAbs(norms) * length);
    // A short column has a small slope even where it could fit much of r.
    const couldFit = (slope: number, j: number): boolean =>
      (signed ? Math.abs(slope) : slope) > LOOSEST_TOLERANCE * norms[j] * length;
    if (slopes.some(couldFit)) {
      throw new UncertifiedError("A's columns differ too much in length. Rescale them");
    }
    if (!(dot(program.y, r) > program.epsilon * norm2(r))) {
      throw new UncertifiedError('it stalled on a program that may be feasible');
    }
  });
}
