/** The greedy methods of `recovery`, counting rows or blocks where it counts entries. */
import { GramFit, gramFitBytes } from '#algorithms/estimation/gram-fit';
import { sparsityOf } from '#algorithms/estimation/groups';
import type { System } from '#algorithms/estimation/system';
import { leastSquaresBytes } from '#algorithms/linalg/least-squares';
import { toDense } from '#algorithms/linalg/sparse-vector';
import { chooseFit, suitsIterativeFit } from '#algorithms/recovery/choose-fit';
import { cosamp as runCosamp } from '#algorithms/recovery/greedy/cosamp';
import { niht as runNiht } from '#algorithms/recovery/greedy/niht';
import { omp as runOmp } from '#algorithms/recovery/greedy/omp';
import type { Sparsity, Variant } from '#algorithms/recovery/greedy/sparsity';
import { subspacePursuit as runSubspacePursuit } from '#algorithms/recovery/greedy/subspace-pursuit';
import type { Solution } from '#algorithms/recovery/solution';
import {
  type EstimationAnswer,
  type EstimationParams,
  type EstimationProblem,
  partsOf,
} from '../types.js';
import { defineSolver, maxIterations } from './shared.js';

function run(
  system: System,
  { observe }: EstimationProblem,
  method: (variant: Variant) => Solution,
  sparsity: Sparsity = sparsityOf(system),
): EstimationAnswer {
  const solution = method({ sparsity, observe });
  return { ...solution, estimate: toDense(solution.estimate, system.zero()) };
}

/** For the methods that replace much of their support at every step. */
function refitting(system: System): Sparsity {
  return {
    ...sparsityOf(system),
    fit: (A, y, capacity, growth) =>
      system.groupSize === 1 && suitsIterativeFit(A, capacity, growth)
        ? chooseFit(A, y, capacity, growth)
        : new GramFit(system, capacity),
  };
}

/** The most groups that a fit can hold. */
const roomIn = ({ A, width }: System): number => Math.max(1, Math.floor(A.rows / width));

function fitBytes(params: EstimationParams, groups: number): number {
  const { m, n, block, vectors } = params;
  return (
    vectors * leastSquaresBytes(partsOf(params) * m, partsOf(params) * Math.min(n, groups * block))
  );
}

function refitBytes(params: EstimationParams, groups: number): number {
  const { m, n, block } = params;
  const columns = partsOf(params) * Math.min(m, n, groups * block);
  return fitBytes(params, groups) + gramFitBytes(partsOf(params) * m, columns);
}

export const omp = defineSolver<{ stop: string; steps?: number }>({
  name: 'omp',
  description:
    'Orthogonal matching pursuit on normalised columns. With blocks or several vectors it picks by the ℓ2 norm of ' +
    'the correlations, which makes it block OMP or simultaneous OMP.',
  version: 1,
  told: 'k and σ',
  sources: ['pati1993orthogonal', 'eldar2010block'],
  options: {
    stop: {
      type: 'choice',
      description:
        'With `k` it makes k steps, and goes on only while the residual is clearly above the noise. With `noise` ' +
        'it does not use k, and stops as soon as the residual is no larger than the expected noise.',
      choices: ['k', 'noise'],
      default: {
        rule: 'k; but noise for a Bernoulli-Gaussian signal, whose count is not known',
        compute: ({ signal }) => (signal === 'bernoulli-gaussian' ? 'noise' : 'k'),
      },
    },
    steps: {
      type: 'integer',
      description:
        'The most rows or blocks chosen. The textbook has k. Left out, it is 2k, as in `recovery`, or with ' +
        '`stop: noise` as many as can be fitted.',
      optional: true,
      min: 1,
    },
  },
  memoryBytes: (params) =>
    fitBytes(params, params.steps ?? (params.stop === 'noise' ? params.m : 2 * params.k)),
  estimate(system, told) {
    const { k, deviation, options } = told;
    const { stacked, y } = system;
    const atNoise = options.stop === 'noise';
    const steps = options.steps ?? (atNoise ? roomIn(system) : 2 * k);
    // ‖W‖²/σ² is a χ², and "clearly above" is three of its deviations above its mean.
    const noiseNorm = deviation * Math.sqrt(y.length + (atNoise ? 0 : 3 * Math.sqrt(2 * y.length)));
    return run(system, told, (variant) =>
      runOmp(stacked, y, steps, noiseNorm, atNoise ? 0 : k, variant),
    );
  },
});

export const niht = defineSolver<{ backtracking: boolean; max_iterations: number }>({
  name: 'niht',
  description:
    'Normalised iterative hard thresholding (Blumensath and Davies) on normalised columns, keeping the k largest rows ' +
    'or blocks. Returns its best iterate.',
  version: 2,
  told: 'k',
  cap: 'max_iterations',
  sources: ['blumensath2010normalized', 'blanchard2014greedy'],
  options: {
    backtracking: {
      type: 'boolean',
      description: 'Shrink a step that changes the support until the residual is sure to fall.',
      default: false,
    },
    max_iterations: maxIterations(1000),
  },
  estimate(system, told) {
    const { backtracking, max_iterations } = told.options;
    const settings = { backtracking, maxIterations: max_iterations };
    return run(system, told, (variant) =>
      runNiht(system.stacked, system.y, told.k, settings, variant),
    );
  },
});

export const cosamp = defineSolver<{ candidates?: number; max_iterations: number }>({
  name: 'cosamp',
  description:
    'Compressive sampling matching pursuit (Needell and Tropp) on rows or blocks. Returns its best iterate.',
  version: 1,
  told: 'k',
  cap: 'max_iterations',
  sources: ['needell2009cosamp', 'blanchard2014greedy'],
  options: {
    candidates: {
      type: 'integer',
      description:
        'The rows or blocks merged into the support in an iteration. Left out, it is the paper’s 2k, but at most ' +
        '(m/block − k)/2, to keep the fit overdetermined.',
      optional: true,
      min: 1,
    },
    max_iterations: maxIterations(300),
  },
  memoryBytes: (params) => refitBytes(params, params.k + (params.candidates ?? 2 * params.k)),
  estimate(system, told) {
    const { k, options } = told;
    const candidates =
      options.candidates ?? Math.max(1, Math.min(2 * k, Math.floor((roomIn(system) - k) / 2)));
    const settings = { candidates, maxIterations: options.max_iterations };
    return run(
      system,
      told,
      (variant) => runCosamp(system.stacked, system.y, k, settings, variant),
      refitting(system),
    );
  },
});

export const subspacePursuit = defineSolver<{ max_iterations: number }>({
  name: 'subspace-pursuit',
  description:
    'Subspace pursuit (Dai and Milenkovic) on rows or blocks. It stops as soon as the residual fails to fall.',
  version: 1,
  told: 'k',
  cap: 'max_iterations',
  sources: ['dai2009subspace'],
  options: { max_iterations: maxIterations(300) },
  memoryBytes: (params) => refitBytes(params, 2 * params.k),
  estimate: (system, told) =>
    run(
      system,
      told,
      (variant) =>
        runSubspacePursuit(system.stacked, system.y, told.k, told.options.max_iterations, variant),
      refitting(system),
    ),
});
