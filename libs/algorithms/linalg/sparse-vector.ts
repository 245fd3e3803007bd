/** A vector given by its non-zeros, so that its length (up to 2³²) costs no memory. */
export interface SparseVector {
  readonly length: number;
  /** Distinct and ascending. */
  readonly indices: Uint32Array;
  readonly values: Float64Array;
}

export function toSparse(dense: Float64Array): SparseVector {
  let size = 0;
  for (let i = 0; i < dense.length; i++) if (dense[i] !== 0) size++;
  const [indices, values] = [new Uint32Array(size), new Float64Array(size)];
  for (let i = 0, at = 0; at < size; i++) {
    if (dense[i] === 0) continue;
    indices[at] = i;
    values[at++] = dense[i];
  }
  return { length: dense.length, indices, values };
}

export function toDense(
  sparse: SparseVector,
  out: Float64Array = new Float64Array(sparse.length),
): Float64Array {
  out.fill(0);
  for (let i = 0; i < sparse.indices.length; i++) out[sparse.indices[i]] = sparse.values[i];
  return out;
}

/** From (index, value) pairs with distinct indices, in any order; zeros are dropped. */
export function sparseFromEntries(
  length: number,
  entries: Iterable<readonly [number, number]>,
): SparseVector {
  const sorted = [...entries].filter((entry) => entry[1] !== 0).sort((a, b) => a[0] - b[0]);
  return {
    length,
    indices: new Uint32Array(sorted.map((entry) => entry[0])),
    values: new Float64Array(sorted.map((entry) => entry[1])),
  };
}
