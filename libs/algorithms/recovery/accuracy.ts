/** How good an estimate is, at a cost that follows the non-zeros of it and of the signal. */
import { allocateUninitialised, part } from '../kernels/heap.js';
import { log10 } from '../kernels/portable-math.js';
import { addSparse } from '../linalg/sparse-arithmetic.js';
import type { SparseVector } from '../linalg/sparse-vector.js';
import { maxAbs, norm1, norm2 } from '../linalg/vector.js';
import { keepLargest } from '../selection/top-k.js';

/** Exact recovery has this ratio, which is about all that doubles can show. */
export const MAX_SNR_DB = 300;
/** Entries this small beside the estimate's largest are not part of its support. */
const NEGLIGIBLE = 1e-8;

export const GUARANTEES = ['l1_l1', 'l2_l1', 'l2_l2', 'linf_l1', 'linf_l2'] as const;
export type Guarantee = (typeof GUARANTEES)[number];

export interface Accuracy {
  /** ‖x̂ − x‖₂ / ‖x‖₂, or ‖x̂‖₂ when x = 0. */
  readonly relativeError: number;
  readonly snrDb: number;
  readonly precision: number;
  readonly recall: number;
  /** The k largest entries of the estimate are at the places of the signal's k largest. */
  readonly sameHead: boolean;
  /** The least C with which each guarantee holds; undefined when there is no tail and no noise. */
  readonly constants?: Readonly<Record<Guarantee, number>>;
}

/** The entries of estimate − x on the union of their supports, on the heap. */
function errorOf({ indices, values }: SparseVector, x: SparseVector): Float64Array {
  const error = allocateUninitialised(Float64Array, indices.length + x.indices.length);
  let [size, at] = [0, 0];
  for (let i = 0; i < x.indices.length; i++) {
    const j = x.indices[i];
    while (at < indices.length && indices[at] < j) error[size++] = values[at++];
    error[size++] = (at < indices.length && indices[at] === j ? values[at++] : 0) - x.values[i];
  }
  while (at < indices.length) error[size++] = values[at++];
  return part(error, 0, size);
}

/** The number of `head`'s places at which the estimate exceeds `floor`. */
function hits(head: SparseVector, { indices, values }: SparseVector, floor: number): number {
  let count = 0;
  for (let i = 0, at = 0; i < head.indices.length; i++) {
    while (at < indices.length && indices[at] < head.indices[i]) at++;
    if (indices[at] === head.indices[i] && Math.abs(values[at]) > floor) count++;
  }
  return count;
}

/**
 * Whether the estimate's k largest entries take in all of `head`'s places, at each of which it has an
 * entry. Ties go to the earlier. Ranking the weakest of them is far quicker than selecting k.
 */
function leads(head: SparseVector, { indices, values }: SparseVector, k: number): boolean {
  let [weakest, bar] = [0, Infinity];
  for (let i = 0, at = 0; i < head.indices.length; i++) {
    while (indices[at] < head.indices[i]) at++;
    if (Math.abs(values[at]) <= bar) [weakest, bar] = [at, Math.abs(values[at])];
  }
  let ahead = 0;
  for (let at = 0; at < values.length && ahead < k; at++) {
    ahead += Number(at < weakest ? Math.abs(values[at]) >= bar : Math.abs(values[at]) > bar);
  }
  return ahead < k;
}

/** Noise of ℓ2 size ν, in the signal's units, counts as that much more tail spread over k entries. */
function guaranteeConstants(
  error: Float64Array,
  tail: Float64Array,
  k: number,
  nu: number,
): Accuracy['constants'] {
  const rootK = Math.sqrt(Math.max(k, 1));
  const tail1 = norm1(tail) + rootK * nu;
  const tail2 = norm2(tail) + nu;
  if (tail2 === 0) return undefined;
  return {
    l1_l1: norm1(error) / tail1,
    l2_l1: norm2(error) / (tail1 / rootK),
    l2_l2: norm2(error) / tail2,
    linf_l1: maxAbs(error) / (tail1 / (rootK * rootK)),
    linf_l2: maxAbs(error) / (tail2 / rootK),
  };
}

/** `noise` is ‖e‖₂ / ‖Ax‖₂. */
export function measureAccuracy(
  x: SparseVector,
  estimate: SparseVector,
  k: number,
  noise: number,
): Accuracy {
  const error = errorOf(estimate, x);
  const size = norm2(x.values);
  const relativeError = norm2(error) / (size || 1);
  const head = x.indices.length > k ? keepLargest(x, k) : x;
  const tail = head === x ? new Float64Array(0) : addSparse(x, -1, head).values;

  const { values } = estimate;
  const floor = NEGLIGIBLE * maxAbs(values);
  let reported = 0;
  for (let i = 0; i < values.length; i++) reported += Number(Math.abs(values[i]) > floor);
  const found = hits(head, estimate, floor);
  const wanted = head.indices.length;
  return {
    relativeError,
    snrDb: Math.min(MAX_SNR_DB, -20 * log10(relativeError)),
    precision: reported > 0 ? found / reported : 1,
    recall: wanted > 0 ? found / wanted : 1,
    sameHead: found === wanted && (reported <= k || wanted === 0 || leads(head, estimate, k)),
    constants: guaranteeConstants(error, tail, k, noise * size),
  };
}
