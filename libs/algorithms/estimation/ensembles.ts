/** The random and structured matrices of signal processing. Complex ones are in real form. */
import { allocateUninitialised, part, withScratch } from '../kernels/heap.js';
import { cos, pow, sin } from '../kernels/portable-math.js';
import { DenseMatrix } from '../linalg/dense-matrix.js';
import { addScaled, scale } from '../linalg/vector.js';
import { drawNormals, drawSigns } from '../random/bulk.js';
import type { Random } from '../random/random.js';
import { complexFromColumns, complexMatrix } from './complex.js';
import { Cholesky } from '../linalg/factor/cholesky.js';
import { columnProducts, rowProducts } from '../linalg/factor/gram.js';

export interface Shape {
  readonly m: number;
  readonly n: number;
  readonly complex: boolean;
}

const heightOf = ({ m, complex }: Shape): number => (complex ? 2 * m : m);

function fromColumns(
  { m, n, complex }: Shape,
  columns: Float64Array,
  incoherent: boolean,
): DenseMatrix {
  return complex ? complexFromColumns(m, n, columns) : new DenseMatrix(m, n, columns, incoherent);
}

/**
 * Gaussian columns of expected square length 1. Columns i and j have the correlation
 * `correlation`^|i − j|, because each row is a first-order autoregression.
 */
export function gaussianEnsemble(
  shape: Shape,
  random: Random,
  correlation: number = 0,
): DenseMatrix {
  const height = heightOf(shape);
  const columns = drawNormals(random, height * shape.n, 1 / Math.sqrt(height));
  const fresh = Math.sqrt(1 - correlation * correlation);
  for (let j = 1; correlation !== 0 && j < shape.n; j++) {
    addScaled(scale(part(columns, j, height), fresh), correlation, part(columns, j - 1, height));
  }
  return fromColumns(shape, columns, correlation === 0);
}

export function signEnsemble(shape: Shape, random: Random): DenseMatrix {
  const height = heightOf(shape);
  return fromColumns(shape, drawSigns(random, height * shape.n, 1 / Math.sqrt(height)), true);
}

/** Uniformly random orthonormal rows: Gram-Schmidt on Gaussian ones, done by Cholesky's method. */
function orthonormalRows(shape: Shape, random: Random): DenseMatrix {
  const Q = gaussianEnsemble(shape, random);
  // A nearly square matrix is ill-conditioned, and one pass would leave too much rounding error.
  for (let passes = shape.m > 0.8 * shape.n ? 2 : 1; passes > 0; passes--) {
    withScratch(() => new Cholesky(rowProducts(Q), Q.rows, Number.MIN_VALUE).whiten(Q.entries));
  }
  return Q;
}

/** min(m, n) values in geometric progression with this ratio of first to last. Their squares sum to n. */
export function geometricSingularValues(m: number, n: number, condition: number): number[] {
  const rank = Math.min(m, n);
  const values = Array.from({ length: rank }, (_, i) => pow(condition, -i / Math.max(1, rank - 1)));
  const factor = Math.sqrt(n / values.reduce((sum, value) => sum + value * value, 0));
  return values.map((value) => factor * value);
}

/** USVᴴ with uniformly random singular vectors, and `geometricSingularValues`. */
export function conditionedEnsemble(shape: Shape, random: Random, condition: number): DenseMatrix {
  const { m, n, complex } = shape;
  const [parts, values] = [complex ? 2 : 1, geometricSingularValues(m, n, condition)];
  const entries = allocateUninitialised(Float64Array, parts * parts * m * n);
  withScratch(() => {
    const left = orthonormalRows({ m: values.length, n: m, complex }, random);
    const right = orthonormalRows({ m: values.length, n, complex }, random);
    for (let at = 0; at < left.entries.length; at++) {
      left.entries[at] *= values[Math.floor((at % left.rows) / parts)];
    }
    entries.set(columnProducts(left, right));
  });
  return new DenseMatrix(parts * m, parts * n, entries);
}

/**
 * The responses of m sensors in a line, half a wavelength apart, to plane waves from n directions:
 * entry (i, j) is e^(iπ·i·sin θⱼ)/√m. The directions cover [−90°, 90°) evenly in sin θ, or in θ.
 */
export function steeringDictionary(m: number, n: number, evenIn: 'sine' | 'angle'): DenseMatrix {
  return complexMatrix(m, n, (j, column) => {
    const position = (2 * j) / n - 1;
    const phase = Math.PI * (evenIn === 'sine' ? position : sin((Math.PI / 2) * position));
    for (let i = 0; i < m; i++) {
      column[2 * i] = cos(i * phase) / Math.sqrt(m);
      column[2 * i + 1] = sin(i * phase) / Math.sqrt(m);
    }
  });
}
