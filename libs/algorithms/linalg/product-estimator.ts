/**
 * Algorithms take Aᵀr mostly to find a few extreme entries. An estimator gives the product cheaply,
 * with a guaranteed bound on its error, so that only the entries that could matter are computed in
 * doubles. No decision rests on an estimate: it changes the cost, and not the answer.
 */
import { allocateUninitialised } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { DenseMatrix } from './dense-matrix.js';
import { columnNorms } from './heap-operator.js';
import type { Operator } from './operator.js';
import { maxAbs, norm2 } from './vector.js';

/** Every array given to an estimator must be on the kernel heap. */
export interface ProductEstimator {
  readonly columnNorms: Float64Array;
  readonly largestNorm: number;
  /** Estimates have no error, and `refine` does nothing. */
  readonly exact: boolean;
  /**
   * Writes an estimate of Aᵀr, and returns a bound on the error of each entry. Given `columns`, an
   * inexact estimator writes only those entries.
   */
  estimate(r: Float64Array, out: Float64Array, columns?: Int32Array): number;
  /** Makes an estimate of Aᵀr exact at the first `count` listed columns. */
  refine(list: Int32Array, count: number, r: Float64Array, estimate: Float64Array): void;
}

/** Vectors are scaled to this length, so an entry fits 16 bits and an inner product 32. */
export const QUANTISED_NORM = 32_767;

/** The 16-bit kernels read sixteen entries at a time. */
export function paddedLength(length: number): number {
  return 16 * Math.ceil(length / 16);
}

class QuantisedEstimator implements ProductEstimator {
  readonly columnNorms: Float64Array;
  readonly largestNorm: number;
  readonly exact = false;
  private readonly paddedRows: number;
  private readonly matrix: Int16Array;
  private readonly vector: Int16Array;
  /** The error bound for unit vectors. */
  private readonly relativeError: number;

  constructor(private readonly A: DenseMatrix) {
    this.columnNorms = A.columnNorms();
    this.largestNorm = maxAbs(this.columnNorms);
    this.paddedRows = paddedLength(A.rows);
    this.matrix = allocateUninitialised(Int16Array, this.paddedRows * A.cols);
    this.vector = allocateUninitialised(Int16Array, this.paddedRows);
    this.quantise(A.entries, A.cols, this.largestNorm, this.matrix);
    // Rounding moves each of the two vectors by at most √m / 2; Cauchy-Schwarz does the rest.
    const rounding = Math.sqrt(A.rows) / 2 / QUANTISED_NORM;
    this.relativeError = rounding * (2 + rounding);
  }

  estimate(r: Float64Array, out: Float64Array, columns?: Int32Array): number {
    const norm = norm2(r);
    this.quantise(r, 1, norm, this.vector);
    const unit = (this.largestNorm / QUANTISED_NORM) * (norm / QUANTISED_NORM);
    const count = columns ? columns.length : this.A.cols;
    kernels.quantisedColumnDots(
      this.matrix,
      this.paddedRows,
      columns,
      count,
      this.vector,
      unit,
      out,
    );
    return this.relativeError * this.largestNorm * norm;
  }

  refine(list: Int32Array, count: number, r: Float64Array, estimate: Float64Array): void {
    this.A.columnDots(list, count, r, estimate);
  }

  private quantise(source: Float64Array, cols: number, norm: number, target: Int16Array): void {
    const factor = norm > 0 ? QUANTISED_NORM / norm : 0;
    kernels.quantiseColumns(source, this.A.rows, undefined, cols, factor, target, this.paddedRows);
  }
}

/** Sparse matrices and fast transforms have no cheaper product than the exact one. */
function exactEstimator(A: Operator): ProductEstimator {
  const norms = columnNorms(A);
  return {
    columnNorms: norms,
    largestNorm: maxAbs(norms),
    exact: true,
    estimate(r, out) {
      A.multiplyTransposed(r, out);
      return 0;
    },
    refine() {},
  };
}

export function productEstimator(A: Operator): ProductEstimator {
  return A instanceof DenseMatrix ? new QuantisedEstimator(A) : exactEstimator(A);
}
