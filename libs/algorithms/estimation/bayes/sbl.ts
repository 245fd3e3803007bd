/**
 * Sparse Bayesian learning (Tipping, 2001; for several vectors, Wipf and Rao, 2007). The entries of
 * group g have the prior N(0, γ_g), and γ is chosen to maximise the likelihood of y:
 *
 *   1. Find the posterior mean μ, and for each column d = 1 − (its posterior variance)/γ, the share of
 *      its prior that the data determine.
 *   2. γ_g ← ‖μ_g‖² / Σ d over the group's entries, which is MacKay's fixed-point rule. Once no more
 *      columns are left than A has rows, the step is lengthened towards the best γ_g given the others.
 *   3. Drop the groups that have faded and whose best γ is 0 (the test of Tipping and Faul, 2003).
 *
 * Once γ has settled, the same test brings back the dropped groups that are clearly wanted. Without
 * that, a small entry lost early on is made up for by many false ones.
 *
 * With K columns left, an iteration costs O(min(m²K, K³)).
 */
import { allocate, allocateUninitialised, withScratch } from '../../kernels/heap.js';
import { dot, norm2 } from '../../linalg/vector.js';
import { FITTED, type Solution } from '../../recovery/solution.js';
import { Cholesky } from '../../linalg/factor/cholesky.js';
import { columnProducts, rowProducts } from '../../linalg/factor/gram.js';
import { distance, Settling } from '../settling.js';
import {
  copyOf,
  groupNorms,
  meanSquaredNorm,
  type Observer,
  stack,
  type System,
} from '../system.js';

/** The noise is taken to be at least this share of y's power, so that the factorisations hold. */
const LEAST_NOISE = 1e-10;
/** Up to this many columns a row, the K × K form of the posterior is the cheaper. */
export const COLUMN_FORM = 1.7;
/** A group has faded when its d is this share of the mean. */
const FADED = 0.2;
/** The best step is MacKay's over d. All groups move at once, so it is lengthened at most this much. */
const LONGEST = 3;
/** A dropped group is clearly wanted when its energy in y is this many times what γ explains. */
const WANTED = 4;
const RETURNS = 3;
/** A step this small beside the posterior deviation no longer changes the error. */
const SETTLED = 1e-2;

interface Posterior {
  /** μ/√γ, for the entries of the groups that are left. */
  readonly scaledMean: Float64Array;
  /** d, for their columns. */
  readonly determined: Float64Array;
}

/** From the m × m covariance of y. */
function posteriorByRows(
  system: System,
  groups: number[],
  deviations: number[],
  noise: number,
): Posterior {
  const B = system.columns(groups, deviations);
  const covariance = new Cholesky(rowProducts(B), B.rows, noise);
  covariance.whiten(B.entries);
  const scaledMean = stack(B, system.vectors).multiplyTransposed(
    covariance.whiten(copyOf(system.y)),
  );
  return { scaledMean, determined: B.columnNorms().map((norm) => norm * norm) };
}

/** From the K × K precision of x. It keeps AᵀA and Aᵀy for these groups, of which later ones are a part. */
class PosteriorByColumns {
  private readonly gram: Float64Array;
  private readonly correlations: Float64Array;
  private readonly places: Map<number, number>;

  constructor(
    private readonly system: System,
    groups: number[],
  ) {
    const B = system.columns(groups);
    this.gram = columnProducts(B);
    this.correlations = stack(B, system.vectors).multiplyTransposed(system.y);
    this.places = new Map(groups.map((group, at) => [group, at]));
  }

  of(groups: number[], deviations: number[], noise: number): Posterior {
    const { gram, correlations, places } = this;
    const { width, vectors } = this.system;
    const [size, stride] = [groups.length * width, places.size * width];
    const factors = Float64Array.from(
      { length: size },
      (_, j) => deviations[Math.floor(j / width)],
    );
    const sources = new Int32Array(size).map(
      (_, j) => places.get(groups[Math.floor(j / width)])! * width + (j % width),
    );
    const lower = allocateUninitialised(Float64Array, size * size);
    for (let i = 0; i < size; i++) {
      const [from, to, factor] = [sources[i] * stride, i * size, factors[i]];
      for (let j = 0; j <= i; j++) lower[to + j] = factor * factors[j] * gram[from + sources[j]];
    }
    const precision = new Cholesky(lower, size, noise);
    const [scaledMean, vector] = [allocate(size * vectors), allocate(size)];
    for (let v = 0; v < vectors; v++) {
      for (let j = 0; j < size; j++)
        vector[j] = factors[j] * correlations[sources[j] * vectors + v];
      precision.solve(vector).forEach((value, j) => (scaledMean[j * vectors + v] = value));
    }
    return {
      scaledMean,
      determined: precision.inverseDiagonal().map((entry) => 1 - noise * entry),
    };
  }
}

