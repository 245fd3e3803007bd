import { isOnHeap } from '#algorithms/kernels/heap';
import { SoftThreshold } from '#algorithms/selection/soft-threshold';
import { type SparseVector, toSparse } from '#algorithms/linalg/sparse-vector';
import {
  type Accuracy,
  type Guarantee,
  GUARANTEES,
  MAX_SNR_DB,
  measureAccuracy,
} from '#algorithms/recovery/accuracy';
import { zeroVector } from '#algorithms/recovery/solution';
import type { Datasets } from '#engine/model/dataset';
import type { Score } from '#engine/model/kind';
import type { Metric } from '#engine/model/metric';
import type { Condition, Parameter, Value } from '#engine/model/parameter';
import { peakSnrDb } from './signals/image.js';
import { signalFamily } from './signals/index.js';
import type { RecoveryAnswer, RecoveryInstance, RecoveryParams } from './types.js';

const DEFAULT_TOLERANCE = 1e-4;
const ALWAYS_WITH_TAIL = ['power-law', 'image'];

export function isCompressible(params: RecoveryParams, datasets: Datasets): boolean {
  return signalFamily(params.signal)?.isCompressible?.(params, datasets) ?? false;
}

/** Whether the point's x could be recovered exactly: k-sparse, and measured without noise. */
export function isExactlySparse(params: RecoveryParams, datasets: Datasets): boolean {
  return params.noise === 0 && !isCompressible(params, datasets);
}

const UNDER_A_GUARANTEE: Condition<RecoveryParams> = {
  rule: 'criterion is a guarantee',
  test: ({ criterion }) => GUARANTEES.includes(criterion as Guarantee),
};

export const SCORING_PARAMETERS: Readonly<Record<string, Parameter<Value, RecoveryParams>>> = {
  criterion: {
    type: 'choice',
    description:
      'What a success is: `rel_error` ≤ `tolerance`; a guarantee holding with a constant ≤ ' +
      '`max_constant`; or `support`, the k largest entries being in the right places.',
    choices: ['rel_error', ...GUARANTEES, 'support'],
    default: {
      rule: 'rel_error; but l2_l2 with noise or a compressible signal, unless tolerance is given',
      compute: (params, datasets) =>
        isExactlySparse(params, datasets) || 'tolerance' in params ? 'rel_error' : 'l2_l2',
    },
    scoring: true,
  },
  tolerance: {
    type: 'number',
    description: 'The largest `rel_error` that is a success.',
    default: DEFAULT_TOLERANCE,
    min: 0,
    scoring: true,
    appliesWhen: { rule: 'criterion is rel_error', test: (p) => p.criterion === 'rel_error' },
  },
  max_constant: {
    type: 'number',
    description: 'The largest constant C that is a success.',
    default: 3,
    above: 0,
    scoring: true,
    appliesWhen: UNDER_A_GUARANTEE,
  },
  error_floor: {
    type: 'number',
    description:
      'A `rel_error` up to this passes any guarantee. Without it, the faintest noise would demand ' +
      'far more accuracy than no noise does. With 0, only a k-sparse x without noise has a ' +
      `floor, of ${DEFAULT_TOLERANCE}.`,
    default: DEFAULT_TOLERANCE,
    min: 0,
    scoring: true,
    appliesWhen: UNDER_A_GUARANTEE,
  },
};

function constant(inequality: string): Metric {
  return { type: 'number', description: `The least C with ${inequality}. NULL when T is 0.` };
}

const TAIL_1 = 'T = ‖x − xₖ‖₁ + √k·noise·‖x‖₂';
const TAIL_2 = 'T = ‖x − xₖ‖₂ + noise·‖x‖₂';

export const METRICS: Readonly<Record<string, Metric>> = {
  rel_error: { type: 'number', description: '‖x̂ − x‖₂ / ‖x‖₂; ‖x̂‖₂ when x is 0.' },
  snr_db: { type: 'number', description: `−20 log₁₀ rel_error, at most ${MAX_SNR_DB}.` },
  support_precision: {
    type: 'number',
    description:
      "The share of x̂'s non-zeros that lie in xₖ, the k largest entries of x. " +
      "An entry counts as zero up to 1e-8 of x̂'s largest.",
  },
  support_recall: { type: 'number', description: 'The share of xₖ at which x̂ is non-zero.' },
  l1_l1: constant(`‖x̂ − x‖₁ ≤ C·T, where ${TAIL_1}`),
  l2_l1: constant(`‖x̂ − x‖₂ ≤ C·T/√k, where ${TAIL_1}`),
  l2_l2: constant(`‖x̂ − x‖₂ ≤ C·T, where ${TAIL_2}`),
  linf_l1: constant(`‖x̂ − x‖∞ ≤ C·T/k, where ${TAIL_1}`),
  linf_l2: constant(`‖x̂ − x‖∞ ≤ C·T/√k, where ${TAIL_2}`),
  psnr_db: {
    type: 'number',
    description:
      'For an image: −10 log₁₀ of the mean squared error of its pixels, which run from 0 to 1. The estimate is not clipped.',
  },
  iterations: { type: 'integer', description: 'Steps that the solver took, by its own count.' },
  converged: {
    type: 'boolean',
    description:
      'The solver met its own stopping rule, rightly or wrongly. For the ℓ1 solvers: ' +
      'optimality was certified.',
  },
  measurements: {
    type: 'integer',
    description: 'The rows of A: m, or fewer where a matrix cannot use them all.',
  },
  encode_ms: {
    type: 'number',
    description: 'The time to compute Ax from the non-zeros of x.',
    timing: true,
  },
};

