/**
 * Soft thresholding of groups of `size` real numbers at its worst, when the non-zero groups are huge
 * (Donoho, Johnstone and Montanari, 2013). For a share ε of non-zero groups and unit noise, the risk
 * of an entry is
 *
 *   M(t) = [ε(size + t²) + (1 − ε)·E(χ − t)₊²] / size,
 *
 * where χ is the norm of `size` standard normals. Its minimum over t is also the m/n that ℓ1 needs.
 */
import { logGamma } from '../../stats/special-functions.js';
import { exp } from '../../kernels/portable-math.js';
import { bisect } from '../../stats/bisect.js';
import { normalCdf } from '../../stats/distributions.js';
import { incompleteGamma } from '../../stats/incomplete-gamma.js';
import { Memo } from '../../stats/memo.js';

/** E χʲ over χ > t. */
export function chiTailMoment(size: number, j: number, t: number): number {
  const whole = exp((j / 2) * Math.LN2 + logGamma((size + j) / 2) - logGamma(size / 2));
  return t > 0 ? whole * incompleteGamma((size + j) / 2, (t * t) / 2).upper : whole;
}

/** E (χ − t)ʲ over χ > t. */
export function overshoot(size: number, j: number, t: number): number {
  let sum = 0;
  for (let i = j, coefficient = 1; i >= 0; coefficient *= (-t * i) / (j - i + 1), i--) {
    sum += coefficient * chiTailMoment(size, i, t);
  }
  return Math.max(0, sum);
}

export interface Minimax {
  readonly threshold: number;
  readonly risk: number;
}

/** Every trial of a point asks for the same one. */
const known = new Memo<Minimax>();

export function minimax(share: number, size: number): Minimax {
  return known.get(`${share} ${size}`, () => {
    const isTooLow = (t: number): boolean => share * t < (1 - share) * overshoot(size, 1, t);
    const t = bisect(0, Math.sqrt(size) + 10, isTooLow, 45);
    const risk = (share * (size + t * t) + (1 - share) * overshoot(size, 2, t)) / size;
    return { threshold: t, risk };
  });
}

/** The largest share of non-zero groups that ℓ1 recovers, for δ = m/n in (0, 1). */
export function densestRecoverable(delta: number, size: number): number {
  return bisect(0, delta, (share) => minimax(share, size).risk < delta, 24);
}

/**
 * The chance that ℓ1 recovers k of `groups` groups from this many real measurements. It is the normal
 * approximation of stats/donoho-tanner.ts, with the norm of a group in place of a magnitude.
 */
export function groupSuccessProbability(
  groups: number,
  measurements: number,
  k: number,
  size: number,
): number {
  if (k === 0 || measurements >= groups * size) return 1;
  if (k * size > measurements) return 0;
  const { threshold: t, risk } = minimax(k / groups, size);
  const [u0, u1, u2, u4] = [0, 1, 2, 4].map((j) => overshoot(size, j, t));
  const [zeros, limit] = [groups - k, risk * groups * size];
  const saving = (k + zeros * (u2 - u1 * u1)) / (k + zeros * u0);
  const variance = k * (2 * size + 4 * t * t) + zeros * (u4 - u2 * u2) - 2 * limit;
  return normalCdf((measurements - (limit - saving)) / Math.sqrt(variance));
}
