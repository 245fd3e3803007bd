/**
 * C = QTQᵀ for a positive semi-definite C, with T tridiagonal, by Householder's reflections.
 *
 * For any shift s this gives (C + sI)⁻¹b in O(size²) time and the trace of that inverse in O(size),
 * as an eigendecomposition would, for a fraction of its cost.
 */
import { allocate } from '../../kernels/heap.js';
import { kernels } from '../../kernels/kernels.js';
import { addScaled, dot, norm2, scale } from '../vector.js';

/** Turns a row into the u for which I − uuᵀ clears all but its last entry, and returns that entry. */
function makeReflection(row: Float64Array): number {
  const last = row.length - 1;
  const length = norm2(row);
  if (length === 0) return 0;
  const image = row[last] > 0 ? -length : length;
  const halfEnergy = length * (length + Math.abs(row[last]));
  row[last] -= image;
  scale(row, 1 / Math.sqrt(halfEnergy));
  return image;
}

export class Tridiagonal {
  /** No eigenvalue is larger. */
  readonly bound: number = 0;
  private readonly diagonal: Float64Array;
  /** Entry i joins rows i − 1 and i. */
  private readonly beside: Float64Array;
  private readonly pivots: Float64Array;

  /** Overwrites C, which is given as its lower triangle, row by row, with the reflections. */
  constructor(
    private readonly lower: Float64Array,
    readonly size: number,
  ) {
    const diagonal = (this.diagonal = allocate(size));
    const beside = (this.beside = allocate(size + 1));
    this.pivots = allocate(size);
    // The reflection C −= vwᵀ + wvᵀ is applied in the same pass over C as prepares the next one.
    let [v, w, p] = [allocate(size), allocate(size), allocate(size)];
    for (let i = size - 1; i >= 0; i--) {
      const row = lower.subarray(i * size, i * size + i + 1);
      addScaled(addScaled(row, -v[i], w.subarray(0, i + 1)), -w[i], v.subarray(0, i + 1));
      diagonal[i] = row[i];
      const u = row.subarray(0, i);
      beside[i] = makeReflection(u);
      kernels.factorReflect(lower, size, i, v, w, u, p);
      const product = p.subarray(0, i);
      addScaled(product, -dot(u, product) / 2, u);
      [v, w, p] = [u, p, w];
      this.bound = Math.max(
        this.bound,
        diagonal[i] + Math.abs(beside[i]) + Math.abs(beside[i + 1]),
      );
    }
  }

  /** b = (C + shift·I)⁻¹b, on the heap. */
  solve(b: Float64Array, shift: number): Float64Array {
    const { lower, size, beside } = this;
    const pivots = this.eliminate(shift);
    kernels.factorApplyReflections(lower, size, true, b);
    for (let i = 1; i < size; i++) b[i] -= (beside[i] / pivots[i - 1]) * b[i - 1];
    b[size - 1] /= pivots[size - 1];
    for (let i = size - 2; i >= 0; i--) b[i] = (b[i] - beside[i + 1] * b[i + 1]) / pivots[i];
    kernels.factorApplyReflections(lower, size, false, b);
    return b;
  }

  /**
   * Σ λ/(λ + shift) and Σ shift/(λ + shift) over the eigenvalues λ. They add up to the size, but
   * either can be too small to be had by subtracting the other.
   */
  shares(shift: number): { passed: number; stopped: number } {
    const { size, diagonal, beside } = this;
    const fromAbove = this.eliminate(shift);
    let [passed, stopped, takenBelow] = [0, 0, 0];
    for (let i = size - 1; i >= 0; i--) {
      const takenAbove = i > 0 ? (beside[i] * beside[i]) / fromAbove[i - 1] : 0;
      // 1/(rest + shift) is entry i of the inverse's diagonal.
      const rest = Math.max(0, diagonal[i] - takenAbove - takenBelow);
      passed += rest / (rest + shift);
      stopped += shift / (rest + shift);
      takenBelow = (beside[i] * beside[i]) / (Math.max(0, diagonal[i] - takenBelow) + shift);
    }
    return { passed, stopped };
  }

  /** The pivots of T + shift·I. None is below the shift, unless by rounding. */
  private eliminate(shift: number): Float64Array {
    const { size, diagonal, beside, pivots } = this;
    for (let i = 0; i < size; i++) {
      const taken = i > 0 ? (beside[i] * beside[i]) / pivots[i - 1] : 0;
      pivots[i] = Math.max(0, diagonal[i] - taken) + shift;
    }
    return pivots;
  }
}
