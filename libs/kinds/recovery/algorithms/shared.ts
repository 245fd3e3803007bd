/** Pieces that several solvers' declarations have in common. */
import { leastSquaresBytes } from '#algorithms/linalg/least-squares';
import {
  type ColumnRegularOperator,
  isColumnRegular,
  type Operator,
} from '#algorithms/linalg/operator';
import { MAX_FACTOR_BYTES, sparseFitBytes } from '#algorithms/recovery/choose-fit';
import type { IterationLimits } from '#algorithms/recovery/progress';
import type { Datasets } from '#engine/model/dataset';
import type { Parameter } from '#engine/model/parameter';
import { familiesWith, hasTraits, isIncoherent } from '../matrices/index.js';
import { signalFamily } from '../signals/index.js';
import type { MatrixTrait, RecoveryAlgorithm, RecoveryParams } from '../types.js';

export const SPARSE_MATRICES = familiesWith('column-regular');

/** The `accepts` of an algorithm that reads the buckets of each column. */
export function sparseMatrices(...traits: MatrixTrait[]): RecoveryAlgorithm['accepts'] {
  return { matrix: familiesWith('column-regular', ...traits) };
}

export function columnRegular(A: Operator): ColumnRegularOperator {
  if (!isColumnRegular(A)) throw new TypeError('This solver needs d non-zeros in every column.');
  return A;
}

/** A decoder that reads the structure of one family is given no other, by its `accepts`. */
export function ownMatrix<Matrix extends Operator>(
  A: Operator,
  type: abstract new (...settings: never[]) => Matrix,
): Matrix {
  if (!(A instanceof type)) throw new TypeError(`This solver needs a ${type.name}.`);
  return A;
}

export function maxIterations(limit: number): Parameter<number, RecoveryParams> {
  return {
    type: 'integer',
    description: 'The most iterations. It stops sooner once the residual is zero or stops falling.',
    default: limit,
    min: 1,
  };
}

export function patience(
  iterations: Parameter<number, RecoveryParams>['default'],
): Parameter<number, RecoveryParams> {
  return {
    type: 'integer',
    description: 'It gives up after this many iterations without a new lowest residual.',
    default: iterations,
    min: 1,
  };
}

/** The options of an iterative solver, as `Progress` takes them. */
export interface Limits {
  max_iterations: number;
  patience: number;
}

export function limitsOf(options: Limits): Required<IterationLimits> {
  return { maxIterations: options.max_iterations, patience: options.patience };
}

export function stepSize(
  size: Parameter<number, RecoveryParams>['default'],
): Parameter<number, RecoveryParams> {
  return {
    type: 'number',
    description: 'The gradient step, for A scaled to columns of mean square norm 1.',
    default: size,
    above: 0,
    max: 1000,
  };
}

export const KEEP: Parameter<number, RecoveryParams> = {
  type: 'integer',
  description: 'How many of the largest estimates are kept; n keeps them all.',
  default: { rule: 'k', compute: ({ k }) => k },
  min: 0,
};

export function checkNonnegative(params: RecoveryParams, datasets: Datasets): string | undefined {
  if (!signalFamily(params.signal)?.isSigned?.(params, datasets)) return undefined;
  return (
    `${params.algorithm} assumes x ≥ 0, but signal ${params.signal} has negative entries: ` +
    'use nonnegative, or power-law with positive: true'
  );
}

export function majority(description: string, share: number): Parameter<number, RecoveryParams> {
  return { type: 'number', description, default: share, min: 0, below: 1 };
}

/** Copies of the sketch and lists of candidates, with nothing of length n. */
export function sketchBytes({ m, k }: RecoveryParams): number {
  return 64 * m + 256 * k;
}

/** A few working vectors of each length. */
export function vectorBytes({ n, m }: RecoveryParams): number {
  return 64 * (n + m);
}

/** Those, and a factorisation of up to `columns` columns. */
export function factorBytes(params: RecoveryParams, columns: number): number {
  return vectorBytes(params) + leastSquaresBytes(params.m, Math.min(columns, params.n));
}

/** Whether all m × n entries of a random matrix are in memory. */
export function isStoredInFull({ matrix }: RecoveryParams): boolean {
  return hasTraits(matrix, 'dense', 'random-signs');
}

/** Working vectors, and the fit that `chooseFit` gives for up to `columns` columns. */
export function fitBytes(params: RecoveryParams, columns: number): number {
  const factorised = Math.min(
    factorBytes(params, columns),
    hasTraits(params.matrix, 'column-regular')
      ? vectorBytes(params) + sparseFitBytes(columns)
      : Infinity,
  );
  if (!isIncoherent(params) || isStoredInFull(params)) return factorised;
  return Math.min(
    factorised,
    vectorBytes(params) + MAX_FACTOR_BYTES + 128 * Math.min(columns, params.m),
  );
}

/** Those, and the columns of each bucket. */
export function graphBytes(params: RecoveryParams): number {
  return vectorBytes(params) + 4 * Number(params.d) * params.n;
}
