import { hash } from 'node:crypto';
import { toDense } from '#algorithms/linalg/sparse-vector';
import { addScaled, norm2 } from '#algorithms/linalg/vector';
import { requirePoint, resolvePoint } from '#engine/model/resolve-point';
import { runTrials } from '../testing/run-trials.js';
import { trialRunner } from '#engine/trial/run-trial';
import { recoveryKind } from './kind.js';

const SIZE = { n: 64, m: 32, k: 4 };

async function dumped(params, read) {
  let value;
  const inspect = (artifacts) => void (value = read(artifacts));
  await trialRunner(requirePoint(recoveryKind, { ...SIZE, ...params }), 1, { inspect })(0);
  return value;
}
const signalOf = (params) => dumped(params, ({ x }) => [...toDense(x.vector)]);
const measurementsOf = (params) => dumped(params, ({ y }) => [...y.values]);

async function meanOf(metric, params, trials = 20) {
  const { results } = await runTrials(recoveryKind, params, trials);
  return results.reduce((sum, { metrics }) => sum + Number(metrics[metric]), 0) / trials;
}

describe('instances', () => {
  test.each([
    ['gaussian', 'signs', 'a8f017b9aa63'],
    ['rademacher', 'gaussian', 'd198536500d0'],
    ['fourier', 'nonnegative', '44f6c2831330'],
    ['hadamard', 'power-law', '4e4644066f16'],
    ['expander', 'signs', '799a9dad0001'],
    ['count-min', 'signs', 'dc7569389409'],
    ['count-sketch', 'signs', '82c458e0676d'],
  ])(
    'seed 1 still draws the same %s matrix, %s signal and noise',
    async (matrix, signal, digest) => {
      const y = await measurementsOf({ matrix, signal, noise: 0.1 });
      expect(hash('sha256', y.map((value) => value.toFixed(9)).join()).slice(0, 12)).toBe(digest);
    },
  );

  test('do not depend on the algorithm, its options or the scoring', async () => {
    const changed = { algorithm: 'iht', step_size: 0.3, criterion: 'l1_l1', max_constant: 9 };
    expect(await measurementsOf(changed)).toEqual(await measurementsOf({ tolerance: 0.1 }));
  });

  test('share their signal across m, matrix and noise only with same_signals', async () => {
    const other = { m: 40, matrix: 'expander', d: 3, noise: 0.1 };
    expect(await signalOf(other)).not.toEqual(await signalOf({}));
    expect(await signalOf({ ...other, same_signals: true })).toEqual(
      await signalOf({ same_signals: true }),
    );
  });

  test('have exactly the noise that was asked for', async () => {
    const ratio = await dumped({ noise: 0.25 }, ({ A, x, y }) => {
      const clean = A.matrix.multiplySparse(x.vector);
      return norm2(addScaled(y.values.slice(), -1, clean)) / norm2(clean);
    });
    expect(ratio).toBeCloseTo(0.25, 13);
  });

  test('of a power law have every magnitude i^−decay once', async () => {
    const magnitudes = (await signalOf({ signal: 'power-law', decay: 2 }))
      .map(Math.abs)
      .sort((a, b) => b - a);
    magnitudes.forEach((magnitude, i) => expect(magnitude).toBeCloseTo(1 / (i + 1) ** 2, 14));
  });
});

