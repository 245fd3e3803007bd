import fc from 'fast-check';
import { allocate, allocateUninitialised, onHeap, withScratch } from '../kernels/heap.js';
import { gaussianMatrix, rademacherMatrix } from '../matrices/dense.js';
import { PartialCosine } from '../matrices/partial-cosine.js';
import { PartialHadamard } from '../matrices/partial-hadamard.js';
import { countMinMatrix, countSketchMatrix, expanderMatrix } from '../matrices/sparse.js';
import { Random } from '../random/random.js';
import { DenseMatrix } from './dense-matrix.js';
import { columnNorms } from './heap-operator.js';
import { productEstimator } from './product-estimator.js';
import { toSparse } from './sparse-vector.js';
import { columnsOf, expectClose, normals, plainDot, transpose } from './testing/plain.js';
import { addScaled, dot, maxAbs, scale } from './vector.js';

const sparse = (draw) => (m, n, random) => draw(m, n, 1 + random.below(Math.min(m, 11)), random);
const FAMILIES = {
  gaussian: gaussianMatrix,
  rademacher: rademacherMatrix,
  expander: sparse(expanderMatrix),
  'count-min': sparse(countMinMatrix),
  'count-sketch': sparse(countSketchMatrix),
  cosine: (m, n, random) => new PartialCosine(n, random.subset(n, Math.min(m, n))),
  hadamard: (m, n, random) =>
    new PartialHadamard(2 ** (n % 7), random.subset(2 ** (n % 7), Math.min(m, 2 ** (n % 7)))),
};

const size = fc.integer({ min: 1, max: 75 });
const forAllSizes = (check: (m: number, n: number, random: Random) => void) =>
  fc.assert(
    fc.property(size, size, (m, n) => withScratch(() => check(m, n, Random.fromSeed(100 * m + n)))),
    { seed: 1, numRuns: 40 },
  );

test.each(Object.entries(FAMILIES))('%s products agree with plain loops', (_, draw) => {
  forAllSizes((m, n, random) => {
    const A = draw(m, n, random);
    const columns = columnsOf(A);
    const x = normals(random, A.cols).map((value) => (value > -0.5 ? value : 0));
    const r = normals(random, A.rows);
    const product = transpose(columns).map((row) => plainDot(row, x));
    expectClose(A.multiply(x), product);
    expectClose(A.multiplySparse(toSparse(x), new Float64Array(A.rows).fill(9)), product);
    expectClose(
      A.multiplyTransposed(r, allocate(A.cols).fill(9)),
      columns.map((column) => plainDot(column, r)),
    );
    expectClose(
      columnNorms(A).map((norm) => norm * norm),
      columns.map((column) => plainDot(column, column)),
    );
  });
});

test('vector kernels agree with plain loops, and stay inside their arrays', () => {
  forAllSizes((length, _, random) => {
    const [a, b] = [normals(random, length), normals(random, length)];
    const padded = allocate(length + 2).fill(7);
    const target = scale(padded.subarray(1, length + 1), 3, onHeap(a));
    addScaled(target, -2, onHeap(b));
    expect([...padded]).toEqual([7, ...a.map((value, i) => 3 * value - 2 * b[i]), 7]);
    expect(dot(a, b)).toBeCloseTo(plainDot(a, b), 11);
  });
});

test.each([
  [[], 0],
  [[-0, 1e-320, -3, 2], 3],
  [[1, -Infinity], Infinity],
  [[Infinity, NaN, 1], NaN],
])('the largest magnitude in %j is %d, on the heap and off it', (entries, largest) => {
  const vector = Float64Array.from(entries);
  expect([maxAbs(vector), maxAbs(onHeap(vector))]).toEqual([largest, largest]);
});

test('the transforms have the entries of their definitions', () => {
  const frequencies = [0, 1, 6, 12];
  const cosine = frequencies.map((f) =>
    Array.from(
      { length: 13 },
      (_, j) => Math.sqrt((f ? 2 : 1) / 4) * Math.cos((Math.PI * f * (2 * j + 1)) / 26),
    ),
  );
  expectClose(transpose(columnsOf(new PartialCosine(13, frequencies))).flat(), cosine.flat());
  const sylvester = [
    [1, 1, 1, 1],
    [1, -1, 1, -1],
    [1, 1, -1, -1],
    [1, -1, -1, 1],
  ];
  expectClose(
    columnsOf(new PartialHadamard(4, [0, 1, 2, 3])).flat(),
    sylvester.flat().map((sign) => sign / 2),
  );
});

test('an estimator stays within its error bound, and is exact where refined', () => {
  forAllSizes((m, n, random) => {
    const A = (n % 2 ? gaussianMatrix : rademacherMatrix)(m, n, random);
    const estimator = productEstimator(A);
    // A multiple of a column gives the largest product, and a unit vector the largest entry.
    const unit = allocate(m).fill(-1e-30, m - 1);
    for (const r of [onHeap(normals(random, m)), scale(A.column(0), 1e20), unit, allocate(m)]) {
      const exact = A.multiplyTransposed(r);
      const estimate = allocate(n);
      const bound = estimator.estimate(r, estimate);
      expectClose(estimate, exact, bound);
      expect(bound).toBeLessThanOrEqual(3e-4 * estimator.largestNorm * Math.sqrt(dot(r, r)));
      const list = allocateUninitialised(Int32Array, 1).fill(n - 1);
      const partial = allocate(n);
      expect(estimator.estimate(r, partial, list)).toBe(bound);
      expect([...partial]).toEqual([...estimate].fill(0, 0, n - 1));
      estimator.refine(list, 1, r, estimate);
      expect(estimate[n - 1]).toBe(exact[n - 1]);
    }
  });
});

test('vectors of the wrong length and columns out of range are refused', () => {
  const A = DenseMatrix.fromRows([
    [1, 2, 3],
    [4, 5, 6],
  ]);
  expect([...A.multiply(Float64Array.of(1, 0, -1))]).toEqual([-2, -2]);
  expect(() => A.multiply(new Float64Array(2))).toThrow('length 3');
  expect(() => A.multiplyTransposed(new Float64Array(2), new Float64Array(2))).toThrow('length 3');
  expect(() => A.column(3)).toThrow('no column 3');
});
