import { l1SuccessProbability } from '#algorithms/stats/donoho-tanner';
import { zeroSumSuccessProbability } from '#algorithms/stats/zero-sum-transition';
import { hasTraits } from './matrices/index.js';
import type { RecoveryParams } from './types.js';

/** The law is proved for Gaussian matrices, and observed for these. */
const DENSE = ['gaussian', 'rademacher', 'fourier', 'hadamard'];
/** Exactly k non-zeros, at random places. */
const SPARSE_SIGNALS = ['signs', 'gaussian', 'nonnegative'];
/** Sparser expanders fall visibly short of it. */
const LEAST_DEGREE = 8;
/** A looser tolerance also passes near misses, which the law does not count. */
const LOOSEST_TOLERANCE = 1e-2;

/**
 * Whether the other families follow the Gaussian law here. With fewer non-zeros or columns they are
 * off by up to 0.6 in rate. Hadamard columns are not in general position, which x ≥ 0 shows at any size.
 */
export function isUniversal({
  matrix,
  signal,
  n,
  k,
}: Pick<RecoveryParams, 'matrix' | 'signal' | 'n' | 'k'>): boolean {
  return k >= 6 && n >= 64 && !(matrix === 'hadamard' && signal === 'nonnegative');
}

/** Plain ℓ1 on x ≥ 0. The constant row, drawn with chance m/n, fixes Σx. The other rows sum to zero. */
export function nonnegativeOnCosines(n: number, m: number, k: number): number {
  const hasConstantRow = m / n;
  return (
    hasConstantRow * l1SuccessProbability(n, m, k, 'nonnegative') +
    (1 - hasConstantRow) * zeroSumSuccessProbability(n, m, k)
  );
}

/** The Donoho-Tanner law, at the points where it describes the trial. */
export function predict(params: RecoveryParams): number | undefined {
  const { algorithm, matrix, signal, noise, criterion, tolerance, d, n, m, k } = params;
  const exact =
    criterion === 'rel_error' ? Number(tolerance) <= LOOSEST_TOLERANCE : criterion !== 'support';
  if (!exact || noise !== 0 || !SPARSE_SIGNALS.includes(signal)) return undefined;
  const binary = matrix === 'expander' && Number(d) >= LEAST_DEGREE && 2 * Number(d) <= m;
  if (!binary && !DENSE.includes(matrix)) return undefined;
  if (matrix !== 'gaussian' && !isUniversal(params)) return undefined;

  if (algorithm === 'l1-nonnegative') return l1SuccessProbability(n, m, k, 'nonnegative');
  if (algorithm !== 'l1' && algorithm !== 'bpdn') return undefined;
  if (signal !== 'nonnegative') return l1SuccessProbability(n, m, k, 'signed');
  // Equal column sums fix Σx, so ℓ1 returns a non-negative x whenever one fits y.
  if (binary) return l1SuccessProbability(n, m, k, 'nonnegative');
  return hasTraits(matrix, 'partial-transform')
    ? nonnegativeOnCosines(n, m, k)
    : l1SuccessProbability(n, m, k, 'signed');
}
