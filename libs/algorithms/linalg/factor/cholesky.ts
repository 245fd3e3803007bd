import { allocate, part, withScratch } from '../../kernels/heap.js';
import { kernels } from '../../kernels/kernels.js';
import { dot } from '../vector.js';

const BATCH = 48;
const LEAST_PIVOT_RATIO = 1e-10;

/** C + shift·I = LLᵀ, for a positive semi-definite C. Its methods work in place, on the heap. */
export class Cholesky {
  /** Overwrites C, which is given as its lower triangle, row by row. */
  constructor(
    private readonly lower: Float64Array,
    readonly size: number,
    shift: number,
  ) {
    for (let i = 0; i < size; i++) lower[i * size + i] += shift;
    kernels.factorCholesky(lower, size, shift);
  }

  /** The least pivot as a share of the greatest. It is tiny where C is singular. */
  pivotRatio(): number {
    const { lower, size } = this;
    let [least, greatest] = [Infinity, 0];
    for (let i = 0; i < size; i++) {
      const pivot = lower[i * size + i] * lower[i * size + i];
      [least, greatest] = [Math.min(least, pivot), Math.max(greatest, pivot)];
    }
    return least / greatest;
  }

  /** b = L⁻¹b, for any number of vectors end to end. */
  whiten(b: Float64Array): Float64Array {
    const { lower, size } = this;
    kernels.factorSolveLower(lower, size, size, b, size, b.length / size);
    return b;
  }

  /** b = L⁻ᵀb, likewise. */
  unwhiten(b: Float64Array): Float64Array {
    const { lower, size } = this;
    for (let v = 0; v < b.length / size; v++)
      kernels.factorSolveUpper(lower, size, size, part(b, v, size));
    return b;
  }

  /** b = (LLᵀ)⁻¹b, likewise. */
  solve(b: Float64Array): Float64Array {
    return this.unwhiten(this.whiten(b));
  }

  /** The diagonal of (LLᵀ)⁻¹: the squared lengths of the columns of L⁻¹. */
  inverseDiagonal(): Float64Array {
    const { lower, size } = this;
    const diagonal = allocate(size);
    for (let first = 0; first < size; first += BATCH) {
      withScratch(() => {
        // These columns are zero above row `first`, so only the triangle from there on matters.
        const [length, count] = [size - first, Math.min(BATCH, size - first)];
        const columns = allocate(length * count);
        for (let j = 0; j < count; j++) columns[j * length + j] = 1;
        const corner = lower.subarray(first * size + first);
        kernels.factorSolveLower(corner, size, length, columns, length, count);
        for (let j = 0; j < count; j++) {
          const column = part(columns, j, length);
          diagonal[first + j] = dot(column, column);
        }
      });
    }
    return diagonal;
  }
}

/** Undefined if C is so near to singular that corrections could not mend a solution. */
export function wellPosedCholesky(lower: Float64Array, size: number): Cholesky | undefined {
  const factor = new Cholesky(lower, size, 0);
  return factor.pivotRatio() > LEAST_PIVOT_RATIO ? factor : undefined;
}