describe('scoring', () => {
  test.each([
    [{}, 'rel_error'],
    [{ noise: 0.01 }, 'l2_l2'],
    [{ signal: 'power-law' }, 'l2_l2'],
    [{ noise: 0.01, tolerance: 0.05 }, 'rel_error'],
  ])('the criterion for %j is %s, which ℓ1 can meet', async (given, criterion) => {
    const params = { n: 128, m: 64, k: 5, ...given };
    expect(requirePoint(recoveryKind, params).params.criterion).toBe(criterion);
    expect((await runTrials(recoveryKind, params, 10)).rate).toBe(1);
  });

  test.each(['l1_l1', 'l2_l1', 'l2_l2', 'linf_l1', 'linf_l2'])(
    '%s decides success when chosen',
    async (criterion) => {
      const params = { ...SIZE, noise: 0.1, criterion };
      const max_constant = await meanOf(criterion, params);
      const { results, rate } = await runTrials(recoveryKind, { ...params, max_constant }, 20);
      expect(rate * (1 - rate)).toBeGreaterThan(0);
      for (const { outcome, metrics } of results)
        expect(outcome === 'success').toBe(Number(metrics[criterion]) <= max_constant);
    },
  );

  test.each(recoveryKind.algorithms.map(({ name }) => name))(
    '%s returns 0 for k = 0',
    async (algorithm) => {
      const { accepts, defaults } = recoveryKind.algorithms.find(({ name }) => name === algorithm)!;
      const matrix = defaults?.matrix ?? accepts?.matrix?.[0] ?? 'gaussian';
      const { results } = await runTrials(
        recoveryKind,
        { algorithm, matrix, signal: 'nonnegative', n: 64, m: algorithm === 'l0' ? 8 : 2048, k: 0 },
        1,
      );
      expect(results[0]).toMatchObject({
        outcome: 'success',
        metrics: { rel_error: 0, snr_db: 300 },
      });
    },
  );

  test('a diverging IHT is a failure with finite figures', async () => {
    const params = { algorithm: 'iht', n: 800, m: 400, k: 60 };
    const { results } = await runTrials(recoveryKind, { ...params, step_size: 1 }, 10);
    for (const { outcome, metrics } of results) {
      expect([outcome, metrics.converged]).toEqual(['failure', false]);
      expect(metrics.rel_error).toBeGreaterThan(10);
      expect(metrics.rel_error).toBeLessThan(1e5);
    }
    expect((await runTrials(recoveryKind, params, 10)).rate).toBe(1);
  });

  test.each([
    ['of the wrong length', new Float64Array(3), 'error'],
    [
      'with unsorted indices',
      { length: 64, indices: Uint32Array.of(5, 2), values: Float64Array.of(1, 1) },
      'error',
    ],
    ['of NaNs', new Float64Array(64).fill(NaN), 'failure'],
  ])('an estimate %s', async (_, estimate, outcome) => {
    const point = requirePoint(recoveryKind, SIZE);
    const algorithm = { ...point.algorithm, solve: () => ({ estimate, metrics: {} }) };
    expect((await trialRunner({ ...point, algorithm }, 1)(0)).outcome).toBe(outcome);
  });
});

test.each([
  [{ k: 65 }, 'lower k or raise n'],
  [{ algorithm: 'ssmp' }, 'ssmp needs matrix expander'],
  [{ matrix: 'expander', d: 33 }, 'lower d or raise m'],
  [{ matrix: 'hadamard', n: 100 }, 'power of two'],
  [{ matrix: 'fourier', m: 65 }, 'lower m'],
  [{ algorithm: 'l0', k: 9 }, 'lower n or k'],
  [{ algorithm: 'l1-nonnegative' }, 'assumes x ≥ 0'],
  [{ algorithm: 'count-min', signal: 'power-law' }, 'positive: true'],
])('%j is impossible', (given, reason) => {
  expect(resolvePoint(recoveryKind, { ...SIZE, ...given })).toEqual({
    impossible: expect.stringContaining(reason),
  });
});

test("IHT's error is proportional to the noise, and close to an oracle's", async () => {
  // Least squares on the true support errs by about noise · √(k/m).
  for (const noise of [1e-4, 1e-2]) {
    const error = await meanOf('rel_error', { algorithm: 'iht', n: 400, m: 200, k: 18, noise });
    expect(Math.abs(error / noise - 0.3)).toBeLessThan(0.04);
  }
});

describe('the predicted rate', () => {
  const predict = (params) => recoveryKind.predict!(requirePoint(recoveryKind, params).params);

  test.each([
    { n: 200, m: 60, k: 18 },
    { n: 200, m: 60, k: 24, algorithm: 'l1-nonnegative', signal: 'nonnegative' },
    { n: 200, m: 60, k: 18, signal: 'nonnegative' },
    { n: 200, m: 60, k: 24, signal: 'nonnegative', matrix: 'expander' },
    { n: 200, m: 60, k: 18, matrix: 'rademacher' },
    { n: 200, m: 60, k: 18, matrix: 'fourier' },
    { n: 128, m: 64, k: 24, matrix: 'fourier', signal: 'nonnegative' },
    { n: 256, m: 77, k: 23, matrix: 'hadamard' },
  ])('is right to within two measurements at %j', async (params) => {
    const { rate } = await runTrials(recoveryKind, params, 800);
    expect(rate).toBeGreaterThan(predict({ ...params, m: params.m - 2 })!);
    expect(rate).toBeLessThan(predict({ ...params, m: params.m + 2 })!);
  });

  test.each([
    { algorithm: 'omp' },
    { noise: 0.1 },
    { signal: 'power-law' },
    { tolerance: 0.5 },
    { matrix: 'expander', d: 2 },
    { matrix: 'fourier', k: 2 },
    { matrix: 'hadamard', n: 256, k: 20, signal: 'nonnegative' },
  ])('is withheld at %j', (given) => expect(predict({ ...SIZE, ...given })).toBeUndefined());
});
