/** The algorithms that follow the gradient and then set small entries to zero. */
import { quickest } from '#algorithms/linalg/operator';
import { amp as runAmp, fastestTau } from '#algorithms/recovery/amp';
import { htp as runHtp } from '#algorithms/recovery/greedy/htp';
import { iht as runIht } from '#algorithms/recovery/greedy/iht';
import { niht as runNiht } from '#algorithms/recovery/greedy/niht';
import { atUnitScale } from '#algorithms/recovery/unit-scale';
import type { Datasets } from '#engine/model/dataset';
import { familiesWith, hasTraits } from '../matrices/index.js';
import { isStoredZeroOne, STORED_MATRICES } from '../matrices/stored.js';
import { signalFamily } from '../signals/index.js';
import { defineAlgorithm, type RecoveryParams } from '../types.js';
import {
  fitBytes,
  type Limits,
  limitsOf,
  maxIterations,
  patience,
  stepSize,
  vectorBytes,
} from './shared.js';

/**
 * The columns of a 0/1 matrix all point one way, so the gradient overshoots in that direction, and
 * most of all where the entries of x have one sign.
 */
function safeStep(params: RecoveryParams, datasets: Datasets): number {
  if (hasTraits(params.matrix, 'partial-transform')) return 0.6;
  const isStored = STORED_MATRICES.some(({ name }) => name === params.matrix);
  const isZeroOne = isStored
    ? isStoredZeroOne(params, datasets)
    : hasTraits(params.matrix, 'zero-one');
  if (!isZeroOne) return 0.5;
  return signalFamily(params.signal)?.isSigned?.(params, datasets) === false ? 0.35 : 0.45;
}

const SAFE_STEP = {
  rule: '0.5; but 0.6 for fourier and hadamard, and 0.45 for a 0/1 matrix, or 0.35 if also x ≥ 0',
  compute: safeStep,
};

export const iht = defineAlgorithm<{ step_size: number } & Limits>({
  name: 'iht',
  cap: 'max_iterations',
  sources: ['blumensath2009iterative'],
  description:
    'Iterative hard thresholding (Blumensath and Davies) with a fixed step. The paper has ' +
    '`step_size` 1, which diverges at modest k. Takes any matrix.',
  version: 3,
  formerDefaults: { 1: { step_size: 0.65 } },
  options: {
    step_size: stepSize(SAFE_STEP),
    max_iterations: maxIterations(1000),
    patience: patience(30),
  },
  memoryBytes: vectorBytes,
  solve: ({ A, y, k, options }) =>
    atUnitScale(y, (y) =>
      runIht(quickest(A), y, k, { stepSize: options.step_size, ...limitsOf(options) }),
    ),
});

export const niht = defineAlgorithm<{ backtracking: boolean } & Limits>({
  name: 'niht',
  cap: 'max_iterations',
  sources: ['blumensath2010normalized'],
  description:
    'Normalised iterative hard thresholding (Blumensath and Davies), which chooses its own step, on ' +
    'normalised columns. Returns its best iterate. Takes any matrix.',
  version: 3,
  formerDefaults: { 1: { patience: 30 } },
  options: {
    backtracking: {
      type: 'boolean',
      description:
        'Shrink a step that changes the support until the residual is sure to fall. The paper ' +
        'does so for its proof; it recovers slightly less often.',
      default: false,
    },
    max_iterations: maxIterations(1000),
    // It often leaves a wrong support after some hundreds of iterations without progress.
    patience: patience({
      rule: 'max_iterations/3, rounded up',
      compute: ({ max_iterations }) => Math.ceil(Number(max_iterations) / 3),
    }),
  },
  memoryBytes: vectorBytes,
  solve: ({ A, y, k, options }) =>
    atUnitScale(y, (y) =>
      runNiht(quickest(A), y, k, {
        backtracking: options.backtracking,
        ...limitsOf(options),
      }),
    ),
});

export const htp = defineAlgorithm<{ step_size: number } & Limits>({
  name: 'htp',
  cap: 'max_iterations',
  sources: ['foucart2011hard'],
  description:
    'Hard thresholding pursuit (Foucart): an IHT step chooses the support, and least squares ' +
    'the values. Returns its best iterate. Takes any matrix.',
  version: 3,
  options: { step_size: stepSize(1), max_iterations: maxIterations(300), patience: patience(20) },
  memoryBytes: (params) => fitBytes(params, params.k),
  solve: ({ A, y, k, options }) =>
    atUnitScale(y, (y) =>
      runHtp(quickest(A), y, k, { stepSize: options.step_size, ...limitsOf(options) }),
    ),
});

export const grades = defineAlgorithm<{ gamma: number } & Limits>({
  name: 'grades',
  cap: 'max_iterations',
  sources: ['garg2009gradient'],
  description:
    'Gradient descent with sparsification (Garg and Khandekar): `iht` with step 1/γ. Takes any ' +
    'matrix.',
  version: 3,
  formerDefaults: { 1: { gamma: 2 } },
  options: {
    gamma: {
      type: 'number',
      description:
        'The analysis takes γ = 1 + δ₂ₖ. The paper’s experiments use 4/3, which diverges at ' +
        'modest k, and 3, which stalls.',
      default: {
        rule: '1 over the default step_size of iht, to two decimals',
        compute: (params, datasets) => Number((1 / safeStep(params, datasets)).toFixed(2)),
      },
      min: 1,
    },
    max_iterations: maxIterations(1000),
    patience: patience(30),
  },
  memoryBytes: vectorBytes,
  solve: ({ A, y, k, options }) =>
    atUnitScale(y, (y) =>
      runIht(quickest(A), y, k, { stepSize: 1 / options.gamma, ...limitsOf(options) }),
    ),
});

export const amp = defineAlgorithm<{ tau: number } & Limits>({
  name: 'amp',
  cap: 'max_iterations',
  sources: ['donoho2009message'],
  description:
    'Approximate message passing with soft thresholding (Donoho, Maleki and Montanari). Its ' +
    'theory is for large matrices with independent entries; on small ones it can oscillate.',
  version: 3,
  accepts: { matrix: familiesWith('dense') },
  options: {
    tau: {
      type: 'number',
      description: 'The threshold, in standard deviations of the estimated noise.',
      default: {
        rule: 'the best for k/n, by state evolution',
        compute: ({ n, k }) => Number(fastestTau(n, Math.max(1, k)).toFixed(3)),
      },
      min: 0,
    },
    max_iterations: maxIterations(3000),
    patience: patience(100),
  },
  memoryBytes: vectorBytes,
  solve: ({ A, y, options }) => runAmp(quickest(A), y, { tau: options.tau, ...limitsOf(options) }),
});
