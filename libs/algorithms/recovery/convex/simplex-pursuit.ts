/**
 * Basis pursuit by the simplex method, from a ranking of the columns. It is for an optimum with about
 * m non-zeros, as above the phase transition. Any m independent columns give a feasible x, so:
 *
 *   1. Take the best m columns as the basis, and watch those that rank next.
 *   2. Exchange columns while any that is watched would lower ‖x‖₁.
 *   3. Solve for the dual point. If it breaks any constraint, watch the worst and go back to step 2.
 */
import { allocate, withScratch } from '../../kernels/heap.js';
import { Lu } from '../../linalg/factor/lu.js';
import type { Operator } from '../../linalg/operator.js';
import { residualOf } from '../../linalg/sparse-arithmetic.js';
import { addScaled, maxAbs, norm2, scale } from '../../linalg/vector.js';
import { entriesAbove, largestIndices } from '../../selection/top-k.js';
import { ZERO_RESIDUAL } from './ascent.js';
import { isOptimal, NEGLIGIBLE_WEIGHT, type Program } from './certificate.js';
import { Descent } from './descent.js';
import type { Ranking } from './message-passing.js';
import type { Guessed } from './route.js';
import { Tableau } from './tableau.js';

/** As a share of m, the most columns that the tableau holds. */
const CAPACITY = 0.6;
/** Likewise, those that are offered for the first basis. A light row may be touched by few of them. */
const OFFERED = 2;
/** And the most steps. The ascent takes more than m, and each is dearer. */
const MAX_STEPS = 3;
const MAX_ROUNDS = 20;
/** Where x ≥ 0 is required, a negative entry costs this many times its size. */
const PENALTY = 1000;
/** A constraint with a level above this counts as tight. */
const TIGHT_LEVEL = 1 - 1e-8;

/** The `count` columns that are nearest to entering, the nearest first. Overwrites `levels`. */
function leading(levels: Float64Array, count: number, signed: boolean): number[] {
  const lift = signed ? 0 : maxAbs(levels);
  for (let j = 0; j < levels.length; j++) levels[j] = Math.abs(levels[j] + lift);
  return Array.from(largestIndices(levels, count)).sort((a, b) => levels[b] - levels[a] || a - b);
}

/** Undefined if the ranking was too poor, or if optima may tie, since it would then decide among them. */
export function pursueBySimplex(
  program: Program,
  { scores, doubtful }: Ranking,
): Guessed | undefined {
  const { A, y, signed } = program;
  const offered = leading(scores, OFFERED * A.rows, signed);
  const first = new Lu(A, offered);
  const tableau = new Tableau(A, first, Math.ceil(CAPACITY * A.rows));
  const isBasic = new Set(first.columns);
  tableau.watch(offered.filter((j) => !isBasic.has(j)).slice(0, doubtful));
  const x = primalPoint(A, tableau, y);
  // Where the rows depend on each other, as Count-Min's do, the basis is short of m and may miss y.
  const residual = residualOf(A, y, tableau.spread(x), allocate(A.rows));
  if (!(norm2(residual) <= ZERO_RESIDUAL * norm2(y))) return undefined;
  const descent = new Descent(tableau, x, signed ? 1 : PENALTY);

  for (let round = 0; round < MAX_ROUNDS; round++) {
    const stepsBefore = descent.steps;
    descent.run(MAX_STEPS * A.rows);
    const u = dualPoint(A, tableau, descent.slopes);
    const levels = A.multiplyTransposed(u, scores);
    for (const j of tableau.basic) levels[j] = 0;
    const isSlack = (level: number): boolean => (signed ? Math.abs(level) : level) < TIGHT_LEVEL;
    if (levels.every(isSlack)) return certified(program, tableau, descent, u);
    if (round > 0 && descent.steps === stepsBefore) break;
    const inBasis = new Set(tableau.basic);
    tableau.watch(leading(levels, doubtful, signed).filter((j) => !inBasis.has(j)));
  }
  return undefined;
}

function certified(
  program: Program,
  tableau: Tableau,
  { slopes, steps }: Descent,
  u: Float64Array,
): Guessed | undefined {
  const { A, y, signed } = program;
  const x = primalPoint(A, tableau, y);
  const roundedZero = NEGLIGIBLE_WEIGHT * maxAbs(x);
  // The descent's nudge can outweigh the faintest noise, and leave such entries on the wrong side.
  const isMisplaced = (weight: number, i: number): boolean =>
    Math.abs(weight) > roundedZero && (weight * slopes[i] < 0 || (!signed && weight < 0));
  if (x.some(isMisplaced)) return undefined;
  const estimate = entriesAbove(tableau.spread(x), roundedZero);
  return isOptimal(program, estimate, u)
    ? { estimate, iterations: steps, converged: true, isVertex: true }
    : undefined;
}

/** B⁻¹y, corrected once from its residual. */
function primalPoint(A: Operator, tableau: Tableau, y: Float64Array): Float64Array {
  const x = tableau.solve(scale(allocate(A.rows), 1, y));
  return addScaled(x, 1, tableau.solve(residualOf(A, y, tableau.spread(x), allocate(A.rows))));
}

/** B⁻ᵀ times the slopes, likewise. */
function dualPoint(A: Operator, tableau: Tableau, slopes: Float64Array): Float64Array {
  const u = tableau.solveTransposed(scale(allocate(A.rows), 1, slopes));
  return withScratch(() => {
    const [levels, excess] = [A.multiplyTransposed(u), allocate(A.rows)];
    tableau.basic.forEach((j, place) => (excess[place] = levels[j] - slopes[place]));
    return addScaled(u, -1, tableau.solveTransposed(excess));
  });
}
