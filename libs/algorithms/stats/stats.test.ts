import fc from 'fast-check';
import {
  binomialCdf,
  binomialPmf,
  chiSquareCdf,
  chiSquareSurvival,
  normalCdf,
  normalQuantile,
} from './distributions.js';
import { donohoTannerRho, l1SuccessProbability } from './donoho-tanner.js';
import { isotonicRates } from './isotonic.js';
import { fitLogistic } from './logistic-regression.js';
import { wilsonInterval } from './wilson.js';
import { zeroSumSuccessProbability } from './zero-sum-transition.js';

describe('distributions, against SciPy', () => {
  test.each([
    ['normalCdf(-8)', normalCdf(-8), 6.220960574272e-16],
    ['normalCdf(1.3)', normalCdf(1.3), 0.9031995154144],
    ['normalQuantile(0.001)', normalQuantile(0.001), -3.090232306168],
    ['chiSquareCdf(0.5, 1)', chiSquareCdf(0.5, 1), 0.520499877813],
    ['chiSquareCdf(3000, 3000)', chiSquareCdf(3000, 3000), 0.5034335611603],
    ['chiSquareCdf(20, 100)', chiSquareCdf(20, 100), 1.85472688387e-19],
    ['chiSquareSurvival(300, 50)', chiSquareSurvival(300, 50), 2.314136416514e-37],
    ['binomialPmf(7, 30, 0.2)', binomialPmf(7, 30, 0.2), 0.1538206989732],
    ['binomialCdf(10, 1000, 0.1)', binomialCdf(10, 1000, 0.1), 1.450898832178e-32],
    ['binomialCdf(5100, 10000, 0.5)', binomialCdf(5100, 10000, 0.5), 0.977787100477],
  ])('%s', (_, ours, theirs) => {
    expect(ours / theirs).toBeCloseTo(1, 9);
  });
});

test.each([
  [0, 10, 0, 0.2775327999],
  [3, 10, 0.1077912674, 0.6032218525],
  [953, 1000, 0.9380600619, 0.9644728949],
  [20, 20, 0.8388748419, 1],
])("Wilson's interval for %d of %d is SciPy's", (successes, trials, low, high) => {
  expect(wilsonInterval(successes, trials)).toEqual({
    low: expect.closeTo(low, 9),
    high: expect.closeTo(high, 9),
  });
});

test('logistic regression finds the maximum that SciPy does', () => {
  const samples = [1, 4, 9, 17, 19].map((hits) => ({ hits, trials: 20 }));
  const features = samples.map((_, x) => [1, x]);
  expect(fitLogistic({ samples, features, offset: 0, precisions: [1e-9, 1e-9] })).toEqual({
    coefficients: [expect.closeTo(-3.013869, 4), expect.closeTo(1.506935, 4)],
    deviance: expect.closeTo(0.394074, 4),
  });
});

test('isotonic rates equal the max-min of pooled rates', () => {
  const sample = fc
    .tuple(fc.nat(9), fc.nat(9))
    .map(([hits, misses]) => ({ hits, trials: hits + misses + 1 }));
  const property = fc.property(fc.array(sample, { maxLength: 8 }), (samples) => {
    const pooled = (from, to) => {
      const run = samples.slice(from, to + 1);
      return run.reduce((sum, s) => sum + s.hits, 0) / run.reduce((sum, s) => sum + s.trials, 0);
    };
    const indices = [...samples.keys()];
    const expected = indices.map((i) =>
      Math.max(
        ...indices
          .slice(0, i + 1)
          .map((from) => Math.min(...indices.slice(i).map((to) => pooled(from, to)))),
      ),
    );
    expect(isotonicRates(samples)).toEqual(expected);
  });
  fc.assert(property, { seed: 1 });
});

// These agree with Tanner's published table to four places.
test.each([
  [0.05, 0.15436, 0.18885],
  [0.2, 0.2433, 0.32586],
  [0.5, 0.38569, 0.55823],
  [0.8, 0.57331, 0.81032],
  [0.95, 0.7601, 0.95067],
])('the Donoho-Tanner threshold at δ = %d', (delta, signed, nonnegative) => {
  expect(donohoTannerRho(delta, 'signed')).toBeCloseTo(signed, 4);
  expect(donohoTannerRho(delta, 'nonnegative')).toBeCloseTo(nonnegative, 4);
});

// Successes in 1,000 linear programs solved by HiGHS, at n = 100 and m = 50.
test.each([
  [15, 953],
  [19, 616],
  [23, 171],
])('the finite-size law for ℓ1 fits the measured rate at k = %d', (k, successes) => {
  const { low, high } = wilsonInterval(successes, 1000, 3);
  const predicted = l1SuccessProbability(100, 50, k, 'signed');
  expect(predicted).toBeGreaterThan(low);
  expect(predicted).toBeLessThan(high);
});

// Successes in 1,000 linear programs solved by HiGHS, on Gaussian rows less their means, with x ≥ 0.
test.each([
  [40, 20, 6, 758],
  [40, 20, 8, 288],
  [64, 24, 6, 825],
  [64, 50, 22, 354],
  [64, 50, 25, 28],
  [100, 50, 15, 806],
  [100, 50, 18, 345],
  [100, 50, 21, 56],
  [100, 90, 42, 261],
])('the law for rows that sum to zero fits at n = %d, m = %d, k = %d', (n, m, k, successes) => {
  const { low, high } = wilsonInterval(successes, 1000, 3);
  expect(zeroSumSuccessProbability(n, m, k)).toBeGreaterThan(low);
  expect(zeroSumSuccessProbability(n, m, k)).toBeLessThan(high);
});

// From the same runs. With m near n and k near n/2, the law is too low by more than chance.
test.each([
  [40, 34, 15, 579],
  [100, 97, 48, 292],
])('it is within 0.07 at n = %d, m = %d, k = %d', (n, m, k, successes) => {
  expect(Math.abs(zeroSumSuccessProbability(n, m, k) - successes / 1000)).toBeLessThan(0.07);
});

test('rows that sum to zero cost nothing at a tiny k/n, and everything from k = n/2', () => {
  const signed = l1SuccessProbability(2 ** 20, 170, 10, 'signed');
  expect(Math.abs(signed - 0.5)).toBeLessThan(0.4);
  expect(zeroSumSuccessProbability(2 ** 20, 170, 10)).toBeCloseTo(signed, 1);
  expect(zeroSumSuccessProbability(100, 99, 50)).toBe(0);
});
