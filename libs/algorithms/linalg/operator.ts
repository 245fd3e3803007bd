import type { SparseVector } from './sparse-vector.js';

/**
 * A real matrix, known by what it does: dense, sparse, a fast transform or a family of hashes.
 * Each method overwrites and returns `out`, or allocates its result on the kernel heap. Any
 * Float64Array is accepted; those from `allocate` are not copied on the way.
 */
export interface Operator {
  readonly rows: number;
  readonly cols: number;
  /**
   * Drawn so that far fewer columns than rows are almost surely well conditioned, and of about equal
   * length. Solvers may then iterate where they would otherwise factorise.
   */
  readonly incoherent?: boolean;
  /** AAᵀ is n/m times the identity. */
  readonly orthogonalRows?: boolean;
  /** The same matrix with faster products, which round differently. See `quickest`. */
  quicker?(): Operator;
  /** Ax */
  multiply(x: Float64Array, out?: Float64Array): Float64Array;
  /** Ax, at a cost that follows the non-zeros of x where the matrix allows. */
  multiplySparse(x: SparseVector, out?: Float64Array): Float64Array;
  /** Aᵀr */
  multiplyTransposed(r: Float64Array, out?: Float64Array): Float64Array;
  column(j: number, out?: Float64Array): Float64Array;
}

/** A matrix with d non-zeros in every column: the adjacency of a left-regular bipartite graph. */
export interface ColumnRegularOperator extends Operator {
  readonly d: number;
  /** The d distinct rows of column j are at j·d … j·d + d − 1. */
  readonly rowIndices: Int32Array;
  /** The entries, laid out like `rowIndices`; absent when all are 1. */
  readonly entries?: Float64Array;
}

export function isColumnRegular(matrix: Operator): matrix is ColumnRegularOperator {
  return 'rowIndices' in matrix;
}

/**
 * A for a solver's use. A matrix's own products make y, so stored seeds depend on their every bit;
 * a faster way to multiply comes in here, and raises the version of each solver that takes it.
 */
export function quickest(A: Operator): Operator {
  return A.quicker?.() ?? A;
}
