import { requirePoint } from '#engine/model/resolve-point';
import { runTrials } from '../testing/run-trials.js';
import { estimationKind as kind } from './kind.js';

const meanOf = (results, read) =>
  results.reduce((sum, { metrics }) => sum + read(metrics), 0) / results.length;
const decibels = (power) => 10 * Math.log10(power);
const theoryAt = (params) => kind.predictMetrics(requirePoint(kind, params).params);

test.each([
  { algorithm: 'amp' },
  { algorithm: 'amp', field: 'complex', signal: 'signs' },
  { algorithm: 'vamp', damping: 1, block: 2, k: 50 },
  { algorithm: 'vamp', damping: 1, matrix: 'conditioned', condition: 30 },
  { algorithm: 'vamp', damping: 1, matrix: 'fourier' },
])('state evolution gives the first errors and the last: %j', async (given) => {
  const params = { n: 1000, m: 500, k: 100, snr_db: 15, history: 2, ...given };
  const { results } = await runTrials(kind, params, 20);
  const theory = theoryAt(params);
  for (const read of [({ nmse }) => nmse, ({ nmse_by_iteration }) => nmse_by_iteration[0]]) {
    expect(Math.abs(decibels(meanOf(results, read) / read(theory)))).toBeLessThan(0.8);
  }
});

test.each([
  { field: 'complex', k: 11 },
  { block: 4, n: 96, m: 48, k: 6 },
  { vectors: 2, k: 11 },
  { matrix: 'fourier', signal: 'nonnegative', n: 256, m: 128, k: 56 },
])('ℓ1 succeeds as often as its transition says: %j', async (given) => {
  const params = { algorithm: 'l1', n: 48, m: 24, ...given };
  const expected = kind.predict(requirePoint(kind, params).params);
  expect(Math.abs(expected - 0.5)).toBeLessThan(0.2);
  expect(Math.abs((await runTrials(kind, params, 120)).rate - expected)).toBeLessThan(0.14);
});
