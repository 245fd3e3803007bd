/** Chooses among the least-squares fits, by the instance alone. */
import { DenseMatrix } from '../linalg/dense-matrix.js';
import { leastSquaresBytes } from '../linalg/least-squares.js';
import { isColumnRegular, type Operator } from '../linalg/operator.js';
import { SparseLeastSquares } from '../linalg/sparse-least-squares.js';
import { IterativeFit } from './iterative-fit.js';
import { SupportFit } from './support-fit.js';

export type Fit = Pick<
  IterativeFit,
  'columns' | 'residual' | 'residualNorm' | 'add' | 'include' | 'moveTo' | 'solution'
>;

/** Whether columns join a fit one by one, which suits a factorisation, or many at a time. */
export type Growth = 'singly' | 'in-batches';

/** The most memory that a factorisation may take for an incoherent matrix that is not stored in full. */
export const MAX_FACTOR_BYTES = 2 ** 24;
/** Batches are cheaper by conjugate gradients from this many columns. */
const LEAST_ITERATIVE_COLUMNS = 64;
/** Up to this share of the rows, the columns of an incoherent matrix are well conditioned. */
const WELL_CONDITIONED = 0.8;
/** With fewer rows than this, it costs little to store sparse columns in full. */
const LEAST_SPARSE_ROWS = 200;

export function suitsIterativeFit(A: Operator, capacity: number, growth: Growth): boolean {
  const columns = Math.min(capacity, A.cols);
  const isTooLarge =
    !(A instanceof DenseMatrix) && leastSquaresBytes(A.rows, columns) > MAX_FACTOR_BYTES;
  const isSlower =
    growth === 'in-batches' &&
    columns >= LEAST_ITERATIVE_COLUMNS &&
    columns <= WELL_CONDITIONED * A.rows;
  return Boolean(A.incoherent) && (isTooLarge || isSlower);
}

function suitsSparseFit(A: Operator, columns: number, growth: Growth): boolean {
  if (A.rows < LEAST_SPARSE_ROWS || columns > WELL_CONDITIONED * A.rows) return false;
  // With a small d some columns depend exactly on others, and only a factorisation leaves them out.
  if (!A.incoherent) return true;
  return (
    8 * columns * columns <= MAX_FACTOR_BYTES &&
    (growth === 'singly' || columns < LEAST_ITERATIVE_COLUMNS)
  );
}

/** The most that a factorisation of so many sparse columns takes, however many rows they have. */
export function sparseFitBytes(columns: number): number {
  return leastSquaresBytes(Math.max(LEAST_SPARSE_ROWS, columns / WELL_CONDITIONED), columns);
}

export function chooseFit(A: Operator, y: Float64Array, capacity: number, growth: Growth): Fit {
  const columns = Math.min(capacity, A.cols);
  if (isColumnRegular(A) && suitsSparseFit(A, columns, growth)) {
    return new SupportFit(A, y, columns, new SparseLeastSquares(A, y, columns));
  }
  return suitsIterativeFit(A, capacity, growth)
    ? new IterativeFit(A, y, columns)
    : new SupportFit(A, y, columns);
}
