import { allocate } from '#algorithms/kernels/heap';
import type { SparseVector } from '#algorithms/linalg/sparse-vector';
import { addScaled, norm2, requireMeasurable, scale } from '#algorithms/linalg/vector';
import { drawNormals } from '#algorithms/random/bulk';
import type { Random } from '#algorithms/random/random';
import { Camera } from '#algorithms/wavelets/camera';
import type { Artifact } from '#engine/model/artifact';
import { RECOVERY_WORDS } from '../usual-words.js';
import { defineKind, type DrawContext, whenDrawn } from '#engine/model/kind';
import { impliedByDatasets } from './implied.js';
import { matrixParameter, needsTrait, RECOVERY_MATRICES } from './matrices/index.js';
import { predict } from './theory.js';
import { METRICS, score, SCORING_PARAMETERS, successRule } from './score.js';
import { basisOf, image, imageArtifact } from './signals/image.js';
import { SIGNALS } from './signals/index.js';
import { ALGORITHMS } from './algorithms/index.js';
import { contract } from './contract.js';
import { adapter } from './plugin.js';
import type {
  MatrixFamily,
  RecoveryAnswer,
  RecoveryInstance,
  RecoveryParams,
  RecoveryProblem,
  SignalFamily,
} from './types.js';

/** Adds noise in a uniform direction with ‖e‖₂ = ratio · ‖y‖₂, and returns ‖e‖₂. */
function addNoise(y: Float64Array, ratio: number, random: Random): number {
  if (ratio === 0) return 0;
  const noiseNorm = ratio * norm2(y);
  const direction = drawNormals(random, y.length);
  addScaled(y, noiseNorm / norm2(direction), direction);
  return noiseNorm;
}

function draw(
  params: RecoveryParams,
  { random, randomKeyedBy, datasets, chosen }: DrawContext,
): RecoveryInstance | Promise<RecoveryInstance> {
  const [forMatrix, forSignal, forNoise] = [random.split(), random.split(), random.split()];
  const signal = chosen<SignalFamily>('signal');
  const signalRandom = params.same_signals
    ? randomKeyedBy(['n', 'k', 'signal', ...Object.keys(signal.options ?? {})])
    : forSignal;
  const basis = signal === image ? basisOf(params, datasets) : undefined;
  return whenDrawn(chosen<MatrixFamily>('matrix').draw(params, forMatrix, datasets), (matrix) => {
    const A =
      basis && params.measure === 'pixels' ? new Camera(matrix, basis, random.split()) : matrix;
    return whenDrawn(signal.draw(params, signalRandom, datasets), (x) => {
      const startedAt = performance.now();
      const y = A.multiplySparse(x);
      const encodeMs = performance.now() - startedAt;
      requireMeasurable('y', y);
      return { A, x, y, noiseNorm: addNoise(y, params.noise, forNoise), encodeMs, basis };
    });
  });
}

function check({ algorithm, measure, n, k }: RecoveryParams): string | undefined {
  if (k > n) return `k is ${k}, but x has only n = ${n} entries: lower k or raise n`;
  const builtIn = ALGORITHMS.find(({ name }) => name === algorithm);
  return measure === 'pixels' && builtIn && needsTrait(builtIn, 'column-regular')
    ? `${algorithm} reads the structure of its matrix, which measure pixels hides: use coefficients`
    : undefined;
}

function vectorArtifact(vector: Float64Array | SparseVector): Artifact {
  return 'indices' in vector ? { type: 'sparse', vector } : { type: 'vector', values: vector };
}

export const recoveryKind = defineKind<
  RecoveryParams,
  RecoveryInstance,
  RecoveryProblem,
  RecoveryAnswer
>({
  name: 'recovery',
  description: 'Compressed sensing: recover a sparse x of length n from m measurements y = Ax + e.',
  success:
    '`rel_error` ≤ `tolerance`. With noise or a compressible signal, `l2_l2` ≤ `max_constant` ' +
    'or `rel_error` ≤ `error_floor`. `criterion` chooses another test.',
  successRule,
  parameters: {
    n: { type: 'integer', description: 'The length of the signal.', min: 1, max: 2 ** 32 },
    m: { type: 'integer', description: 'The number of measurements.', min: 1, max: 2 ** 28 },
    k: { type: 'integer', description: 'The sparsity, which solvers are told.', min: 0 },
    matrix: matrixParameter(RECOVERY_MATRICES),
    signal: {
      type: 'choice',
      description: 'The family from which x is drawn.',
      choices: SIGNALS,
      default: 'signs',
    },
    noise: {
      type: 'number',
      description: '‖e‖₂ / ‖Ax‖₂, for noise e in a uniformly random direction.',
      default: 0,
      min: 0,
      max: 1e6,
    },
    same_signals: {
      type: 'boolean',
      description:
        'Give trial t the same x at every m, matrix and noise level, so that decoders with ' +
        'different matrices meet the same signals. Those points are then not independent.',
      default: false,
    },
    ...SCORING_PARAMETERS,
  },
  formerDefaults: { 1: { error_floor: 0 } },
  metrics: METRICS,
  usualWords: RECOVERY_WORDS,
  headlineMetrics: ['rel_error', 'psnr_db', 'iterations'],
  algorithms: ALGORITHMS,
  adapter,
  contract,
  defaultAlgorithm: 'l1',

  implied: impliedByDatasets,
  check,
  memoryBytes: ({ m, k }) => 32 * m + 64 * k,
  sharesDraws: ({ same_signals }) => same_signals === true,
  draw,
  // The solver gets its own y, so that a dump shows the true one whatever the solver does.
  pose: ({ A, y, noiseNorm }, { k }) => ({ A, y: scale(allocate(y.length), 1, y), k, noiseNorm }),
  score,
  predict,
  dump: ({ A, x, y, basis }, answer) => ({
    A: { type: 'matrix', matrix: A },
    x: vectorArtifact(x),
    y: vectorArtifact(y),
    ...(answer?.estimate && { estimate: vectorArtifact(answer.estimate) }),
    ...(basis && { original: imageArtifact(basis, x) }),
    ...(basis && answer?.estimate && { reconstruction: imageArtifact(basis, answer.estimate) }),
  }),
});

export type { RecoveryInstance };
