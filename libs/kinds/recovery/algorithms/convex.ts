/** The algorithms that minimise ‖x‖₁. */
import { quickest } from '#algorithms/linalg/operator';
import { basisPursuit } from '#algorithms/recovery/convex/basis-pursuit';
import { bpdn as runBpdn } from '#algorithms/recovery/convex/bpdn';
import { chambollePock as runChambollePock } from '#algorithms/recovery/convex/chambolle-pock';
import { SMALL_ASCENT_BYTES } from '#algorithms/recovery/convex/route';
import { hasTraits } from '../matrices/index.js';
import { type SignPattern, statisticalDimension } from '#algorithms/stats/donoho-tanner';
import { isIncoherent } from '../matrices/index.js';
import { isCompressible, isExactlySparse } from '../score.js';
import { defineAlgorithm, type RecoveryParams } from '../types.js';
import { checkNonnegative, factorBytes, isStoredInFull, vectorBytes } from './shared.js';

/** Where ℓ1 needs less than this share of the m measurements, a large solve finds the support. */
const CLEAR_OF_TRANSITION = 0.95;

/** Guessing the support takes only vectors. The ascent, where that fails, factorises m columns. */
function exactBytes(params: RecoveryParams, isSparse: boolean, pattern: SignPattern): number {
  const { n, m, k } = params;
  const guessing = 2 * vectorBytes(params) + (isStoredInFull(params) ? 4 * m * Math.min(m, n) : 0);
  const ascent = factorBytes(params, m);
  const needsNoAscent =
    ascent > SMALL_ASCENT_BYTES &&
    isSparse &&
    isIncoherent(params) &&
    statisticalDimension(n, Math.min(k, n), pattern) <= CLEAR_OF_TRANSITION * Math.min(m, n);
  return needsNoAscent ? guessing : Math.max(guessing, ascent);
}

export const l1 = defineAlgorithm({
  name: 'l1',
  sources: ['chen1998atomic', 'candes2005decoding'],
  description:
    'Basis pursuit: min ‖x‖₁ subject to Ax = y, solved exactly: from a first-order guess at the ' +
    'support where that can be certified, and otherwise by a dual active-set method. A solve ' +
    'whose certificate does not verify is an error. If noise leaves no x with Ax = y, it returns a ' +
    'least-squares fit with `converged` false. Takes any matrix.',
  version: 4,
  memoryBytes: (params, datasets) =>
    exactBytes(params, isExactlySparse(params, datasets), 'signed'),
  solve: ({ A, y }) => basisPursuit(quickest(A), y),
});

export const l1Nonnegative = defineAlgorithm({
  name: 'l1-nonnegative',
  sources: ['chen1998atomic'],
  description:
    'min ‖x‖₁ subject to Ax = y and x ≥ 0, solved and certified as `l1` is. Takes any matrix.',
  version: 4,
  check: checkNonnegative,
  memoryBytes: (params, datasets) =>
    exactBytes(params, isExactlySparse(params, datasets), 'nonnegative'),
  solve: ({ A, y }) => basisPursuit(quickest(A), y, { signed: false }),
});

export const bpdn = defineAlgorithm<{ epsilon_factor: number }>({
  name: 'bpdn',
  sources: ['chen1998atomic', 'candes2006stable'],
  description:
    'Basis pursuit denoising: min ‖x‖₁ subject to ‖Ax − y‖₂ ≤ ε, solved exactly ' +
    'and certified as `l1` is. Without noise it is `l1`. Takes any matrix.',
  version: 4,
  options: {
    epsilon_factor: {
      type: 'number',
      description: 'ε as a multiple of ‖e‖₂, which the solver is told.',
      default: 1,
      min: 0,
    },
  },
  memoryBytes: (params, datasets) =>
    exactBytes(
      params,
      isExactlySparse(params, datasets) ||
        (params.noise > 0 && params.epsilon_factor >= 1 && !isCompressible(params, datasets)),
      'signed',
    ),
  solve: ({ A, y, noiseNorm, options }) =>
    runBpdn(quickest(A), y, options.epsilon_factor * noiseNorm),
});

export const chambollePock = defineAlgorithm<{ accuracy: number; max_iterations: number }>({
  name: 'chambolle-pock',
  cap: 'max_iterations',
  sources: ['chambolle2011first'],
  description:
    'The problem of `l1`, or with noise that of `bpdn`, solved approximately by a first-order ' +
    'primal-dual method. It is for images and other large n. Where `converged` is false, a failure ' +
    'says nothing about ℓ1 itself. Takes any matrix.',
  version: 3,
  formerDefaults: { 1: { max_iterations: 2000 } },
  options: {
    accuracy: {
      type: 'number',
      description: 'It stops once the relative duality gap and the excess residual are below this.',
      default: 1e-6,
      above: 0,
      below: 1,
    },
    max_iterations: {
      type: 'integer',
      description: 'The most iterations.',
      default: {
        rule: '2,000; but 20,000 for a sparse matrix, on which it converges more slowly',
        compute: ({ matrix }) => (hasTraits(matrix, 'column-regular') ? 20_000 : 2000),
      },
      min: 1,
    },
  },
  memoryBytes: vectorBytes,
  solve: ({ A, y, noiseNorm, options, random }) =>
    runChambollePock(
      quickest(A),
      y,
      noiseNorm,
      { accuracy: options.accuracy, maxIterations: options.max_iterations },
      random,
    ),
});
