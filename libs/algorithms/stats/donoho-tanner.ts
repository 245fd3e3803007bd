/**
 * The Donoho-Tanner (weak) phase transition of ℓ1 minimisation with a Gaussian matrix.
 *
 * Recovery changes from failing to working as m passes the statistical dimension of the ℓ1 norm's
 * descent cone, min over τ of E dist²(g, τ·∂‖x‖₁) for a standard normal g (Amelunxen, Lotz, McCoy
 * and Tropp, "Living on the edge", 2014). The width of the change is the deviation of the cone's
 * intrinsic volumes, which are close to normal (Goldstein, Nourdin and Peccati, 2017).
 */
import { bisect } from './bisect.js';
import { normalCdf, normalPdf } from './distributions.js';
import { Memo } from './memo.js';

/** `nonnegative` is for a solver that is told x ≥ 0, not merely for such a signal. */
export type SignPattern = 'signed' | 'nonnegative';

/** Beyond this the normal tail is zero in doubles. */
const MAX_TAU = 40;

/** E uʲ for j = 0 … 4 over u > 0, where u is how far one off-support entry of g overshoots τ. */
export function overshootMoments(tau: number, pattern: SignPattern): number[] {
  const tail = normalCdf(-tau);
  const moments = [tail, normalPdf(tau) - tau * tail];
  for (let j = 2; j <= 4; j++) moments.push((j - 1) * moments[j - 2] - tau * moments[j - 1]);
  return pattern === 'signed' ? moments.map((moment) => 2 * moment) : moments;
}

/** A large grid asks for the same n and k at many m. */
const knownTaus = new Memo<number>();

function bestTau(n: number, k: number, pattern: SignPattern): number {
  return knownTaus.get(`${n} ${k} ${pattern}`, () =>
    bisect(0, MAX_TAU, (tau) => k * tau < (n - k) * overshootMoments(tau, pattern)[1]),
  );
}

/** The measurements that ℓ1 needs for k non-zeros among n, as n grows. k need not be whole. */
export function statisticalDimension(n: number, k: number, pattern: SignPattern): number {
  if (k === 0) return 0;
  const tau = bestTau(n, k, pattern);
  return k * (1 + tau * tau) + (n - k) * overshootMoments(tau, pattern)[2];
}

/** The threshold curve: the ρ = k/m at which ℓ1 stops working, for δ = m/n in (0, 1]. */
export function donohoTannerRho(delta: number, pattern: SignPattern): number {
  return bisect(0, 1, (rho) => statisticalDimension(1, rho * delta, pattern) < delta);
}

/** The τ that is best on the threshold curve at this δ = m/n, which also works everywhere below it. */
export function transitionTau(delta: number, pattern: SignPattern): number {
  return bisect(0, MAX_TAU, (tau) => {
    const [, u1, u2] = overshootMoments(tau, pattern);
    // τ is the best for this share of non-zeros.
    const share = u1 / (tau + u1);
    return share * (1 + tau * tau) + (1 - share) * u2 > delta;
  });
}

/** The chance that ℓ1 recovers a k-sparse vector at a finite size: a normal approximation. */
export function l1SuccessProbability(
  n: number,
  m: number,
  k: number,
  pattern: SignPattern,
): number {
  if (k === 0 || m >= n) return 1;
  if (k > m) return 0;
  const tau = bestTau(n, k, pattern);
  const [u0, u1, u2, , u4] = overshootMoments(tau, pattern);
  const zeros = n - k;
  const limit = statisticalDimension(n, k, pattern);
  // Each g has a best τ of its own, which saves a fraction of a measurement.
  const saving = (k + zeros * (u2 - u1 * u1)) / (k + zeros * u0);
  const distanceVariance = k * (2 + 4 * tau * tau) + zeros * (u4 - u2 * u2);
  // dist² is a χ² whose degrees are distributed as the intrinsic volumes.
  const variance = distanceVariance - 2 * limit;
  return normalCdf((m - (limit - saving)) / Math.sqrt(variance));
}
