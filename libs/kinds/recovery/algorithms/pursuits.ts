/** The algorithms that choose columns by correlation and fit y on them. */
import { quickest } from '#algorithms/linalg/operator';
import { cosamp as runCosamp } from '#algorithms/recovery/greedy/cosamp';
import { omp as runOmp } from '#algorithms/recovery/greedy/omp';
import { romp as runRomp } from '#algorithms/recovery/greedy/romp';
import { subspacePursuit as runSubspacePursuit } from '#algorithms/recovery/greedy/subspace-pursuit';
import { atUnitScale } from '#algorithms/recovery/unit-scale';
import type { Parameter } from '#engine/model/parameter';
import { isCompressible, isExactlySparse } from '../score.js';
import { defineAlgorithm, type RecoveryParams } from '../types.js';
import { fitBytes, type Limits, limitsOf, maxIterations, patience } from './shared.js';

/** Noise then adds no columns to an answer that is complete, so one default suits every level. */
const STOP_AT_NOISE: Parameter<boolean, RecoveryParams> = {
  type: 'boolean',
  description: 'Once it has k columns, it stops as soon as the residual is within ‖e‖₂.',
  default: true,
};

export const omp = defineAlgorithm<{ steps: number; stop_at_noise: boolean }>({
  name: 'omp',
  sources: ['pati1993orthogonal', 'tropp2007signal'],
  description: 'Orthogonal matching pursuit on normalised columns. Takes any matrix.',
  version: 3,
  options: {
    steps: {
      type: 'integer',
      description:
        'The most columns chosen; it stops sooner once y is fitted. The textbook has k, ' +
        'under which one wrong choice is fatal.',
      default: { rule: '2k', compute: ({ k }) => Math.max(1, 2 * k) },
      min: 1,
    },
    stop_at_noise: STOP_AT_NOISE,
  },
  formerDefaults: {
    1: {
      steps: {
        rule: '2k; but k with noise or a compressible signal',
        compute: (params, datasets) =>
          Math.max(1, (isExactlySparse(params, datasets) ? 2 : 1) * params.k),
      },
      stop_at_noise: false,
    },
  },
  memoryBytes: (params) => fitBytes(params, params.steps),
  solve: ({ A, y, k, noiseNorm, options: { steps, stop_at_noise } }) =>
    atUnitScale(y, (y, unit) =>
      runOmp(quickest(A), y, steps, noiseNorm / unit, stop_at_noise ? k : Infinity),
    ),
});

export const romp = defineAlgorithm<{ max_support: number; stop_at_noise: boolean }>({
  name: 'romp',
  sources: ['needell2009uniform'],
  description:
    'Regularised orthogonal matching pursuit (Needell and Vershynin), on normalised columns. ' +
    'Takes any matrix.',
  version: 3,
  options: {
    max_support: {
      type: 'integer',
      description: 'It stops once it has chosen this many columns.',
      default: {
        rule: 'm; but 2k for a compressible signal',
        compute: (params, datasets) =>
          isCompressible(params, datasets) ? Math.max(1, 2 * params.k) : params.m,
      },
      min: 1,
    },
    stop_at_noise: STOP_AT_NOISE,
  },
  formerDefaults: {
    1: {
      max_support: {
        rule: 'm; but 2k with noise or a compressible signal',
        compute: (params, datasets) =>
          isExactlySparse(params, datasets) ? params.m : Math.max(1, 2 * params.k),
      },
      stop_at_noise: false,
    },
  },
  memoryBytes: (params) => fitBytes(params, params.max_support + params.k),
  solve: ({ A, y, k, noiseNorm, options: { max_support, stop_at_noise } }) =>
    atUnitScale(y, (y, unit) =>
      runRomp(quickest(A), y, k, max_support, noiseNorm / unit, stop_at_noise ? k : Infinity),
    ),
});

export const cosamp = defineAlgorithm<{ candidates: number } & Limits>({
  name: 'cosamp',
  cap: 'max_iterations',
  sources: ['needell2009cosamp'],
  description:
    'Compressive sampling matching pursuit (Needell and Tropp), with a full least-squares fit in each iteration. ' +
    'Returns its best iterate. Takes any matrix.',
  version: 3,
  options: {
    candidates: {
      type: 'integer',
      description: 'The correlations merged into the support in an iteration.',
      default: {
        rule: 'the paper’s 2k, but at most (m − k)/2, to keep the fit overdetermined',
        compute: ({ k, m }) => Math.max(1, Math.min(2 * k, Math.floor((m - k) / 2))),
      },
      min: 1,
    },
    max_iterations: maxIterations(300),
    patience: patience(20),
  },
  memoryBytes: (params) => fitBytes(params, params.k + params.candidates),
  solve: ({ A, y, k, options }) =>
    atUnitScale(y, (y) =>
      runCosamp(quickest(A), y, k, { candidates: options.candidates, ...limitsOf(options) }),
    ),
});

export const subspacePursuit = defineAlgorithm<{ max_iterations: number }>({
  name: 'subspace-pursuit',
  cap: 'max_iterations',
  sources: ['dai2009subspace'],
  description:
    'Subspace pursuit (Dai and Milenkovic), which stops as soon as the residual fails to fall. ' +
    'Takes any matrix.',
  version: 3,
  options: { max_iterations: maxIterations(300) },
  memoryBytes: (params) => fitBytes(params, 2 * params.k),
  solve: ({ A, y, k, options }) =>
    atUnitScale(y, (y) => runSubspacePursuit(quickest(A), y, k, options.max_iterations)),
});
