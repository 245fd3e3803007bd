/**
 * Sparsity in groups, under which the greedy methods become their complex, block and simultaneous
 * forms. A group's size is the ℓ2 norm of its entries, as in block OMP (Eldar, Kuppinger and
 * Bölcskei, 2010) and the joint methods of Blanchard, Cermak, Hanle and Jing (2014).
 */
import { allocate, part, withScratch } from '../kernels/heap.js';
import { columnNorms } from '../linalg/heap-operator.js';
import { type SparseVector, toDense } from '../linalg/sparse-vector.js';
import { norm2 } from '../linalg/vector.js';
import {
  type Correlations,
  ENTRIES,
  type Fit,
  type Sparsity,
} from '../recovery/greedy/sparsity.js';
import { SupportFit } from '../recovery/support-fit.js';
import { largestIndices, restrict } from '../selection/top-k.js';
import { ridge } from './ridge.js';
import { groupNorms, System } from './system.js';

/** The indices of all the entries in these groups. */
export function entriesOf(groups: ArrayLike<number>, size: number): Uint32Array {
  const indices = new Uint32Array(groups.length * size);
  for (let i = 0; i < indices.length; i++)
    indices[i] = groups[Math.floor(i / size)] * size + (i % size);
  return indices;
}

/** Every sparse vector here holds whole groups. */
function keepLargestGroups(x: SparseVector, k: number, size: number): SparseVector {
  const kept = withScratch(() => entriesOf(largestIndices(groupNorms(x.values, size), k), size));
  const { values } = restrict(x.values, kept);
  return { length: x.length, indices: kept.map((at) => x.indices[at]), values };
}

class GroupCorrelator implements Correlations {
  private readonly weights: Float64Array;
  private readonly products: Float64Array;
  private readonly scores: Float64Array;

  constructor(private readonly system: System) {
    this.weights = columnNorms(system.stacked).map((norm) => (norm > 0 ? 1 / norm : 0));
    this.products = system.zero();
    this.scores = allocate(system.groups);
  }

  largest(r: Float64Array, count: number, except: ArrayLike<number> = []): SparseVector {
    this.correlate(r);
    return this.read(this.best(count, except));
  }

  gradientOnSupport(r: Float64Array, x: SparseVector): SparseVector {
    this.correlate(r);
    return this.read(x.indices);
  }

  /** Only the k largest groups off the support can enter it. */
  extendGradient(_: SparseVector, _r: Float64Array, x: SparseVector, k: number): SparseVector {
    const entering = this.best(k, x.indices);
    const indices = new Uint32Array(x.indices.length + entering.length);
    indices.set(x.indices);
    indices.set(entering, x.indices.length);
    return this.read(indices.sort());
  }

  forOriginalColumns(x: SparseVector): SparseVector {
    return { ...x, values: x.values.map((value, at) => value * this.weights[x.indices[at]]) };
  }

  private correlate(r: Float64Array): void {
    const { system, products, weights } = this;
    system.stacked.multiplyTransposed(r, products);
    for (let i = 0; i < products.length; i++) products[i] *= weights[i];
  }

  private best(count: number, except: ArrayLike<number>): Uint32Array {
    const size = this.system.groupSize;
    const scores = groupNorms(this.products, size, this.scores);
    for (let i = 0; i < except.length; i++) scores[Math.floor(except[i] / size)] = 0;
    return entriesOf(largestIndices(scores, count), size);
  }

  private read(indices: Uint32Array): SparseVector {
    return restrict(this.products, indices);
  }
}

/** One fit for each vector. They hold the same columns, since A alone decides which can join. */
class GroupFit implements Fit {
  private readonly fits: SupportFit[];
  private readonly residuals: Float64Array;

  constructor(
    private readonly system: System,
    capacity: number,
  ) {
    const { A, y, vectors, width } = system;
    this.fits = Array.from(
      { length: vectors },
      (_, v) => new SupportFit(A, part(y, v, A.rows), capacity * width),
    );
    this.residuals = allocate(y.length);
  }

  /** The first entry of each group in use. */
  get columns(): number[] {
    return this.groups().map((group) => group * this.system.groupSize);
  }

  get residual(): Float64Array {
    this.fits.forEach(({ residual }, v) => this.residuals.set(residual, v * residual.length));
    return this.residuals;
  }

  get residualNorm(): number {
    return norm2(this.residual);
  }

  add(index: number): boolean {
    const { width, groupSize } = this.system;
    let added = false;
    for (const column of entriesOf([Math.floor(index / groupSize)], width)) {
      for (const fit of this.fits) added = fit.add(column) || added;
    }
    return added;
  }

  include(x: SparseVector): void {
    const columns = this.columnsOf(x);
    for (const fit of this.fits) fit.include(columns);
  }

  moveTo(x: SparseVector): void {
    const columns = this.columnsOf(x);
    for (const fit of this.fits) fit.moveTo(columns);
  }

  solution(): SparseVector {
    const { system, fits } = this;
    const indices = entriesOf(Uint32Array.from(this.groups()).sort(), system.groupSize);
    return withScratch(() => {
      const x = system.zero();
      fits.forEach((fit, v) => {
        const { indices: columns, values } = fit.solution();
        columns.forEach((column, at) => (x[column * system.vectors + v] = values[at]));
      });
      return restrict(x, indices);
    });
  }

  private groups(): number[] {
    return [...new Set(this.fits[0].columns.map((j) => Math.floor(j / this.system.width)))];
  }

  /** The columns of x's groups, each valued at its group's size. */
  private columnsOf(x: SparseVector): SparseVector {
    const { A, width, groupSize } = this.system;
    const sizes = groupNorms(x.values, groupSize, new Float64Array(x.values.length / groupSize));
    const groups = sizes.map((_, at) => x.indices[at * groupSize] / groupSize);
    const indices = entriesOf(groups, width);
    const values = Float64Array.from(indices, (_, at) => sizes[Math.floor(at / width)]);
    return { length: A.cols, indices, values };
  }
}

/** For a greedy method that is given `system.stacked` and `system.y`. */
export function sparsityOf(system: System): Sparsity {
  if (system.groupSize === 1) return ENTRIES;
  return {
    correlator: () => new GroupCorrelator(system),
    fit: (_A, _y, capacity) => new GroupFit(system, capacity),
    keepLargest: (x, k) => keepLargestGroups(x, k, system.groupSize),
  };
}

/** The least-squares fit of least norm on these groups alone. */
export function fitOnGroups(system: System, groups: readonly number[]): Float64Array {
  const { A, y, width, groupSize } = system;
  if (groups.length * width <= A.rows) {
    const fit = new GroupFit(system, groups.length);
    if (groups.every((group) => fit.add(group * groupSize)))
      return toDense(fit.solution(), system.zero());
  }
  const { estimate } = ridge(new System(system.columns(groups), y, width), 0, 1e-13);
  return system.scatter(estimate, groups, system.zero());
}
