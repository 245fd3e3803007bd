/**
 * The least-squares fit for methods that replace much of their support at every step. It solves the
 * normal equations afresh, and remembers the inner products of the columns that it has met, since the
 * same ones keep coming back. A support too ill-conditioned for that is fitted by QR.
 */
import { allocate, allocateUninitialised, part, withScratch } from '../kernels/heap.js';
import { DenseMatrix } from '../linalg/dense-matrix.js';
import type { SparseVector } from '../linalg/sparse-vector.js';
import { addScaled, norm2 } from '../linalg/vector.js';
import type { Fit } from '../recovery/greedy/sparsity.js';
import { restrict } from '../selection/top-k.js';
import { Cholesky } from '../linalg/factor/cholesky.js';
import { columnProducts } from '../linalg/factor/gram.js';
import { entriesOf, fitOnGroups } from './groups.js';
import { copyOf, groupNorms, type System } from './system.js';

/** It remembers this many times the columns of one fit. */
const MEMORY = 2.5;
/** A column whose distance from the earlier ones' span, squared, is below this share of its own. */
const ILL_CONDITIONED = 1e-6;

export function gramFitBytes(rows: number, columns: number): number {
  return 8 * MEMORY * columns * (2 * rows + (MEMORY + 1) * columns);
}

/** The Gram matrix of the groups met so far, in the order in which they were met. */
class GramCache {
  private readonly places = new Map<number, number>();
  private readonly stride: number;
  private readonly columns: Float64Array;
  private readonly gram: Float64Array;

  constructor(
    private readonly system: System,
    private readonly room: number,
  ) {
    this.stride = room * system.width;
    this.columns = allocateUninitialised(Float64Array, system.A.rows * this.stride);
    this.gram = allocateUninitialised(Float64Array, this.stride * this.stride);
  }

  /** These groups in the cache's order, and the lower triangle of their Gram matrix. */
  read(wanted: readonly number[]): { groups: number[]; lower: Float64Array } {
    const { places, gram, stride } = this;
    if (places.size + wanted.filter((group) => !places.has(group)).length > this.room)
      places.clear();
    this.learn(wanted.filter((group) => !places.has(group)));
    const groups = [...wanted].sort((a, b) => places.get(a)! - places.get(b)!);
    const sources = entriesOf(
      groups.map((group) => places.get(group)!),
      this.system.width,
    );
    const lower = allocateUninitialised(Float64Array, sources.length ** 2);
    for (let i = 0; i < sources.length; i++) {
      const [from, to] = [sources[i] * stride, i * sources.length];
      for (let j = 0; j <= i; j++) lower[to + j] = gram[from + sources[j]];
    }
    return { groups, lower };
  }

  private learn(groups: readonly number[]): void {
    const { system, places, columns, gram, stride } = this;
    const [rows, known] = [system.A.rows, places.size * system.width];
    withScratch(() => {
      const fresh = system.columns(groups);
      const across = columnProducts(
        new DenseMatrix(rows, known, columns.subarray(0, rows * known)),
        fresh,
      );
      const within = columnProducts(fresh);
      for (let j = 0; j < fresh.cols; j++) {
        gram.set(part(across, j, known), (known + j) * stride);
        gram.set(part(within, j, fresh.cols), (known + j) * stride + known);
      }
      columns.set(fresh.entries, rows * known);
    });
    for (const group of groups) places.set(group, places.size);
  }
}

export class GramFit implements Fit {
  private groups: number[] = [];
  private fitted: SparseVector | undefined;
  private readonly capacity: number;
  private readonly cache: GramCache;
  private readonly r: Float64Array;

  constructor(
    private readonly system: System,
    capacity: number,
  ) {
    this.capacity = Math.min(capacity, system.groups, Math.ceil(system.A.rows / system.width));
    this.cache = new GramCache(system, Math.min(system.groups, Math.ceil(MEMORY * this.capacity)));
    this.r = copyOf(system.y);
  }

  /** The first entry of each group in use. */
  get columns(): number[] {
    return this.groups.map((group) => group * this.system.groupSize);
  }

  get residual(): Float64Array {
    this.solution();
    return this.r;
  }

  get residualNorm(): number {
    return norm2(this.residual);
  }

  add(index: number): boolean {
    const group = Math.floor(index / this.system.groupSize);
    if (this.groups.length === this.capacity || this.groups.includes(group)) return false;
    this.groups.push(group);
    this.fitted = undefined;
    return true;
  }

  /** The largest go first, so that the smallest are left out if they cannot all fit. */
  include({ indices, values }: SparseVector): void {
    const size = this.system.groupSize;
    const sizes = groupNorms(values, size, new Float64Array(values.length / size));
    for (const at of [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]))
      this.add(indices[at * size]);
  }

  moveTo(x: SparseVector): void {
    [this.groups, this.fitted] = [[], undefined];
    this.include(x);
  }

  solution(): SparseVector {
    const { system, groups } = this;
    return (this.fitted ??= withScratch(() => {
      const x = this.byNormalEquations() ?? fitOnGroups(system, groups);
      system.residual(x, this.r);
      return restrict(x, entriesOf(Uint32Array.from(groups).sort(), system.groupSize));
    }));
  }

  private byNormalEquations(): Float64Array | undefined {
    const { system } = this;
    const { A, y, vectors, width } = system;
    const { groups, lower } = this.cache.read(this.groups);
    const size = groups.length * width;
    const energies = Float64Array.from({ length: size }, (_, i) => lower[i * size + i]);
    const factor = new Cholesky(lower, size, 0);
    if (!energies.every((energy, i) => lower[i * size + i] ** 2 > ILL_CONDITIONED * energy))
      return undefined;

    const [B, packed] = [system.columns(groups), allocate(size * vectors)];
    for (let v = 0; v < vectors; v++) {
      const target = part(y, v, A.rows);
      const weights = factor.solve(B.multiplyTransposed(target));
      // Fitting what is left wins back the digits that squaring the matrix lost.
      addScaled(
        weights,
        -1,
        factor.solve(B.multiplyTransposed(addScaled(B.multiply(weights), -1, target))),
      );
      for (let j = 0; j < size; j++) packed[j * vectors + v] = weights[j];
    }
    return system.scatter(packed, groups, system.zero());
  }
}
