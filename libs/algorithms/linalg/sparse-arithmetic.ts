import type { Operator } from './operator.js';
import type { SparseVector } from './sparse-vector.js';
import { addScaled, scale } from './vector.js';

/** a + factor · b, on the union of their supports. */
export function addSparse(a: SparseVector, factor: number, b: SparseVector): SparseVector {
  const indices = new Uint32Array(a.indices.length + b.indices.length);
  const values = new Float64Array(indices.length);
  let size = 0;
  for (let i = 0, j = 0; i < a.indices.length || j < b.indices.length; size++) {
    const nextOfA = i < a.indices.length ? a.indices[i] : Infinity;
    const nextOfB = j < b.indices.length ? b.indices[j] : Infinity;
    indices[size] = Math.min(nextOfA, nextOfB);
    if (nextOfA <= nextOfB) values[size] += a.values[i++];
    if (nextOfB <= nextOfA) values[size] += factor * b.values[j++];
  }
  // A view of a short array costs more than a copy, since V8 must first give it a buffer.
  return { length: a.length, indices: indices.slice(0, size), values: values.slice(0, size) };
}

export function sameSupport(a: SparseVector, b: SparseVector): boolean {
  return a.indices.length === b.indices.length && a.indices.every((j, i) => j === b.indices[i]);
}

/** out = y − Ax */
export function residualOf(
  A: Operator,
  y: Float64Array,
  x: SparseVector,
  out: Float64Array,
): Float64Array {
  return addScaled(scale(A.multiplySparse(x, out), -1), 1, y);
}

export function areEqual(a: SparseVector, b: SparseVector): boolean {
  return sameSupport(a, b) && a.values.every((value, i) => value === b.values[i]);
}
