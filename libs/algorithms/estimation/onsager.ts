/**
 * AMP's memory term z·B, where B is the sum of the Jacobians of η at X's rows, over m. With several
 * vectors B is a matrix: its trace alone leaves some direction among them to grow at each step.
 * A group that kept its direction u, and lost the share λ of its norm, has the Jacobian
 * (1 − λ)I + λuuᵀ. For complex numbers the part that is linear in them has λuuᴴ/2.
 */
import { part, withScratch } from '../kernels/heap.js';
import { addScaled } from '../linalg/vector.js';
import { copyOf, type System } from './system.js';

/** Replaces z by z·B, given x = η(·; threshold). `parts` is 2 for complex numbers. */
export function applyOnsager(
  { A, groupSize, vectors }: System,
  parts: number,
  x: Float64Array,
  threshold: number,
  z: Float64Array,
): void {
  const [real, imaginary] = [
    new Float64Array(vectors * vectors),
    new Float64Array(vectors * vectors),
  ];
  for (let first = 0; first < x.length; first += groupSize) {
    let energy = 0;
    for (let i = first; i < first + groupSize; i++) energy += x[i] * x[i];
    if (energy === 0) continue;
    const lost = threshold / (Math.sqrt(energy) + threshold);
    const weight = lost / energy / parts;
    for (let row = first; row < first + groupSize; row += parts * vectors) {
      for (let l = 0; l < vectors; l++) {
        real[l * vectors + l] += 1 - lost;
        for (let j = 0; j < vectors; j++) {
          const [a, c] = [x[row + l], x[row + j]];
          const b = parts === 2 ? x[row + vectors + l] : 0;
          const d = parts === 2 ? x[row + vectors + j] : 0;
          real[l * vectors + j] += weight * (a * c + b * d);
          imaginary[l * vectors + j] += weight * (b * c - a * d);
        }
      }
    }
  }

  const m = A.rows / parts;
  withScratch(() => {
    const old = copyOf(z);
    z.fill(0);
    for (let l = 0; l < vectors; l++) {
      for (let j = 0; j < vectors; j++) {
        const [to, from] = [part(z, l, A.rows), part(old, j, A.rows)];
        addScaled(to, real[l * vectors + j] / m, from);
        const turn = imaginary[l * vectors + j] / m;
        for (let i = 0; turn !== 0 && i < A.rows; i += 2) {
          to[i] -= turn * from[i + 1];
          to[i + 1] += turn * from[i];
        }
      }
    }
  });
}
