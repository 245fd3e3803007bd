/**
 * The lasso, or at λ = 0 basis pursuit, by the semismooth Newton augmented Lagrangian method (Li, Sun
 * and Toh, 2018) with a proximal term. The multiplier of the dual's constraints is x. Each round
 * minimises, over u,
 *
 *   −yᵀu + (λ/2)‖u‖² + ‖η(x + σAᵀu; σ)‖²/(2σ) + (ρ/2)‖u − u₀‖²,
 *
 * sets x ← η(x + σAᵀu; σ), and raises σ. It takes some tens of steps whatever the conditioning of A,
 * and each costs O(m²·(m + the size of the support)).
 */
import { allocate, part, withScratch } from '../../kernels/heap.js';
import { DenseMatrix } from '../../linalg/dense-matrix.js';
import { addScaled, dot, norm2, scale } from '../../linalg/vector.js';
import { bisect } from '../../stats/bisect.js';
import { Cholesky } from '../../linalg/factor/cholesky.js';
import { columnProducts, rowProducts } from '../../linalg/factor/gram.js';
import { distance } from '../settling.js';
import { copyOf, groupNorms, meanSquaredNorm, type System } from '../system.js';
import { certified, type Certified, relativeGap } from './gap.js';

/** σ starts at this multiple of a typical entry of x, and grows by this factor up to a limit. */
const [FIRST_SIGMA, GROWTH, LAST_SIGMA] = [1, 4, 1e6];
/** ρ over σ, for unit columns. It falls from the first to the last, which bounds the conditioning. */
const [FIRST_PROXIMITY, LAST_PROXIMITY] = [1e-2, 1e-12];
const STEPS_PER_ROUND = 30;

function shrink(v: Float64Array, size: number, threshold: number): Float64Array {
  const norms = groupNorms(v, size);
  const out = allocate(v.length);
  for (let g = 0; g < norms.length; g++) {
    if (norms[g] <= threshold) continue;
    for (let i = g * size; i < (g + 1) * size; i++) out[i] = (1 - threshold / norms[g]) * v[i];
  }
  return out;
}

/**
 * Solves (shift·I + σAJAᵀ)d = b in place, where J is the derivative of η at v. On a group that
 * passes the threshold J is (1 − t)I + t·vvᵀ/‖v‖², with t = σ/‖v‖. The first part is the same m × m
 * matrix for every vector. The second has rank one for each group, and Woodbury's identity adds it.
 */
function solveNewton(
  system: System,
  v: Float64Array,
  sigma: number,
  shift: number,
  b: Float64Array,
): void {
  const { A, y, width, vectors, groupSize } = system;
  const norms = groupNorms(v, groupSize);
  const active = system.allGroups().filter((g) => norms[g] > sigma);
  const factors = active.map((g) => Math.sqrt(sigma * (groupSize > 1 ? 1 - sigma / norms[g] : 1)));
  const columns = system.columns(active, factors);
  const shared = new Cholesky(rowProducts(columns), A.rows, shift);
  shared.whiten(b);
  if (groupSize > 1 && active.length > 0) {
    const radial = new DenseMatrix(y.length, active.length, allocate(y.length * active.length));
    active.forEach((g, at) => {
      const factor = sigma / (factors[at] * norms[g] * Math.sqrt(norms[g]));
      for (let i = 0; i < groupSize; i++) {
        const column = part(columns.entries, at * width + Math.floor(i / vectors), A.rows);
        const target = part(radial.entries, at * vectors + (i % vectors), A.rows);
        addScaled(target, factor * v[g * groupSize + i], column);
      }
    });
    shared.whiten(radial.entries);
    const inner = new Cholesky(columnProducts(radial), active.length, 1);
    addScaled(b, -1, radial.multiply(inner.solve(radial.multiplyTransposed(b))));
  }
  shared.unwhiten(b);
}

/** One round's function of u. */
class Subproblem {
  private readonly centre: Float64Array;

  constructor(
    private readonly system: System,
    private readonly lambda: number,
    private readonly sigma: number,
    private readonly rho: number,
    private readonly x: Float64Array,
    private readonly u: Float64Array,
  ) {
    this.centre = copyOf(u);
  }

  /** x + σAᵀu */
  argument(): Float64Array {
    return addScaled(scale(this.system.stacked.multiplyTransposed(this.u), this.sigma), 1, this.x);
  }

  /** Takes one Newton step in u and returns true, unless u is already good enough. */
  improve(gain: number): boolean {
    const { system, lambda, sigma, rho, x, u, centre } = this;
    const v = this.argument();
    const next = shrink(v, system.groupSize, sigma);
    const pull = addScaled(addScaled(copyOf(system.y), -lambda - rho, u), rho, centre);
    const descent = addScaled(addScaled(system.residual(next), -1, system.y), 1, pull);
    // Rockafellar's rule: the error may be a share of the distance that this round has moved.
    const moved = gain * distance(next, x) * Math.sqrt((lambda + rho) / (sigma * gain * gain));
    const allowed = 0.2 * (moved + rho * distance(u, centre));
    if (norm2(descent) <= Math.max(allowed, 1e-15 * gain * norm2(v))) return false;

    solveNewton(system, v, sigma, lambda + rho, descent);
    const along = system.stacked.multiplyTransposed(descent);
    const [start, curvature] = [dot(pull, descent), (lambda + rho) * dot(descent, descent)];
    const isFalling = (t: number): boolean =>
      withScratch(() => {
        const there = shrink(addScaled(copyOf(v), t * sigma, along), system.groupSize, sigma);
        return dot(there, along) + t * curvature < start;
      });
    let far = 1;
    while (far > 1e-15 && !isFalling(far / 2)) far /= 2;
    addScaled(u, far === 1 && isFalling(0.99) ? 1 : bisect(far / 2, far, isFalling, 8), descent);
    return true;
  }
}

/** Improves x in place, until the gap is at most `accuracy` or the steps run out. */
export function newton(
  system: System,
  lambda: number,
  accuracy: number,
  maxSteps: number,
  x: Float64Array,
): Certified {
  const { A, y, groupSize } = system;
  const gain = Math.sqrt(meanSquaredNorm(A));
  const unit = (norm2(y) * Math.sqrt(groupSize / y.length)) / (gain * gain);
  const u = allocate(y.length);
  let [steps, gap] = [0, Infinity];
  for (
    let growth = FIRST_SIGMA;
    gap > accuracy && steps < maxSteps;
    growth = Math.min(LAST_SIGMA, GROWTH * growth)
  ) {
    withScratch(() => {
      const sigma = growth * unit * gain;
      const rho =
        sigma * gain * gain * Math.max(LAST_PROXIMITY, FIRST_PROXIMITY / (growth * growth));
      const round = new Subproblem(system, lambda, sigma, rho, x, u);
      const last = Math.min(maxSteps, steps + STEPS_PER_ROUND);
      while (++steps < last && withScratch(() => round.improve(gain)));
      x.set(shrink(round.argument(), groupSize, sigma));
      gap = relativeGap(system, lambda, x, u);
    });
  }
  return certified(x, steps, gap, accuracy);
}
