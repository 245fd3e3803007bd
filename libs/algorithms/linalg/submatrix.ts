import { allocateUninitialised, part } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { DenseMatrix } from './dense-matrix.js';
import { columnDots } from './heap-operator.js';
import type { Operator } from './operator.js';
import { paddedLength, QUANTISED_NORM } from './product-estimator.js';
import { norm2 } from './vector.js';

/** A matrix B, known by its two products. Every vector must be on the kernel heap. */
export interface Products {
  readonly rows: number;
  readonly cols: number;
  multiply(x: Float64Array, out: Float64Array): Float64Array;
  multiplyTransposed(r: Float64Array, out: Float64Array): Float64Array;
  /** The same products to three or four digits, where that is several times cheaper. */
  readonly rough?: Products;
}

/** With fewer entries than this, a 16-bit copy does not repay its making. */
const LEAST_ROUGH_ENTRIES = 2 ** 14;
/** Columns that nearly fill their space magnify rough errors too much. */
const SQUAREST_ROUGH = 0.93;
/** With more columns than this times √m, a weight keeps too few of its 16 bits. */
const WIDEST_ROUGH = 1000;

/** The listed columns of A. Nothing is stored of a matrix that is not stored itself. */
export function submatrix(A: Operator, columns: Uint32Array): Products {
  const indices = allocateUninitialised(Uint32Array, columns.length);
  indices.set(columns);
  const [shorter, longer] = [Math.min(A.rows, indices.length), Math.max(A.rows, indices.length)];
  const suitsRough =
    shorter * longer >= LEAST_ROUGH_ENTRIES &&
    shorter <= SQUAREST_ROUGH * longer &&
    indices.length <= WIDEST_ROUGH * Math.sqrt(A.rows);
  return {
    rows: A.rows,
    cols: indices.length,
    multiply: (values, out) => A.multiplySparse({ length: A.cols, indices, values }, out),
    multiplyTransposed: (r, out) => columnDots(A, indices, r, out),
    rough:
      A instanceof DenseMatrix && A.incoherent && suitsRough ? roughCopy(A, indices) : undefined,
  };
}

export function transposed(B: Products): Products {
  return {
    rows: B.cols,
    cols: B.rows,
    multiply: (x, out) => B.multiplyTransposed(x, out),
    multiplyTransposed: (r, out) => B.multiply(r, out),
    rough: B.rough && transposed(B.rough),
  };
}

/** The columns in 16-bit integers. Those of an incoherent matrix are within twice each other's length. */
function roughCopy(A: DenseMatrix, indices: Uint32Array): Products {
  const [rows, cols, paddedRows] = [A.rows, indices.length, paddedLength(A.rows)];
  // Many columns sum to more than one does, and the sum must fit 32 bits.
  const headroom = Math.sqrt(Math.max(1, cols / rows));
  const matrixUnit = norm2(part(A.entries, indices[0], rows)) / QUANTISED_NORM;
  const matrix = allocateUninitialised(Int16Array, paddedRows * cols);
  kernels.quantiseColumns(A.entries, rows, indices, cols, 1 / matrixUnit, matrix, paddedRows);
  const vector = allocateUninitialised(Int16Array, paddedLength(Math.max(rows, cols)));
  const sums = allocateUninitialised(Int32Array, paddedRows);

  /** Returns the value of 1 in a product of the matrix with `vector`. */
  function quantise(v: Float64Array, room: number): number {
    const unit = (room * norm2(v) || 1) / QUANTISED_NORM;
    kernels.quantiseColumns(v, v.length, undefined, 1, 1 / unit, vector, paddedLength(v.length));
    return unit * matrixUnit;
  }

  return {
    rows,
    cols,
    multiply(x, out) {
      const unit = quantise(x, headroom);
      kernels.quantisedAddColumns(matrix, paddedRows, cols, vector, sums.fill(0));
      kernels.quantisedToDoubles(sums, rows, unit, out);
      return out;
    },
    multiplyTransposed(r, out) {
      kernels.quantisedColumnDots(matrix, paddedRows, undefined, cols, vector, quantise(r, 1), out);
      return out;
    },
  };
}
