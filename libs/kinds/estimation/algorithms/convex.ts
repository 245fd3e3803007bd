/** The algorithms that minimise ‖X‖₁, the sum of the norms of X's rows or blocks. */
import {
  basisPursuit,
  type ConvexSolution,
  lasso as runLasso,
  type Limits,
  reweightedL1,
} from '#algorithms/estimation/convex/lasso';
import { proximalGradient } from '#algorithms/estimation/convex/proximal-gradient';
import type { Metric } from '#engine/model/metric';
import type { Parameter, Parameters } from '#engine/model/parameter';
import { matrixBytes } from '../matrices.js';
import { selectingWeight, tunedWeight } from '../tuning.js';
import {
  type EstimationAlgorithm,
  type EstimationAnswer,
  type EstimationParams,
  groupSizeOf,
  partsOf,
} from '../types.js';
import { defineSolver, factorBytes, maxIterations } from './shared.js';

interface Stopping {
  accuracy: number;
  max_iterations: number;
}

interface Weight {
  lambda?: number;
  lambda_factor: number;
}

function accuracy(gap: number): Parameter<number, EstimationParams> {
  return {
    type: 'number',
    description: 'It stops once the duality gap is at most this share of the objective.',
    default: gap,
    min: 1e-12,
    below: 1,
  };
}

const EXACT: Parameters<Stopping, EstimationParams> = {
  accuracy: accuracy(1e-8),
  max_iterations: {
    ...maxIterations(500),
    description: 'The most Newton steps, where that method is needed.',
  },
};

function weight(rule: string): Parameters<Weight, EstimationParams> {
  return {
    lambda: {
      type: 'number',
      description: `The weight λ. Left out, it is ${rule}.`,
      optional: true,
      above: 0,
    },
    lambda_factor: {
      type: 'number',
      description: 'Multiplies λ, so that one sweep of weights suits every noise level.',
      default: 1,
      above: 0,
    },
  };
}

const TUNED = weight(
  'the best by state evolution or, without noise, a millionth of the weight at which X̂ is 0',
);

const GAP: Metric = {
  type: 'number',
  description: 'The duality gap of the answer, as a share of its objective.',
};
const METRICS: Readonly<Record<string, Metric>> = {
  duality_gap: GAP,
  weight: { type: 'number', description: 'The λ that was used.' },
};

const limitsOf = (options: Stopping): Limits => ({
  accuracy: options.accuracy,
  maxSteps: options.max_iterations,
});

function answerOf({ gap, ...solution }: ConvexSolution, lambda?: number): EstimationAnswer {
  return { ...solution, metrics: { duality_gap: gap, weight: lambda } };
}

/** The columns in use, and the matrices of a Newton step. */
function newtonBytes(params: EstimationParams): number {
  const { m, n, block, vectors } = params;
  const rows = partsOf(params) * m;
  const active = Math.min(n / block, 2 * rows * vectors);
  const columns = matrixBytes({ ...params, n: active * block });
  return columns + 8 * (rows * rows + active * (active + 2 * rows * vectors));
}

/** Groups also need a copy of A with orthonormal rows. */
function pursuitBytes(params: EstimationParams): number {
  return newtonBytes(params) + (groupSizeOf(params) > 1 ? factorBytes(params) : 0);
}

export const l1 = defineSolver<Stopping>({
  name: 'l1',
  description:
    'Basis pursuit: min ‖X‖₁ subject to AX = Y, to a checked duality gap. It fits any noise too, so use `lasso` there.',
  version: 2,
  told: 'nothing',
  cap: 'max_iterations',
  sources: ['chen1998atomic', 'li2018highly'],
  options: EXACT,
  metrics: { duality_gap: GAP },
  memoryBytes: pursuitBytes,
  estimate: (system, { options }) => answerOf(basisPursuit(system, limitsOf(options))),
});

