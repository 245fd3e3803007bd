/**
 * The lasso by cyclic coordinate descent on a working set of groups (Friedman, Hastie and Tibshirani,
 * 2010), with Anderson's extrapolation (Bertrand and Massias, 2021). The weight falls to λ in stages,
 * which keeps the set small. A pass costs O(m) for each entry in the set.
 */
import { allocate, part, withScratch } from '../../kernels/heap.js';
import { kernels } from '../../kernels/kernels.js';
import { DenseMatrix } from '../../linalg/dense-matrix.js';
import { addScaled, dot, maxAbs, norm1, scale } from '../../linalg/vector.js';
import { Cholesky } from '../../linalg/factor/cholesky.js';
import { columnProducts } from '../../linalg/factor/gram.js';
import { copyOf, groupNorms, type System } from '../system.js';
import { certified, type Certified, relativeGap } from './gap.js';

/** Each stage's weight, beside the largest correlation left by the one before. */
const LOWERING = 0.4;
/** A group whose correlation reaches this share of the weight joins the working set. */
const NEAR = 0.85;
/** The passes from which each extrapolation is made. */
const MEMORY = 5;

/** A bound on ‖A_g‖₂² for each group, by Gershgorin's theorem. It is exact for a complex column. */
function curvaturesOf({ entries, rows, cols }: DenseMatrix, width: number): Float64Array {
  const curvatures = allocate(cols / width);
  for (let j = 0; j < cols; j++) {
    const group = Math.floor(j / width);
    let sum = 0;
    for (let i = group * width; i < (group + 1) * width; i++) {
      sum += Math.abs(dot(part(entries, i, rows), part(entries, j, rows)));
    }
    curvatures[group] = Math.max(curvatures[group], sum);
  }
  return curvatures;
}

/** The affine combination of the states whose steps in x, its first entries, cancel best. */
function extrapolate(states: readonly Float64Array[], length: number): Float64Array {
  const steps = allocate(MEMORY * length);
  for (let i = 0; i < MEMORY; i++) {
    const step = scale(part(steps, i, length), 1, states[i + 1].subarray(0, length));
    addScaled(step, -1, states[i].subarray(0, length));
  }
  const gram = columnProducts(new DenseMatrix(length, MEMORY, steps));
  const weights = new Cholesky(gram, MEMORY, 1e-12 * gram[0]).solve(allocate(MEMORY).fill(1));
  const total = weights.reduce((sum, weight) => sum + weight);
  const combined = allocate(states[0].length);
  weights.forEach((weight, i) => addScaled(combined, weight / total, states[i + 1]));
  return combined;
}

/** Improves x on these groups until no step exceeds `slack`·λ, and returns the passes made. */
function descend(
  system: System,
  groups: readonly number[],
  lambda: number,
  slack: number,
  limit: number,
  estimate: Float64Array,
  residual: Float64Array,
): number {
  const { A, width, vectors, groupSize } = system;
  const columns = system.columns(groups);
  const [curvatures, work] = [curvaturesOf(columns, width), allocate(groupSize)];
  // A state is x followed by its residual, so that one combination gives both.
  const length = groups.length * groupSize;
  const state = allocate(length + residual.length);
  const [x, r] = [state.subarray(0, length), state.subarray(length)];
  x.set(system.gather(estimate, groups));
  r.set(residual);
  const objective = (of: Float64Array): number =>
    lambda * norm1(groupNorms(of.subarray(0, length), groupSize)) +
    dot(of.subarray(length), of.subarray(length)) / 2;
  const pass = (): number =>
    kernels.groupDescentPass(
      columns.entries,
      A.rows,
      groups.length,
      width,
      vectors,
      curvatures,
      lambda,
      x,
      r,
      work,
    );

  const states = Array.from({ length: MEMORY + 1 }, () => copyOf(state));
  let passes = 1;
  for (; pass() > slack * lambda && passes < limit; passes++) {
    states[((passes - 1) % MEMORY) + 1].set(state);
    if (passes % MEMORY > 0) continue;
    withScratch(() => {
      const guess = extrapolate(states, length);
      if (objective(guess) < objective(state)) state.set(guess);
    });
    states[0].set(state);
  }
  system.scatter(x, groups, estimate);
  return passes;
}

/** Improves x in place, until the gap is at most `accuracy` or the passes run out. */
export function coordinateDescent(
  system: System,
  lambda: number,
  accuracy: number,
  maxPasses: number,
  x: Float64Array,
): Certified {
  const { stacked, groupSize } = system;
  let [passes, gap, weight] = [0, Infinity, Infinity];
  while (gap > accuracy && passes < maxPasses) {
    withScratch(() => {
      const r = system.residual(x);
      const correlations = groupNorms(stacked.multiplyTransposed(r), groupSize);
      const sizes = groupNorms(x, groupSize);
      weight = Math.max(lambda, Math.min(weight, LOWERING * maxAbs(correlations)));
      const groups = system
        .allGroups()
        .filter((g) => sizes[g] > 0 || correlations[g] > NEAR * weight);
      // A working set that may still be wrong is not worth solving exactly.
      const slack = gap === Infinity ? 0.03 : Math.max(0.2 * accuracy, Math.min(1e-3, 1e-3 * gap));
      passes += descend(system, groups, weight, slack, maxPasses - passes, x, r);
      if (weight === lambda) gap = relativeGap(system, lambda, x);
    });
  }
  return certified(x, passes, gap, accuracy);
}
