/** Products of dense matrices. A symmetric result is its lower triangle, row by row. */
import { allocate, allocateUninitialised, withScratch } from '../../kernels/heap.js';
import { kernels } from '../../kernels/kernels.js';
import type { DenseMatrix } from '../dense-matrix.js';

/** This many columns are turned into rows at a time. */
const CHUNK = 256;

/** The rows of some adjacent columns, with a zero added if the kernel needs an even length. */
function rowsOf({ entries, rows }: DenseMatrix, first: number, count: number): Float64Array {
  const length = count + (count % 2);
  const out = allocateUninitialised(Float64Array, rows * length);
  if (length > count) out.fill(0);
  kernels.factorTranspose(entries.subarray(first * rows), rows, count, out, length);
  return out;
}

/** AAᵀ */
export function rowProducts(A: DenseMatrix): Float64Array {
  const out = allocate(A.rows * A.rows);
  for (let first = 0; first < A.cols; first += CHUNK) {
    withScratch(() => {
      const rows = rowsOf(A, first, Math.min(CHUNK, A.cols - first));
      kernels.factorAddProducts(rows, A.rows, rows, A.rows, rows.length / A.rows, true, out);
    });
  }
  return out;
}

/** The columns end to end, padded likewise. */
function columnsOf({ entries, rows, cols }: DenseMatrix): Float64Array {
  if (rows % 2 === 0) return entries;
  const out = allocate((rows + 1) * cols);
  for (let j = 0; j < cols; j++)
    out.set(entries.subarray(j * rows, (j + 1) * rows), j * (rows + 1));
  return out;
}

/** AᵀA or, given another B, the whole of AᵀB, column after column. */
export function columnProducts(A: DenseMatrix, B: DenseMatrix = A): Float64Array {
  const out = allocate(A.cols * B.cols);
  withScratch(() => {
    const p = columnsOf(A);
    const q = B === A ? p : columnsOf(B);
    kernels.factorAddProducts(p, A.cols, q, B.cols, A.rows + (A.rows % 2), B === A, out);
  });
  return out;
}
