import { isColumnRegular, type Operator } from '../../linalg/operator.js';
import { dot, scale } from '../../linalg/vector.js';

/**
 * Columns of d ones share a mean, which would swamp their differences. Centring cuts a vector's mean
 * to 1/d of itself, so that it weighs as much as any other direction. For other matrices it does nothing.
 */
export class Centring {
  /** The share of the mean that is left. */
  private readonly kept: number;

  constructor(A: Operator) {
    this.kept = isColumnRegular(A) && !A.entries ? 1 / A.d : 1;
  }

  apply(v: Float64Array): Float64Array {
    return shifted(v, (this.kept - 1) * this.meanOf(v));
  }

  /** Takes this share of the centred v away from v. */
  fade(v: Float64Array, share: number): Float64Array {
    const shift = share * (1 - this.kept) * this.meanOf(v);
    return shifted(scale(v, 1 - share), shift);
  }

  /** ‖v‖₂², as it will be once v is centred. */
  squaredNormAfter(v: Float64Array): number {
    return this.squaredNorm(v, this.kept);
  }

  /** ‖v‖₂², as it was before v was centred. */
  squaredNormBefore(v: Float64Array): number {
    return this.squaredNorm(v, 1 / this.kept);
  }

  private squaredNorm(v: Float64Array, meanFactor: number): number {
    const mean = this.meanOf(v);
    return dot(v, v) + v.length * mean * mean * (meanFactor * meanFactor - 1);
  }

  /** Zero where it would not be used. */
  private meanOf(v: Float64Array): number {
    if (this.kept === 1) return 0;
    let sum = 0;
    for (let i = 0; i < v.length; i++) sum += v[i];
    return sum / v.length;
  }
}

function shifted(v: Float64Array, shift: number): Float64Array {
  if (shift !== 0) for (let i = 0; i < v.length; i++) v[i] += shift;
  return v;
}
