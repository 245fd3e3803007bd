/** What theory gives, at the points where it describes the trial. */
import { geometricSingularValues } from '#algorithms/estimation/ensembles';
import { groupSuccessProbability } from '#algorithms/estimation/theory/group-threshold';
import {
  ampEvolution,
  type Evolution,
  independentSpectrum,
  type Model,
  type Spectrum,
  spectrumOf,
  vampEvolution,
} from '#algorithms/estimation/theory/state-evolution';
import { binomialPmf } from '#algorithms/stats/distributions';
import type { Metrics } from '#engine/model/metric';
import { isUniversal, nonnegativeOnCosines } from '../recovery/theory.js';
import { noiseVariance } from './draw.js';
import { minimaxTau } from './tuning.js';
import { type EstimationParams, groupSizeOf, partsOf } from './types.js';

const INDEPENDENT = ['gaussian', 'rademacher'];
const ORTHOGONAL = ['fourier', 'hadamard'];
const GAUSSIAN_SIGNALS = ['gaussian', 'bernoulli-gaussian'];
/** A looser tolerance also passes near misses, which the transition does not count. */
const LOOSEST_TOLERANCE = 1e-2;
/** State evolution is a limit. Below these sizes the mean NMSE is visibly above it. */
const [LEAST_ROWS, LEAST_NONZEROS] = [50, 10];
/** Beyond this the solvers stop at their own precision, before they reach the noise. */
const MOST_SNR_DB = 120;
/** The oracle's law leaves out the counts at which its mean is infinite, if they are this rare. */
const RARE = 1e-6;

/** The transition of ℓ1. It is proved for real Gaussian matrices and one vector, and observed for the rest. */
export function predict(params: EstimationParams): number | undefined {
  const { algorithm, matrix, signal, snr_db, tolerance, n, m, k, block, vectors } = params;
  if (algorithm !== 'l1' || snr_db !== undefined || Number(tolerance) > LOOSEST_TOLERANCE)
    return undefined;
  if (![...INDEPENDENT, ...ORTHOGONAL].includes(matrix) || signal === 'bernoulli-gaussian')
    return undefined;
  if (matrix !== 'gaussian' && !isUniversal(params)) return undefined;
  // Vectors share one matrix, so they act as a block does only when their rows point every way.
  if (vectors > 1 && (signal !== 'gaussian' || k * block < 4 * vectors)) return undefined;
  // Adjacent columns of a transform are not in general position.
  if (block > 1 && !INDEPENDENT.includes(matrix)) return undefined;
  if (matrix === 'fourier' && signal === 'nonnegative') return nonnegativeOnCosines(n, m, k);
  return groupSuccessProbability(n / block, partsOf(params) * m * vectors, k, groupSizeOf(params));
}

/** The mean NMSE of least squares on `count` true blocks, from the mean of an inverse Wishart matrix. */
function oracleOn(count: number, params: EstimationParams): number {
  const { m, block, field, signal } = params;
  const spare = m - count * block - (field === 'real' ? 1 : 0);
  // For Gaussian entries ‖X‖² is a χ², whose inverse has a mean above the inverse of its mean.
  const degrees = count * groupSizeOf(params);
  const spread = signal === 'signs' || signal === 'dynamic-range' ? 1 : degrees / (degrees - 2);
  return spare > 0 && spread > 0 ? (spread * noiseVariance(params) * m) / spare : Infinity;
}

function oracleLaw(params: EstimationParams): number {
  const { n, k, block, signal } = params;
  if (signal !== 'bernoulli-gaussian') return oracleOn(k, params);
  const reach = Math.ceil(10 * Math.sqrt(k) + 10);
  let [mean, covered] = [0, 0];
  for (let count = Math.max(1, k - reach); count <= k + reach; count++) {
    const [chance, error] = [
      binomialPmf(count, n / block, (k * block) / n),
      oracleOn(count, params),
    ];
    if (error < Infinity) [mean, covered] = [mean + chance * error, covered + chance];
  }
  return covered > 1 - RARE ? mean / covered : Infinity;
}

function spectrumAt({ matrix, m, n, condition }: EstimationParams): Spectrum | undefined {
  if (INDEPENDENT.includes(matrix)) return independentSpectrum(m / n);
  if (ORTHOGONAL.includes(matrix)) return (shift) => 1 / (n / m + shift);
  return matrix === 'conditioned'
    ? spectrumOf(geometricSingularValues(m, n, Number(condition)), n)
    : undefined;
}

function evolutionAt(params: EstimationParams): Evolution | undefined {
  const { algorithm, matrix, signal, n, m, k, block, history } = params;
  const [parts, groupSize] = [partsOf(params), groupSizeOf(params)];
  if (Number(params.snr_db) > MOST_SNR_DB) return undefined;
  if (m < LEAST_ROWS || k * groupSize < LEAST_NONZEROS) return undefined;
  const model: Model = {
    delta: m / n,
    groupSize,
    noise: noiseVariance(params) / parts,
    prior: { rate: (k * block) / n, variance: 1 / parts, fixedNorm: signal === 'signs' },
  };
  const isGaussian = GAUSSIAN_SIGNALS.includes(signal);
  if (algorithm === 'amp' && INDEPENDENT.includes(matrix) && (isGaussian || signal === 'signs')) {
    return ampEvolution(model, Number(params.tau ?? minimaxTau(k, n / block, groupSize)), history);
  }
  const spectrum = algorithm === 'vamp' && isGaussian ? spectrumAt(params) : undefined;
  return spectrum && vampEvolution(model, spectrum, history);
}

export function predictMetrics(params: EstimationParams): Metrics {
  const isNoisy = params.snr_db !== undefined;
  if (params.algorithm === 'oracle') {
    const nmse = isNoisy && params.matrix === 'gaussian' ? oracleLaw(params) : Infinity;
    return nmse < Infinity ? { nmse } : {};
  }
  const evolution = isNoisy || params.history > 0 ? evolutionAt(params) : undefined;
  if (!evolution || !Number.isFinite(evolution.final)) return {};
  // Damping changes the way to the fixed point, and not the point itself.
  const hasPath = params.history > 0 && (params.damping ?? 1) === 1;
  return {
    ...(isNoisy && { nmse: evolution.final }),
    ...(hasPath && { nmse_by_iteration: evolution.byIteration }),
  };
}