function mean(values: Float64Array, first: number, count: number): number {
  let sum = 0;
  for (let i = first; i < first + count; i++) sum += values[i];
  return sum / count;
}

/** The √γ at which each dropped group that is clearly wanted would be best, by its number. */
function wantedBack(
  system: System,
  groups: number[],
  deviations: number[],
  noise: number,
): Map<number, number> {
  const { A, y, width, vectors, groupSize } = system;
  const kept = new Set(groups);
  const dropped = system.allGroups().filter((group) => !kept.has(group));
  return withScratch(() => {
    const covariance = new Cholesky(rowProducts(system.columns(groups, deviations)), A.rows, noise);
    const B = system.columns(dropped);
    covariance.whiten(B.entries);
    const qualities = groupNorms(
      stack(B, vectors).multiplyTransposed(covariance.whiten(copyOf(y))),
      groupSize,
    );
    const lengths = groupNorms(B.columnNorms(), width);
    const wanted = new Map<number, number>();
    dropped.forEach((group, at) => {
      const [q2, s] = [qualities[at] ** 2 / groupSize, lengths[at] ** 2 / width];
      if (q2 > WANTED * s) wanted.set(group, Math.sqrt(q2 - s) / s);
    });
    return wanted;
  });
}

/** `noise` is the variance of each real entry of the noise. */
export function sbl(
  system: System,
  settings: { noise: number; maxIterations: number },
  observe?: Observer,
): Solution<Float64Array> {
  const { A, y, width, groupSize } = system;
  const power = dot(y, y) / y.length;
  const noise = Math.max(settings.noise, LEAST_NOISE * power);
  const settling = new Settling(settings.maxIterations, Infinity);
  let groups = system.allGroups();
  const start = Math.sqrt((power * A.rows) / (A.cols * meanSquaredNorm(A)));
  let deviations = groups.map(() => start);
  let [x, previous] = [system.zero(), system.zero()];
  let byColumns: PosteriorByColumns | undefined;

  /** Steps 1 to 3. It returns the posterior deviation of x. */
  function iterate(): number {
    const { scaledMean, determined } =
      byColumns?.of(groups, deviations, noise) ??
      posteriorByRows(system, groups, deviations, noise);
    const faded = FADED * mean(determined, 0, determined.length);
    const longest = determined.length <= A.rows ? LONGEST : 1;
    const [kept, next]: number[][] = [[], []];
    const sizes = groupNorms(scaledMean, groupSize);
    let uncertainty = 0;
    [x, previous] = [previous.fill(0), x];
    groups.forEach((group, at) => {
      const [deviation, d] = [deviations[at], mean(determined, at * width, width)];
      const growth = (sizes[at] * sizes[at]) / (groupSize * d);
      if (!(d > 0 && growth > 0) || (d < faded && growth < 1 - d)) return;
      for (let i = 0; i < groupSize; i++)
        x[group * groupSize + i] = deviation * scaledMean[at * groupSize + i];
      uncertainty += groupSize * deviation * deviation * Math.max(0, 1 - d);
      const lengthened = 1 + (growth - 1) * Math.min(longest, 1 / d);
      kept.push(group);
      next.push(deviation * Math.sqrt(Math.max(lengthened, growth / longest)));
    });
    [groups, deviations] = [kept, next];
    return Math.sqrt(uncertainty);
  }

  for (let returns = 0; settling.running;) {
    if (groups.length * width <= COLUMN_FORM * A.rows)
      byColumns ??= new PosteriorByColumns(system, groups);
    const negligible = Math.max(SETTLED * withScratch(iterate), FITTED * norm2(x));
    observe?.(x);
    const step = groups.length > 0 ? distance(x, previous) : 0;
    const isSettled = step <= negligible && returns++ < RETURNS;
    const wanted = isSettled
      ? wantedBack(system, groups, deviations, noise)
      : new Map<number, number>();
    settling.record(wanted.size > 0 ? Infinity : step, negligible);
    if (wanted.size === 0) continue;
    [groups, deviations, byColumns] = [
      [...groups, ...wanted.keys()],
      [...deviations, ...wanted.values()],
      undefined,
    ];
  }
  return settling.solution(x);
}
