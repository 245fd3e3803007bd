import { addressOf, allocateUninitialised, onHeap } from '../kernels/heap.js';
import { loadKernels } from '../kernels/instance.js';
import { HeapOperator } from './heap-operator.js';
import type { SparseVector } from './sparse-vector.js';
import { requireLength } from './vector.js';

export interface DenseKernels {
  vectorDot(a: number, b: number, length: number): number;
  vectorScale(target: number, factor: number, source: number, length: number): void;
  denseColumnDots(
    matrix: number,
    rows: number,
    list: number,
    count: number,
    r: number,
    out: number,
  ): void;
  denseAddColumns(
    matrix: number,
    rows: number,
    list: number,
    count: number,
    weights: number,
    factor: number,
    out: number,
  ): void;
}

const kernels = loadKernels<DenseKernels>();

/** What a kernel takes in place of a list of columns. */
export const ALL_COLUMNS = 0;

export class DenseMatrix extends HeapOperator {
  /** Column after column, on the kernel heap. */
  readonly entries: Float64Array;
  private readonly address: number;

  constructor(rows: number, cols: number, entries: Float64Array) {
    super(rows, cols);
    requireLength(entries, rows * cols);
    this.entries = onHeap(entries);
    this.address = addressOf(this.entries);
  }

  static fromRows(rows: readonly ArrayLike<number>[]): DenseMatrix {
    const cols = rows[0].length;
    const entries = allocateUninitialised(Float64Array, rows.length * cols);
    rows.forEach((row, i) => {
      requireLength(row, cols);
      for (let j = 0; j < cols; j++) entries[j * rows.length + i] = row[j];
    });
    return new DenseMatrix(rows.length, cols, entries);
  }

  /** out[j] = aⱼᵀr for the first `count` listed columns j. All three arrays are on the heap. */
  columnDots(list: Int32Array, count: number, r: Float64Array, out: Float64Array): void {
    const { address, rows } = this;
    kernels.denseColumnDots(address, rows, addressOf(list), count, addressOf(r), addressOf(out));
  }

  columnAddress(j: number): number {
    return this.address + j * this.rows * Float64Array.BYTES_PER_ELEMENT;
  }

  override columnNorms(): Float64Array {
    const norms = allocateUninitialised(Float64Array, this.cols);
    for (let j = 0; j < this.cols; j++) {
      const column = this.columnAddress(j);
      norms[j] = Math.sqrt(kernels.vectorDot(column, column, this.rows));
    }
    return norms;
  }

  protected writeProduct(x: Float64Array, out: Float64Array): void {
    this.combine(ALL_COLUMNS, x, out);
  }

  protected override writeSparseProduct(
    { indices, values }: SparseVector,
    out: Float64Array,
  ): void {
    const list = allocateUninitialised(Uint32Array, indices.length);
    list.set(indices);
    this.combine(addressOf(list), onHeap(values), out);
  }

  protected writeTransposedProduct(r: Float64Array, out: Float64Array): void {
    const { address, rows, cols } = this;
    kernels.denseColumnDots(address, rows, ALL_COLUMNS, cols, addressOf(r), addressOf(out));
  }

  protected override writeColumn(j: number, out: Float64Array): void {
    kernels.vectorScale(addressOf(out), 1, this.columnAddress(j), this.rows);
  }

  private combine(list: number, weights: Float64Array, out: Float64Array): void {
    const { address, rows } = this;
    const target = addressOf(out.fill(0));
    kernels.denseAddColumns(address, rows, list, weights.length, addressOf(weights), 1, target);
  }
}
