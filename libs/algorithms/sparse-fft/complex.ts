import { kernels, reservedArray } from '../kernels/kernels.js';
import { atan2 } from '../kernels/portable-math.js';

export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** Where a kernel can leave one complex number. */
export const KERNEL_RESULT = reservedArray(Float64Array, kernels.toneResult(), 2);

/** e^(2πi·frequency·time/n), with the product reduced exactly. Both are from 0 to n − 1. */
export function phasor(frequency: number, time: number, n: number): Complex {
  kernels.tonePhasor(frequency, time, n, KERNEL_RESULT);
  return entry(KERNEL_RESULT, 0);
}

/** Entry j of an interleaved vector. */
export function entry(vector: Float64Array, j: number): Complex {
  return { re: vector[2 * j], im: vector[2 * j + 1] };
}

export function times(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

/** a·b̄ */
export function timesConjugate(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re + a.im * b.im, im: a.im * b.re - a.re * b.im };
}

export function scale(z: Complex, factor: number): Complex {
  return { re: z.re * factor, im: z.im * factor };
}

export function plus(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im };
}

export function minus(a: Complex, b: Complex): Complex {
  return { re: a.re - b.re, im: a.im - b.im };
}

/** |z|² */
export function energy(z: Complex): number {
  return z.re * z.re + z.im * z.im;
}

/** The angle from `from` to `to` as a share of a whole turn, from −1/2 to 1/2. */
export function turnsBetween(from: Complex, to: Complex): number {
  const ratio = timesConjugate(to, from);
  return atan2(ratio.im, ratio.re) / (2 * Math.PI);
}

export const ZERO: Complex = { re: 0, im: 0 };
