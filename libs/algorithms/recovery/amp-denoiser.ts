/** The two products of an AMP iteration, and the soft thresholding between them. */
import { allocate, allocateUninitialised } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { DenseMatrix } from '../linalg/dense-matrix.js';
import type { Operator } from '../linalg/operator.js';
import { productEstimator } from '../linalg/product-estimator.js';
import type { SparseVector } from '../linalg/sparse-vector.js';
import { SoftThreshold } from '../selection/soft-threshold.js';
import { entriesAbove } from '../selection/top-k.js';

/** Columns go from the first product to the second in batches that the processor's cache can hold. */
const BATCH_ENTRIES = 2 ** 15;

/** Returns η(x + Aᵀz; threshold), and writes its product with A to `image`. */
type Denoiser = (
  x: SparseVector,
  z: Float64Array,
  threshold: number,
  image: Float64Array,
) => SparseVector;

function addTo(dense: Float64Array, { indices, values }: SparseVector): Float64Array {
  for (let i = 0; i < indices.length; i++) dense[indices[i]] += values[i];
  return dense;
}

export function denoiser(A: Operator): Denoiser {
  if (A instanceof DenseMatrix) return denseDenoiser(A);
  const noisySignal = allocate(A.cols);
  const shrink = new SoftThreshold(A.cols);
  return (x, z, threshold, image) => {
    const next = shrink.apply(addTo(A.multiplyTransposed(z, noisySignal), x), threshold);
    A.multiplySparse(next, image);
    return entriesAbove(next, 0);
  };
}

/**
 * The same to the last bit, with a third of the reading from memory. A 16-bit estimate rules out most
 * columns off the support, and each of the others is read once for both products.
 */
function denseDenoiser(A: DenseMatrix): Denoiser {
  const { rows, cols } = A;
  const estimator = productEstimator(A);
  const [products, dense, values] = [allocate(cols), allocate(cols), allocate(cols)];
  const list = allocateUninitialised(Int32Array, cols);
  const indices = allocateUninitialised(Uint32Array, cols);
  const batch = Math.ceil(BATCH_ENTRIES / rows);

  return (x, z, threshold, image) => {
    addTo(dense.fill(0), x);
    // These loops count where they could branch, since no processor can predict which way.
    let count = 0;
    for (let j = 0; j < cols; j++) {
      list[count] = j;
      count += Number(dense[j] === 0);
    }
    const bar = threshold - estimator.estimate(z, products, list.subarray(0, count));
    count = 0;
    for (let j = 0; j < cols; j++) {
      list[count] = j;
      count += Number(dense[j] !== 0) | Number(Math.abs(products[j]) >= bar);
    }

    image.fill(0);
    let [size, added] = [0, 0];
    for (let first = 0; first < count; first += batch) {
      const last = Math.min(count, first + batch);
      A.columnDots(list.subarray(first), last - first, z, products);
      for (let i = first; i < last; i++) {
        const noisy = products[list[i]] + dense[list[i]];
        indices[size] = list[i];
        values[size] = noisy - (Number(noisy > 0) - Number(noisy < 0)) * threshold;
        size += Number(Math.abs(noisy) > threshold);
      }
      // The kernel sums columns four at a time, and whole fours round as a single call would.
      const ready = last === count ? size - added : (size - added) & ~3;
      kernels.denseAddColumns(
        A.entries,
        rows,
        indices.subarray(added),
        ready,
        values.subarray(added),
        1,
        image,
      );
      added += ready;
    }
    return { length: cols, indices: indices.slice(0, size), values: values.slice(0, size) };
  };
}
