import { allocateUninitialised } from '../../kernels/heap.js';
import { normals } from '../../linalg/testing/plain.js';
import { Random } from '../../random/random.js';
import { Lines, TIE } from './lines.js';

function listed(lines: Lines, step: number): number[] {
  const list = allocateUninitialised(Int32Array, lines.levels.length);
  return [...list.subarray(0, lines.listReaching(step, 0, list))];
}

test.each([true, false])('the scans find the first line to block (signed: %s)', (signed) => {
  const random = Random.fromSeed(1);
  for (let n = 1; n <= 40; n++) {
    const lines = new Lines(n, signed);
    lines.levels.set(Array.from({ length: n }, () => 2 * random.uniform() - 1));
    lines.slopes.set(normals(random, n).fill(0.01, 0, 1));
    const steps = [...lines.slopes].map((slope, j) =>
      signed || slope > 0 ? (Math.sign(slope) - lines.levels[j]) / slope : Infinity,
    );
    const first = Math.min(...steps);
    expect(lines.stepLimit(0)).toBeCloseTo(first, 8);
    expect(listed(lines, lines.stepLimit(0))).toEqual([steps.indexOf(first)]);
    expect(listed(lines, Infinity)).toEqual([...steps.keys()]);
  }
});

test('a slow line past its bound does not hide a fast one that a tied step would overrun', () => {
  const lines = new Lines(3, true);
  // The second line ties with the first, and takes a step of 5e-7 to become tight.
  lines.levels.set([1 + 3 * TIE, 1 - TIE / 2, 1 - 1e-7]);
  lines.slopes.set([1e-6, 1e-6, 1]);
  expect(listed(lines, lines.stepLimit(0))).toEqual([0, 1, 2]);
});
