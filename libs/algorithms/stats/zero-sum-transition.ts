/**
 * The phase transition of ℓ1 for a signal x ≥ 0 where every row of A sums to zero, as a transform's
 * rows do apart from the constant one. It lies below Donoho and Tanner's, and ends at k = n/2, since
 * x less any constant fits y too.
 *
 * The certificate Aᵀu must then sum to zero as well. With a multiplier μ for that, the statistical
 * dimension is min over τ of max over μ of E dist²(g + μ, τ·∂‖x‖₁) − nμ².
 */
import { bisect } from './bisect.js';
import { normalCdf } from './distributions.js';
import { overshootMoments } from './donoho-tanner.js';
import { Memo } from './memo.js';

/** Both τ and −μ stay below this for any n that a point can have. */
const REACH = 8;
const HALVINGS = 30;

interface Transition {
  readonly middle: number;
  readonly deviation: number;
}

/** A grid asks for the same n and k at many m. */
const known = new Memo<Transition>();

/** The moments of how far g + μ passes τ, and of how far it passes −τ. */
function overshoots(tau: number, mu: number): number[][] {
  return [tau - mu, tau + mu].map((bound) => overshootMoments(bound, 'nonnegative'));
}

/** The mean of g + μ, clipped to ±τ: a certificate's entry off the support. */
function clippedMean(tau: number, mu: number): number {
  const [above, below] = overshoots(tau, mu);
  return mu - above[1] + below[1];
}

function saddle(zeros: number, k: number): { tau: number; mu: number } {
  const muAt = (tau: number): number =>
    bisect(-REACH, 0, (mu) => k * tau + zeros * clippedMean(tau, mu) < 0, HALVINGS);
  const isBelowBest = (tau: number): boolean => {
    const mu = muAt(tau);
    const [above, below] = overshoots(tau, mu);
    return k * (tau - mu) < zeros * (above[1] + below[1]);
  };
  const tau = bisect(0, REACH, isBelowBest, HALVINGS);
  return { tau, mu: muAt(tau) };
}

function transitionOf(n: number, k: number): Transition {
  const zeros = n - k;
  const { tau, mu } = saddle(zeros, k);
  const [above, below] = overshoots(tau, mu);
  const [, , u2, , u4] = above.map((moment, j) => moment + below[j]);
  const gap = tau - mu;
  // The rows lie in n − 1 dimensions.
  const limit = k * (1 + gap * gap) + zeros * u2 - n * mu * mu - 1;
  const offSupport = u4 - u2 * u2 - 8 * mu * (above[1] - below[1]) + 4 * mu * mu;
  const distanceVariance = k * (2 + 4 * tau * tau) + zeros * offSupport;
  return { middle: limit, deviation: Math.sqrt(distanceVariance - 2 * limit) };
}

/** A normal approximation, as `l1SuccessProbability` is. */
export function zeroSumSuccessProbability(n: number, m: number, k: number): number {
  if (k === 0) return 1;
  if (k > m || 2 * k >= n) return 0;
  const { middle, deviation } = known.get(`${n} ${k}`, () => transitionOf(n, k));
  return normalCdf((m - middle) / deviation);
}
