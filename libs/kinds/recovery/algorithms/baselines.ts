/** The two norms to which ℓ1 is compared. */
import { quickest } from '#algorithms/linalg/operator';
import { isWorthFactoring, leastNorm } from '#algorithms/recovery/least-norm';
import { countSupports, sparsest } from '#algorithms/recovery/sparsest';
import { defineAlgorithm, type RecoveryParams } from '../types.js';
import { factorBytes, isStoredInFull, vectorBytes } from './shared.js';

/** A 16-bit copy of the matrix, and perhaps a Gram matrix with the copy from which it is made. */
function denseBytes({ m, n }: RecoveryParams): number {
  const size = Math.min(m, n);
  return 2 * m * n + (isWorthFactoring(m, n) ? 8 * (size * size + m * n) : 0);
}

export const l2 = defineAlgorithm({
  name: 'l2',
  sources: ['hestenes1952methods'],
  description:
    'min ‖x‖₂ subject to Ax = y, by conjugate gradients or a Cholesky factor: the baseline that ignores sparsity, ' +
    'and fails for m < n. Takes any matrix.',
  version: 3,
  memoryBytes: (params) => vectorBytes(params) + (isStoredInFull(params) ? denseBytes(params) : 0),
  solve: ({ A, y }) => leastNorm(quickest(A), y),
});

const MAX_SUPPORTS = 10_000_000;

export const l0 = defineAlgorithm({
  name: 'l0',
  description:
    'The sparsest x with ‖Ax − y‖₂ ≤ ‖e‖₂, by trying every support of up to k columns; the best ' +
    'such fit if none is close enough. Refused past 10 million supports. Takes any matrix.',
  version: 1,
  check: ({ n, k }) =>
    countSupports(n, k, MAX_SUPPORTS) > MAX_SUPPORTS
      ? `l0 would try more than ${MAX_SUPPORTS} supports at n = ${n} and k = ${k}: lower n or k`
      : undefined,
  memoryBytes: (params) => factorBytes(params, params.k),
  solve: ({ A, y, k, noiseNorm }) => sparsest(A, y, k, noiseNorm),
});
