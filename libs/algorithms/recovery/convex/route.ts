/**
 * An ℓ1 program has two routes to the same certified optimum. The active-set ascent always arrives,
 * but takes a step for each non-zero and stores their columns. The other route guesses the support
 * from products with A and then proves the guess, which is far quicker but may fail.
 * The choice depends on the instance alone, so a trial takes the same route on every machine.
 */
import { allocate, withScratch } from '../../kernels/heap.js';
import { sin } from '../../kernels/portable-math.js';
import { ConjugateGradients } from '../../linalg/conjugate-gradients.js';
import { DenseMatrix } from '../../linalg/dense-matrix.js';
import { leastSquaresBytes } from '../../linalg/least-squares.js';
import type { Operator } from '../../linalg/operator.js';
import { submatrix } from '../../linalg/submatrix.js';
import { addScaled, countNonZeros, norm2 } from '../../linalg/vector.js';
import type { Solution } from '../solution.js';
import { type Program, UncertifiedError } from './certificate.js';

/** With fewer measurements than this, or fewer that are not zero, the ascent is over before a guess could be checked. */
const LEAST_ROWS = 160;
/** What the kernels' 4 GiB can spare for the ascent's factorisation. */
const MAX_ASCENT_BYTES = 3.5 * 2 ** 30;
const MAX_PATIENCE = 400;
/** Beside a step of the ascent, a product with a sparse matrix or a transform is nearly free. */
const CHEAP_PRODUCT_PATIENCE = 4;
/** Such a product takes about this many operations for each column. */
const PRODUCT_COST = 8;
/** An ascent that takes less memory than this is allowed for at any k. */
export const SMALL_ASCENT_BYTES = 2 ** 28;
/** Weights must come back to this accuracy from a fit whose gradient has fallen to that share. */
const PROBE = { error: 1e-9, gradient: 1e-13, maxSteps: 1000 };

/** `isVertex` says that the columns of its estimate are known to be independent. */
export type Guessed = Solution & { readonly isVertex?: boolean };

/** It gives up after about `patience` iterations without progress. Its answer is off the heap. */
export type Guess = (program: Program, patience: number) => Guessed | undefined;

/** Then a step of the ascent costs no more than an iteration of the guess. */
function isVeryWide(A: Operator): boolean {
  return !(A instanceof DenseMatrix) && PRODUCT_COST * A.cols > A.rows * A.rows;
}

/** The ascent's cost in products grows with m, and so does what is worth spending to avoid it. */
function patienceFor({ A, epsilon }: Program): number {
  // With noise, a guess that has not settled by then rarely does.
  const isBrief = A instanceof DenseMatrix || isVeryWide(A) || epsilon > 0;
  const factor = isBrief ? 1 : CHEAP_PRODUCT_PATIENCE;
  return Math.min(MAX_PATIENCE, factor * (8 + Math.floor(A.rows / 50)));
}

/**
 * Whether a fit on these columns gives back the weights that made its target. If not, they depend on
 * each other, and a guess may have mixed several optima where the ascent would end at one.
 */
function areIndependent(A: Operator, columns: Uint32Array): boolean {
  const B = submatrix(A, columns);
  // These follow no pattern that a dependence among the columns could share.
  const weights = allocate(B.cols);
  for (let i = 0; i < B.cols; i++) weights[i] = sin((i + 1) * (i + 1));
  const fit = new ConjugateGradients(B, B.multiply(weights, allocate(B.rows)), allocate(B.cols));
  const goal = PROBE.gradient * fit.gradientNorm;
  fit.runUntil(() => fit.gradientNorm <= goal, PROBE.maxSteps);
  return norm2(addScaled(fit.x, -1, weights)) <= PROBE.error * norm2(weights);
}

function isAscentQuicker({ A, y }: Program): boolean {
  if (leastSquaresBytes(A.rows, A.cols) > SMALL_ASCENT_BYTES) return false;
  if (isVeryWide(A) && !A.incoherent) return true;
  return countNonZeros(y) < LEAST_ROWS;
}

export function canFactorise(A: Operator): boolean {
  return leastSquaresBytes(A.rows, A.cols) <= MAX_ASCENT_BYTES;
}

export function byQuickestRoute(
  program: Program,
  guess: Guess,
  ascend: (program: Program) => Solution,
): Solution {
  const { A } = program;
  if (isAscentQuicker(program)) return ascend(program);

  const guessed = withScratch(() => guess(program, patienceFor(program)));
  if (guessed) {
    const { isVertex = A.incoherent, ...solution } = guessed;
    if (isVertex || withScratch(() => areIndependent(A, solution.estimate.indices)))
      return solution;
  }
  if (canFactorise(A)) return ascend(program);
  throw new UncertifiedError(
    `no optimum with far fewer than m non-zeros was found, and m = ${A.rows} is too large to ` +
      'look for another. Lower k, or use chambolle-pock, which is approximate',
  );
}
