import fc from 'fast-check';
import { Matrix, solve } from 'ml-matrix';
import { onHeap } from '../../kernels/heap.js';
import { gaussianMatrix } from '../../matrices/dense.js';
import { Random } from '../../random/random.js';
import { columnsOf, expectClose, normals, plainDot } from '../testing/plain.js';
import { Lu } from './lu.js';

const upTo = (length) => Array.from({ length }, (_, j) => j);

test('it solves with its columns, and with their transpose, as ml-matrix does', () => {
  const sizes = fc.tuple(fc.integer({ min: 1, max: 70 }), fc.integer({ min: 1, max: 20 }));
  fc.assert(
    fc.property(sizes, ([size, count]) => {
      const random = Random.fromSeed(100 * size + count);
      const A = gaussianMatrix(size, size + 5, random);
      const lu = new Lu(A, random.shuffle(upTo(A.cols)));
      const columns = columnsOf(A);
      const transposed = new Matrix(lu.columns.map((j) => columns[j]));
      const b = normals(random, size * count);
      const sides = Matrix.from1DArray(count, size, [...b]).transpose();
      const expected = solve(transposed.transpose(), sides).transpose().to1DArray();
      expectClose(lu.solve(onHeap(b.slice())), expected, 1e-8);
      const first = solve(transposed, sides).getColumn(0);
      expectClose(lu.solveTransposed(onHeap(b.slice(0, size))), first, 1e-8);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('it passes over columns that depend on earlier ones, and solves with those that are left', () => {
  const A = gaussianMatrix(20, 23, Random.fromSeed(1));
  const column = (j) => A.entries.subarray(20 * j, 20 * j + 20);
  column(3).fill(0);
  column(5).set(column(4));
  column(18).set(column(1).map((entry, i) => entry - 2 * column(17)[i]));
  expect(new Lu(A, upTo(23)).columns).toEqual(upTo(23).filter((j) => ![3, 5, 18].includes(j)));

  const short = new Lu(A, [4, 5, 7]);
  const b = column(4).map((entry, i) => 2 * entry - column(7)[i]);
  expectClose(short.solve(onHeap(b)), [2, -1, ...new Array(18).fill(0)]);
  const u = short.solveTransposed(onHeap(new Float64Array(20).fill(3)));
  expectClose([plainDot(column(4), u), plainDot(column(7), u)], [3, 3]);
});
