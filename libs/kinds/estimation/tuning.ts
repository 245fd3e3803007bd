/** The default weights and thresholds, from what a solver is told. */
import { entryVariance, type Prior } from '#algorithms/estimation/bayes/priors';
import { priorFromEnergy } from '#algorithms/estimation/bayes/vamp';
import { largestCorrelation } from '#algorithms/estimation/convex/gap';
import { meanSquaredNorm, type System } from '#algorithms/estimation/system';
import { minimax } from '#algorithms/estimation/theory/group-threshold';
import { bestLassoWeight } from '#algorithms/estimation/theory/state-evolution';
import { log, log10, pow } from '#algorithms/kernels/portable-math';
import { Memo } from '#algorithms/stats/memo';

/** Without noise a lasso stands in for basis pursuit, with this share of the weight that gives 0. */
const VANISHING = 1e-6;
/** Past the ℓ1 transition the best weight on a Gaussian matrix falls to 0, which is safe on no other. */
const LEAST_WEIGHT = 0.4;

/** Every trial of a point asks for the same one. */
const knownWeights = new Memo<number>();

const shareOf = (k: number, groups: number): number => Math.max(1, k) / groups;

/** The threshold with the least worst-case error, over the root mean square norm of a group of noise. */
export function minimaxTau(k: number, groups: number, groupSize: number): number {
  return minimax(shareOf(k, groups), groupSize).threshold / Math.sqrt(groupSize);
}

/**
 * The lasso weight that state evolution finds best for a Gaussian matrix and Gaussian non-zeros, at
 * this SNR to the nearest dB. `deviation` is that of each real entry of the noise. Without a prior, the
 * power of X is estimated from Y.
 */
export function tunedWeight(
  system: System,
  { k, deviation, prior }: { k: number; deviation: number; prior?: Prior },
): number {
  const { A, y, groups, groupSize } = system;
  if (deviation === 0) return VANISHING * largestCorrelation(system, y);
  const [rate, delta, noise] = [shareOf(k, groups), A.rows / A.cols, deviation * deviation];
  const columnPower = meanSquaredNorm(A);
  const power = entryVariance(prior ?? priorFromEnergy(system, rate, noise)) * columnPower;
  const decibels = Math.round(10 * log10(power / (delta * noise)));
  const weight = knownWeights.get(`${rate} ${delta} ${groupSize} ${decibels}`, () => {
    const variance = (pow(10, decibels / 10) * delta) / rate;
    const best = bestLassoWeight({ delta, groupSize, noise: 1, prior: { rate, variance } });
    const least = LEAST_WEIGHT * Math.max(1, minimax(rate, groupSize).threshold);
    return best > least ? best : least;
  });
  return weight * deviation * Math.sqrt(columnPower);
}

/** A weight that few groups of pure noise reach. It suits a method that removes the lasso's bias. */
export function selectingWeight(
  { A, groups, groupSize }: System,
  k: number,
  deviation: number,
): number {
  const excess = Math.sqrt(2 * log(1 / shareOf(k, groups)));
  return deviation * (Math.sqrt(groupSize - 1) + excess) * Math.sqrt(meanSquaredNorm(A));
}
