/** Vector arithmetic. Any Float64Array is accepted; those on the kernel heap are not copied. */
import { isOnHeap, onHeap, withScratch } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';

/** This leaves room for the square of a residual that is 10⁻¹² of the vector. */
const LEAST_SQUARE = 1e-284;

/** Kernels check no bounds, so a wrong length would read or overwrite another array. */
export function requireLength(vector: { readonly length: number }, length: number): void {
  if (vector.length !== length) {
    throw new RangeError(`Expected a vector of length ${length}, but got ${vector.length}.`);
  }
}

export function dot(a: Float64Array, b: Float64Array): number {
  requireLength(b, a.length);
  if (isOnHeap(a) && isOnHeap(b)) return kernels.vectorDot(a, b, a.length);
  return withScratch(() => dot(onHeap(a), onHeap(b)));
}

export function norm2(vector: Float64Array): number {
  return Math.sqrt(dot(vector, vector));
}

export function norm1(vector: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += Math.abs(vector[i]);
  return sum;
}

export function countNonZeros(vector: Float64Array): number {
  let count = 0;
  for (let i = 0; i < vector.length; i++) count += Number(vector[i] !== 0);
  return count;
}

export function maxAbs(vector: Float64Array): number {
  if (isOnHeap(vector)) return kernels.vectorMaxAbs(vector, vector.length);
  let largest = 0;
  for (let i = 0; i < vector.length; i++) largest = Math.max(largest, Math.abs(vector[i]));
  return largest;
}

/** target += factor · source */
export function addScaled(
  target: Float64Array,
  factor: number,
  source: Float64Array,
): Float64Array {
  requireLength(source, target.length);
  if (isOnHeap(target) && isOnHeap(source)) {
    kernels.vectorAddScaled(target, factor, source, target.length);
  } else {
    for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
  }
  return target;
}

/** target = factor · source, or a scaling in place when there is no source. */
export function scale(
  target: Float64Array,
  factor: number,
  source: Float64Array = target,
): Float64Array {
  requireLength(source, target.length);
  if (isOnHeap(target) && isOnHeap(source)) {
    kernels.vectorScale(target, factor, source, target.length);
  } else {
    for (let i = 0; i < target.length; i++) target[i] = factor * source[i];
  }
  return target;
}

/** Solvers compare lengths, and would take one whose square overflows or underflows for an exact fit. */
export function requireMeasurable(name: string, vector: Float64Array): void {
  const square = dot(vector, vector);
  if ((square > LEAST_SQUARE && square < Infinity) || maxAbs(vector) === 0) return;
  throw new RangeError(
    `${name} has entries of size ${maxAbs(vector).toExponential(0)}, whose squares doubles cannot hold. Rescale the matrix or the signal.`,
  );
}