/** A malformed estimate is the solver's bug, so it is an error and not a failure. */
export function sparseEstimate({ estimate }: RecoveryAnswer, n: number): SparseVector {
  if (estimate?.length !== n) {
    throw new TypeError(`The estimate must have length n = ${n}, not ${estimate?.length}.`);
  }
  if (!('indices' in estimate))
    return isOnHeap(estimate) ? new SoftThreshold(n).apply(estimate, 0) : toSparse(estimate);
  const { indices, values } = estimate;
  if (
    indices.length !== values.length ||
    !indices.every((j, i) => j < n && (i === 0 || indices[i - 1] < j))
  ) {
    throw new TypeError('A sparse estimate needs ascending indices below n, and a value for each.');
  }
  return estimate;
}

const INEQUALITIES: Readonly<Record<Guarantee, (constant: Value) => string>> = {
  l1_l1: (C) => `‖x̂ − x‖₁ ≤ ${C}·(‖x − xₖ‖₁ + √k·noise·‖x‖₂)`,
  l2_l1: (C) => `‖x̂ − x‖₂ ≤ ${C}·(‖x − xₖ‖₁/√k + noise·‖x‖₂)`,
  l2_l2: (C) => `‖x̂ − x‖₂ ≤ ${C}·(‖x − xₖ‖₂ + noise·‖x‖₂)`,
  linf_l1: (C) => `‖x̂ − x‖∞ ≤ ${C}·(‖x − xₖ‖₁/k + noise·‖x‖₂/√k)`,
  linf_l2: (C) => `‖x̂ − x‖∞ ≤ ${C}·(‖x − xₖ‖₂ + noise·‖x‖₂)/√k`,
};

export function successRule(params: RecoveryParams): string {
  const { criterion, tolerance, max_constant, error_floor, noise, signal } = params;
  if (criterion === 'rel_error') return `rel_error ≤ ${tolerance}`;
  if (criterion === 'support') return 'the k largest entries of x̂ are at the places of x’s';
  const guarantee = INEQUALITIES[criterion as Guarantee](max_constant);
  if (Number(error_floor) > 0) return `${guarantee}, or rel_error ≤ ${error_floor}`;
  if (noise > 0 || ALWAYS_WITH_TAIL.includes(signal)) return guarantee;
  return `${guarantee}, or rel_error ≤ ${DEFAULT_TOLERANCE} if x is k-sparse`;
}

function isSuccess(
  accuracy: Accuracy,
  { criterion, tolerance, max_constant, error_floor }: RecoveryParams,
): boolean {
  if (!Number.isFinite(accuracy.relativeError)) return false;
  if (criterion === 'rel_error') return accuracy.relativeError <= Number(tolerance);
  if (criterion === 'support') return accuracy.sameHead;
  if (!accuracy.constants)
    return accuracy.relativeError <= (Number(error_floor) || DEFAULT_TOLERANCE);
  if (accuracy.relativeError <= Number(error_floor)) return true;
  return accuracy.constants[criterion as Guarantee] <= Number(max_constant);
}

/** With `tolerance`, the error of x̂ = 0 is known without measuring it. */
function zeroPasses(x: SparseVector, params: RecoveryParams): boolean {
  if (x.indices.length === 0) return true;
  if (params.criterion === 'rel_error') return Number(params.tolerance) >= 1;
  return isSuccess(measureAccuracy(x, zeroVector(x.length), params.k, params.noise), params);
}

export function score(
  { A, x, encodeMs, basis }: RecoveryInstance,
  answer: RecoveryAnswer,
  params: RecoveryParams,
): Score {
  const accuracy = measureAccuracy(x, sparseEstimate(answer, x.length), params.k, params.noise);
  return {
    success: isSuccess(accuracy, params),
    zeroPasses: zeroPasses(x, params),
    capped: answer.ending === 'capped',
    metrics: {
      rel_error: accuracy.relativeError,
      snr_db: accuracy.snrDb,
      support_precision: accuracy.precision,
      support_recall: accuracy.recall,
      psnr_db: basis && peakSnrDb(x, accuracy.relativeError),
      iterations: answer.iterations,
      converged: answer.converged,
      measurements: A.rows,
      encode_ms: encodeMs,
      ...accuracy.constants,
    },
  };
}