export const lasso = defineSolver<Weight & Stopping>({
  name: 'lasso',
  description:
    'min ½‖Y − AX‖² + λ‖X‖₁, to a checked duality gap. With blocks or several vectors it is the group lasso.',
  version: 2,
  told: 'k, σ and the power of X, for its default weight',
  cap: 'max_iterations',
  sources: [
    'tibshirani1996regression',
    'yuan2006model',
    'bayati2012lasso',
    'friedman2010regularization',
    'bertrand2021anderson',
  ],
  options: { ...TUNED, ...EXACT },
  metrics: METRICS,
  memoryBytes: newtonBytes,
  estimate(system, { k, deviation, prior, options }) {
    const lambda =
      options.lambda_factor * (options.lambda ?? tunedWeight(system, { k, deviation, prior }));
    return answerOf(runLasso(system, lambda, limitsOf(options)), lambda);
  },
});

export const reweighted = defineSolver<
  Weight & Stopping & { reweightings: number; epsilon: number }
>({
  name: 'reweighted-l1',
  description:
    'Reweighted ℓ1 minimisation (Candès, Wakin and Boyd): `l1`, or with noise `lasso`, solved again with the ' +
    'weights ε/(|x| + ε).',
  version: 2,
  told: 'k and σ, for its default weight',
  cap: 'max_iterations',
  sources: ['candes2008enhancing'],
  options: {
    reweightings: {
      type: 'integer',
      description: 'The solves after the first.',
      default: 4,
      min: 0,
      max: 100,
    },
    epsilon: {
      type: 'number',
      description: 'ε as a share of the largest row or block of the first solution.',
      default: 0.1,
      min: 1e-6,
    },
    ...weight('a level that few columns reach on noise alone, and 0 without noise'),
    ...EXACT,
  },
  metrics: METRICS,
  memoryBytes: (params) => pursuitBytes(params) + 1.25 * matrixBytes(params),
  estimate(system, { k, deviation, options, observe }) {
    const { reweightings, epsilon } = options;
    const lambda =
      options.lambda_factor * (options.lambda ?? selectingWeight(system, k, deviation));
    return answerOf(
      reweightedL1(system, lambda, { ...limitsOf(options), reweightings, epsilon }, observe),
      lambda,
    );
  },
});

function thresholding(
  declaration: Pick<EstimationAlgorithm, 'name' | 'description' | 'sources'>,
  momentum: boolean,
  limit: number,
): EstimationAlgorithm {
  return defineSolver<Weight & Stopping & { continuation?: boolean }>({
    ...declaration,
    version: 1,
    told: 'k, σ and the power of X, for its default weight',
    cap: 'max_iterations',
    options: {
      ...TUNED,
      continuation: {
        type: 'boolean',
        description:
          'Start from a large weight and lower it to λ, which the papers do not. Left out, it is true only ' +
          'with neither noise nor `lambda`.',
        optional: true,
      },
      accuracy: accuracy(1e-4),
      max_iterations: maxIterations(limit),
    },
    metrics: METRICS,
    estimate(system, { k, deviation, prior, options, observe }) {
      const lambda =
        options.lambda_factor * (options.lambda ?? tunedWeight(system, { k, deviation, prior }));
      const continuation =
        options.continuation ?? (deviation === 0 && options.lambda === undefined);
      const settings = {
        lambda,
        momentum,
        continuation,
        accuracy: options.accuracy,
        maxIterations: options.max_iterations,
      };
      return answerOf(proximalGradient(system, settings, observe), lambda);
    },
  });
}

export const ista = thresholding(
  {
    name: 'ista',
    description:
      'Iterative soft thresholding (Daubechies, Defrise and De Mol) for the problem of `lasso`, with step 1/‖A‖₂².',
    sources: ['daubechies2004iterative'],
  },
  false,
  10_000,
);

export const fista = thresholding(
  {
    name: 'fista',
    description: '`ista` with Nesterov’s momentum (Beck and Teboulle), and no restarts.',
    sources: ['beck2009fast'],
  },
  true,
  5000,
);
