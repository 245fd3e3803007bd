/**
 * Ridge regression, min ‖y − Ax‖² + shift·‖x‖². With shift = σ²/(the variance of an entry of x) it is
 * the linear estimate of least mean squared error, and with shift = 0 the least-squares fit of least
 * norm.
 */
import { allocate, part, withScratch } from '../kernels/heap.js';
import { addScaled, dot, scale } from '../linalg/vector.js';
import type { Solution } from '../recovery/solution.js';
import { columnProducts, rowProducts } from '../linalg/factor/gram.js';
import { Tridiagonal } from '../linalg/factor/tridiagonal.js';
import { copyOf, type System } from './system.js';

/** A smaller shift, beside the largest eigenvalue, would be lost in the Gram matrix's rounding. */
const LEAST_SHIFT = 1e-14;
const REFINEMENTS = 8;

/** Solves for any shift, after one O(mn·min(m, n)) factorisation of the smaller Gram matrix. */
export class FactoredRidge {
  readonly leastShift: number;
  private readonly isWide: boolean;
  private readonly gram: Tridiagonal;

  constructor(private readonly system: System) {
    const A = system.dense();
    this.isWide = A.rows <= A.cols;
    this.gram = this.isWide
      ? new Tridiagonal(rowProducts(A), A.rows)
      : new Tridiagonal(columnProducts(A), A.cols);
    this.leastShift = LEAST_SHIFT * this.gram.bound;
  }

  /** out = (AᵀA + shift·I)⁻¹Aᵀr */
  solve(r: Float64Array, shift: number, out: Float64Array): Float64Array {
    const { A, stacked, vectors } = this.system;
    return withScratch(() => {
      if (this.isWide) {
        const weights = copyOf(r);
        for (let v = 0; v < vectors; v++) this.gram.solve(part(weights, v, A.rows), shift);
        return stacked.multiplyTransposed(weights, out);
      }
      for (let v = 0; v < vectors; v++) {
        const x = this.gram.solve(A.multiplyTransposed(part(r, v, A.rows)), shift);
        for (let j = 0; j < A.cols; j++) out[j * vectors + v] = x[j];
      }
      return out;
    });
  }

  /** The shares of x that the data determine and leave open, on average. They add up to 1. */
  shares(shift: number): { determined: number; open: number } {
    const { cols } = this.system.A;
    const { passed, stopped } = this.gram.shares(shift);
    return { determined: passed / cols, open: (cols - this.gram.size + stopped) / cols };
  }
}

/** Conjugate gradients, until the gradient has fallen to `accuracy` or the iterations run out. */
function iterate(
  system: System,
  shift: number,
  accuracy: number,
  limit: number,
): Solution<Float64Array> {
  const { stacked, y } = system;
  const [x, r, image] = [system.zero(), copyOf(y), allocate(y.length)];
  const gradient = stacked.multiplyTransposed(r);
  const direction = copyOf(gradient);
  let energy = dot(gradient, gradient);
  const goal = accuracy * accuracy * energy;
  let iterations = 0;
  for (; energy > goal && iterations < limit; iterations++) {
    stacked.multiply(direction, image);
    const step = energy / (dot(image, image) + shift * dot(direction, direction));
    addScaled(x, step, direction);
    addScaled(stacked.multiplyTransposed(addScaled(r, -step, image), gradient), -shift, x);
    const previous = energy;
    energy = dot(gradient, gradient);
    addScaled(scale(direction, energy / previous), 1, gradient);
  }
  return { estimate: x, iterations, converged: energy <= goal };
}

/** Conjugate gradients are the faster on a well-conditioned A. Otherwise it factors the matrix. */
export function ridge(system: System, shift: number, accuracy: number): Solution<Float64Array> {
  const { rows, cols } = system.A;
  const attempt = iterate(system, shift, accuracy, 100 + Math.min(rows, cols) / 16);
  if (attempt.converged) return attempt;

  const factored = new FactoredRidge(system);
  const [x, step] = [system.zero(), system.zero()];
  // Fitting what is left, again and again, removes the bias of a shift that had to be raised.
  const rounds = shift < factored.leastShift ? REFINEMENTS : 1;
  for (let round = 0; round < rounds; round++) {
    addScaled(x, 1, factored.solve(system.residual(x), Math.max(shift, factored.leastShift), step));
  }
  return { estimate: x, iterations: attempt.iterations + rounds, converged: true };
}
