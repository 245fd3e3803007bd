/**
 * A basis B of A's columns, with the tableau B⁻¹aⱼ of a few columns that may enter it.
 *
 * Only the first basis is factorised. Each of its columns stays in B or in the tableau, and so
 * whatever is written in terms of them can be rewritten in terms of B.
 */
import { allocate, allocateUninitialised, part, withScratch } from '../../kernels/heap.js';
import { kernels } from '../../kernels/kernels.js';
import type { Lu } from '../../linalg/factor/lu.js';
import type { Operator } from '../../linalg/operator.js';
import type { SparseVector } from '../../linalg/sparse-vector.js';
import { scale } from '../../linalg/vector.js';
import { restrict } from '../../selection/top-k.js';

export class Tableau {
  /** The columns of B. */
  readonly basic: Int32Array;
  /** The columns in the tableau. */
  readonly watched: number[] = [];
  private readonly sums: Float64Array;
  private readonly entries: Float64Array;
  /** Where each column of A stood in the first basis, or −1. */
  private readonly firstPlaces: Int32Array;
  private readonly spare: Float64Array;
  private readonly weights: Float64Array;

  constructor(
    private readonly A: Operator,
    private readonly first: Lu,
    private readonly capacity: number,
  ) {
    this.basic = Int32Array.from(first.columns);
    this.entries = allocateUninitialised(Float64Array, A.rows * capacity);
    this.firstPlaces = allocateUninitialised(Int32Array, A.cols).fill(-1);
    first.columns.forEach((j, place) => (this.firstPlaces[j] = place));
    this.sums = allocate(2 * capacity);
    [this.spare, this.weights] = [allocate(A.rows), allocate(capacity)];
  }

  column(t: number): Float64Array {
    return part(this.entries, t, this.A.rows);
  }

  /** Column t's inner product with the slopes at which it was last priced. */
  level(t: number): number {
    return this.sums[2 * t];
  }

  squaredLength(t: number): number {
    return this.sums[2 * t + 1];
  }

  /** Watches these columns in place of any that it can drop, as far as there is room. */
  watch(wanted: readonly number[]): void {
    const { A, watched } = this;
    const missing = new Set(wanted);
    let kept = 0;
    watched.forEach((j, t) => {
      if (!missing.delete(j) && this.firstPlaces[j] < 0) return;
      if (t > kept) scale(this.column(kept), 1, this.column(t));
      watched[kept++] = j;
    });
    watched.length = kept;
    const added = [...missing].slice(0, this.capacity - kept);
    added.forEach((j, i) => A.column(j, this.column(kept + i)));
    this.first.solve(this.entries.subarray(kept * A.rows, (kept + added.length) * A.rows));
    if (kept > 0) added.forEach((_, i) => this.rewrite(this.column(kept + i)));
    watched.push(...added);
  }

  price(slopes: Float64Array): void {
    scale(this.spare, 0);
    this.eliminate(0, slopes);
  }

  /** Watched column t takes the place `row` in B, and the tableau is priced anew. */
  exchange(row: number, t: number, slopes: Float64Array): void {
    const { basic, watched, spare } = this;
    const column = this.column(t);
    const pivot = column[row];
    scale(spare, -1 / pivot, column)[row] += 1 / pivot;
    scale(column, 0)[row] = 1;
    [basic[row], watched[t]] = [watched[t], basic[row]];
    this.eliminate(row, slopes);
  }

  /** b = B⁻¹b */
  solve(b: Float64Array): Float64Array {
    return this.rewrite(this.first.solve(b));
  }

  /** b = B⁻ᵀb */
  solveTransposed(b: Float64Array): Float64Array {
    const { A, basic, watched, firstPlaces, spare, weights } = this;
    scale(spare, 1, b);
    kernels.denseColumnDots(this.entries, A.rows, undefined, watched.length, spare, weights);
    basic.forEach((j, i) => firstPlaces[j] >= 0 && (b[firstPlaces[j]] = spare[i]));
    watched.forEach((j, t) => firstPlaces[j] >= 0 && (b[firstPlaces[j]] = weights[t]));
    return this.first.solveTransposed(b);
  }

  /** Weights on the columns of B, as a vector of A's length. */
  spread(weights: Float64Array): SparseVector {
    return withScratch(() => {
      const dense = allocate(this.A.cols);
      this.basic.forEach((j, place) => (dense[j] = weights[place]));
      return restrict(dense, Uint32Array.from(this.basic).sort());
    });
  }

  private eliminate(row: number, slopes: Float64Array): void {
    const { A, entries, watched, spare, sums } = this;
    kernels.simplexEliminate(entries, A.rows, watched.length, row, spare, slopes, sums);
  }

  /** Turns weights on the columns of the first basis into weights on those of B. */
  private rewrite(b: Float64Array): Float64Array {
    const { basic, watched, firstPlaces, spare, weights } = this;
    scale(spare, 1, b);
    const weightOf = (j: number): number => (firstPlaces[j] < 0 ? 0 : spare[firstPlaces[j]]);
    for (let i = 0; i < basic.length; i++) b[i] = weightOf(basic[i]);
    for (let t = 0; t < watched.length; t++) weights[t] = weightOf(watched[t]);
    kernels.denseAddColumns(this.entries, b.length, undefined, watched.length, weights, 1, b);
    return b;
  }
}
