import { addressOfIntegers, allocateUninitialised, onHeap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { HeapOperator } from './heap-operator.js';
import type { ColumnRegularOperator } from './operator.js';
import type { SparseVector } from './sparse-vector.js';
import { norm2, requireLength } from './vector.js';

export class ColumnRegularMatrix extends HeapOperator implements ColumnRegularOperator {
  readonly rowIndices: Int32Array;
  readonly entries?: Float64Array;

  constructor(
    rows: number,
    cols: number,
    readonly d: number,
    rowIndices: Int32Array,
    entries?: Float64Array,
    readonly incoherent: boolean = false,
  ) {
    super(rows, cols);
    requireLength(rowIndices, cols * d);
    requireLength(entries ?? rowIndices, cols * d);
    this.rowIndices =
      addressOfIntegers(rowIndices) !== 0
        ? rowIndices
        : allocateUninitialised(Int32Array, cols * d);
    if (this.rowIndices !== rowIndices) this.rowIndices.set(rowIndices);
    this.entries = entries && onHeap(entries);
  }

  override columnNorms(): Float64Array {
    const { d, cols, entries } = this;
    const norms = allocateUninitialised(Float64Array, cols).fill(Math.sqrt(d));
    if (entries) {
      for (let j = 0; j < cols; j++) norms[j] = norm2(entries.subarray(j * d, (j + 1) * d));
    }
    return norms;
  }

  protected writeProduct(x: Float64Array, out: Float64Array): void {
    const { rowIndices, entries, d, cols } = this;
    kernels.regularAddColumns(rowIndices, entries, d, undefined, cols, x, out.fill(0));
  }

  protected override writeSparseProduct(
    { indices, values }: SparseVector,
    out: Float64Array,
  ): void {
    const { rowIndices, entries, d } = this;
    const list = allocateUninitialised(Uint32Array, indices.length);
    list.set(indices);
    kernels.regularAddColumns(
      rowIndices,
      entries,
      d,
      list,
      list.length,
      onHeap(values),
      out.fill(0),
    );
  }

  protected override writeColumnDots(list: Uint32Array, r: Float64Array, out: Float64Array): void {
    kernels.regularColumnDots(this.rowIndices, this.entries, this.d, list, list.length, r, out);
  }

  protected override writeColumn(j: number, out: Float64Array): void {
    addColumn(this, j, 1, out.fill(0));
  }

  protected writeTransposedProduct(r: Float64Array, out: Float64Array): void {
    const { rowIndices, entries, d, cols } = this;
    kernels.regularColumnDots(rowIndices, entries, d, undefined, cols, r, out);
  }
}

/** target += factor · aⱼ */
export function addColumn(
  { d, rowIndices, entries }: ColumnRegularOperator,
  j: number,
  factor: number,
  target: Float64Array,
): void {
  for (let at = j * d; at < (j + 1) * d; at++) {
    target[rowIndices[at]] += entries ? factor * entries[at] : factor;
  }
}
