/**
 * Solvers take Aᵀr mostly to find a few extreme entries. A screen gives the product cheaply with a
 * guaranteed error bound, so that only the entries that could matter are computed in doubles.
 * No decision rests on an estimate: a screen changes the cost, not the answer.
 */
import { addressOf, allocateUninitialised } from '../kernels/heap.js';
import { loadKernels } from '../kernels/instance.js';
import { ALL_COLUMNS, DenseMatrix } from './dense-matrix.js';
import { columnNorms } from './heap-operator.js';
import type { Operator } from './operator.js';
import { maxAbs, norm2 } from './vector.js';

const kernels = loadKernels<{
  screenQuantise(
    source: number,
    length: number,
    factor: number,
    target: number,
    paddedLength: number,
  ): void;
  screenColumnDots(
    matrix: number,
    rows: number,
    list: number,
    count: number,
    r: number,
    factor: number,
    out: number,
  ): void;
}>();

/** Every array given to a screen must be on the kernel heap. */
export interface Screen {
  readonly columnNorms: Float64Array;
  readonly largestNorm: number;
  /** Estimates have no error, and `refine` does nothing. */
  readonly exact: boolean;
  /**
   * Writes an estimate of Aᵀr, and returns a bound on the error of each entry. Given `columns`, an
   * inexact screen writes only those entries.
   */
  estimate(r: Float64Array, out: Float64Array, columns?: Int32Array): number;
  /** Makes an estimate of Aᵀr exact at the first `count` listed columns. */
  refine(list: Int32Array, count: number, r: Float64Array, estimate: Float64Array): void;
}

/** Vectors are scaled to this length, so an entry fits 16 bits and an inner product 32. */
const QUANTISED_NORM = 32_767;
const ROW_MULTIPLE = 16;

class QuantisedScreen implements Screen {
  readonly columnNorms: Float64Array;
  readonly largestNorm: number;
  readonly exact = false;
  private readonly paddedRows: number;
  private readonly matrixAddress: number;
  private readonly vectorAddress: number;
  /** The error bound for unit vectors. */
  private readonly relativeError: number;

  constructor(private readonly A: DenseMatrix) {
    this.columnNorms = A.columnNorms();
    this.largestNorm = maxAbs(this.columnNorms);
    this.paddedRows = ROW_MULTIPLE * Math.ceil(A.rows / ROW_MULTIPLE);
    this.matrixAddress = addressOf(allocateUninitialised(Uint16Array, this.paddedRows * A.cols));
    this.vectorAddress = addressOf(allocateUninitialised(Uint16Array, this.paddedRows));
    for (let j = 0; j < A.cols; j++) {
      const target = this.matrixAddress + j * this.paddedRows * Uint16Array.BYTES_PER_ELEMENT;
      this.quantise(A.columnAddress(j), this.largestNorm, target);
    }
    // Rounding moves each of the two vectors by at most √m / 2; Cauchy-Schwarz does the rest.
    const rounding = Math.sqrt(A.rows) / 2 / QUANTISED_NORM;
    this.relativeError = rounding * (2 + rounding);
  }

  estimate(r: Float64Array, out: Float64Array, columns?: Int32Array): number {
    const norm = norm2(r);
    this.quantise(addressOf(r), norm, this.vectorAddress);
    const unit = (this.largestNorm / QUANTISED_NORM) * (norm / QUANTISED_NORM);
    const { matrixAddress, paddedRows, vectorAddress, A } = this;
    kernels.screenColumnDots(
      matrixAddress,
      paddedRows,
      columns ? addressOf(columns) : ALL_COLUMNS,
      columns ? columns.length : A.cols,
      vectorAddress,
      unit,
      addressOf(out),
    );
    return this.relativeError * this.largestNorm * norm;
  }

  refine(list: Int32Array, count: number, r: Float64Array, estimate: Float64Array): void {
    this.A.columnDots(list, count, r, estimate);
  }

  private quantise(source: number, norm: number, target: number): void {
    const factor = norm > 0 ? QUANTISED_NORM / norm : 0;
    kernels.screenQuantise(source, this.A.rows, factor, target, this.paddedRows);
  }
}

/** Sparse matrices and fast transforms have no cheaper product than the exact one. */
function exactScreen(A: Operator): Screen {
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

export function createScreen(A: Operator): Screen {
  return A instanceof DenseMatrix ? new QuantisedScreen(A) : exactScreen(A);
}
