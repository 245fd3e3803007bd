/**
 * An ℓ1 program has two routes to the same certified optimum. The active-set ascent always arrives,
 * but takes a step for each non-zero and stores their columns. The other route guesses the support
 * with a few dozen products and stores only vectors, but gives up near and above the phase transition.
 * The choice depends on the instance alone, so a trial takes the same route on every machine.
 */
import { withScratch } from '../../kernels/heap.js';
import { leastSquaresBytes } from '../../linalg/least-squares.js';
import type { Solution } from '../solution.js';
import { type Program, UncertifiedError } from './certificate.js';

/** With fewer rows than this, the ascent is over before a guess could be checked. */
const LEAST_ROWS = 160;
/** What the kernels' 4 GiB can spare for the ascent's factorisation. */
const MAX_ASCENT_BYTES = 3.5 * 2 ** 30;
const MAX_PATIENCE = 400;

/** It gives up after about `patience` iterations without progress. Its answer is off the heap. */
export type Guess = (program: Program, patience: number) => Solution | undefined;

export function byQuickestRoute(
  program: Program,
  guess: Guess,
  ascend: (program: Program) => Solution,
): Solution {
  const { A } = program;
  if (!A.incoherent || A.rows < LEAST_ROWS) return ascend(program);

  // The ascent's cost in products grows with m, and so does what is worth spending to avoid it.
  const patience = Math.min(MAX_PATIENCE, 8 + Math.floor(A.rows / 50));
  const guessed = withScratch(() => guess(program, patience));
  if (guessed) return guessed;
  if (leastSquaresBytes(A.rows, A.cols) <= MAX_ASCENT_BYTES) {
    return ascend(program);
  }
  throw new UncertifiedError(
    `no optimum with far fewer than m non-zeros was found, and m = ${A.rows} is too large to ` +
      'look for another. Lower k, or use chambolle-pock, which is approximate',
  );
}
