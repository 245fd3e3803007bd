/**
 * Basis pursuit by guessing the support and then proving the guess:
 *
 *   1. Pass messages until the entries of x that stand clear of its errors stop growing in number.
 *   2. Fit y on those columns. If they do not span y, add the columns that the residual points to,
 *      and if that does not help, go back to step 1.
 *   3. Find the dual point that certifies the fit.
 */
import { allocate, withScratch } from '../../kernels/heap.js';
import { log } from '../../kernels/portable-math.js';
import { type ProductEstimator, productEstimator } from '../../linalg/product-estimator.js';
import type { SparseVector } from '../../linalg/sparse-vector.js';
import { maxAbs, norm2 } from '../../linalg/vector.js';
import { SoftThreshold } from '../../selection/soft-threshold.js';
import { entriesAbove } from '../../selection/top-k.js';
import { IterativeFit, SPANNED } from '../iterative-fit.js';
import type { Solution } from '../solution.js';
import { isOptimal, NEGLIGIBLE_WEIGHT, type Program } from './certificate.js';
import { searchDual } from './dual-search.js';
import { MessagePassing } from './message-passing.js';
import type { Guessed } from './route.js';

/** An entry stands clear when it is this many deviations from zero. */
const CLEAR = 2;
/** The entries are counted whenever the deviation has fallen to this share of its last count's. */
const RECOUNT = 0.8;
/** A count that grows by less than this has stopped growing. */
const STEADY = 1.03;
/** A deviation that falls to this share of the lowest so far is progress. */
const PROGRESS = 0.9;
/** A stall at this share of the first deviation is at noise so faint that a sparse x counts as fitting. */
const FAINT = 1e-10;
/** This many times the first deviation is divergence. The lowest is no guide, since it can dip by chance. */
const DIVERGED = 10;

/** If the messages stall, or their support has no certificate, they go to `handOver`. */
export function pursueBySupport(
  program: Program,
  patience: number,
  handOver?: (messages: MessagePassing) => Guessed | undefined,
): Guessed | undefined {
  const estimator = productEstimator(program.A);
  const messages = new MessagePassing(program, estimator);
  let lowest = { deviation: messages.deviation, iteration: 0 };
  let counted = { deviation: messages.deviation, entries: 0 };
  let fitBelow = messages.deviation / 2;
  const [exhausted, faint, diverged] = [SPANNED, FAINT, DIVERGED].map(
    (share) => share * messages.deviation,
  );

  for (let iteration = 1; iteration <= lowest.iteration + patience; iteration++) {
    messages.step(messages.tau * messages.deviation);
    const { deviation } = messages;
    if (!(deviation > exhausted && deviation < diverged)) break;
    if (deviation < PROGRESS * lowest.deviation) lowest = { deviation, iteration };
    if (deviation > RECOUNT * counted.deviation) continue;

    const clear = entriesAbove(messages.x, CLEAR * deviation);
    const isSteady = clear.indices.length < STEADY * counted.entries;
    counted = { deviation, entries: clear.indices.length };
    if (!isSteady || deviation > fitBelow) continue;

    const x = spanningFit(program, estimator, clear, messages.columnNorm);
    // Just past the transition, the sparse x fits y and another has a smaller norm.
    if (x) return certified(program, estimator, x, iteration, patience) ?? handOver?.(messages);
    fitBelow = deviation / 3;
  }
  return messages.deviation > faint ? handOver?.(messages) : undefined;
}

/** Step 2: an x with Ax = y on or near the support of `start`, if there is one. */
function spanningFit(
  { A, y, signed }: Program,
  estimator: ProductEstimator,
  start: SparseVector,
  columnNorm: number,
): SparseVector | undefined {
  const fit = new IterativeFit(A, y, Math.floor(0.95 * A.rows), columnNorm);
  fit.moveTo(start);
  for (let before = Infinity; fit.residualNorm > SPANNED * norm2(y);) {
    if (!(fit.residualNorm < before / 2)) return undefined;
    before = fit.residualNorm;
    const noise = before / Math.sqrt(A.rows);
    const missing = withScratch(() => {
      const correlations = allocate(A.cols);
      estimator.estimate(fit.residual, correlations);
      const bar = Math.sqrt(2 * log((10 * A.cols) / A.rows)) * noise * columnNorm;
      return entriesAbove(new SoftThreshold(A.cols, signed).apply(correlations, bar), 0);
    });
    fit.moveTo(entriesAbove(fit.solution(), (CLEAR * noise) / columnNorm));
    fit.include(missing);
  }
  const x = fit.solution();
  return entriesAbove(x, NEGLIGIBLE_WEIGHT * maxAbs(x.values));
}

/** Step 3. */
function certified(
  program: Program,
  estimator: ProductEstimator,
  x: SparseVector,
  iterations: number,
  patience: number,
): Solution | undefined {
  if (!program.signed && x.values.some((value) => value < 0)) return undefined;
  const dual = searchDual(program, estimator, x, 10 * patience);
  if (!dual || !isOptimal(program, x, dual.u)) return undefined;
  return { estimate: x, iterations: iterations + dual.iterations, converged: true };
}
