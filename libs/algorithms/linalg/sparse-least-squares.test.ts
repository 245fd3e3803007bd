import { Matrix, solve } from 'ml-matrix';
import { allocate } from '../kernels/heap.js';
import { countSketchMatrix, expanderMatrix } from '../matrices/sparse.js';
import { Random } from '../random/random.js';
import { ColumnRegularMatrix } from './column-regular-matrix.js';
import { SparseLeastSquares } from './sparse-least-squares.js';
import { columnsOf, expectClose, normals, plainDot, transpose } from './testing/plain.js';

test.each([
  ['an expander', expanderMatrix],
  ['a Count-Sketch', countSketchMatrix],
])('follows an SVD solve as columns of %s come and go', (_, draw) => {
  const random = Random.fromSeed(1);
  const [A, y] = [draw(42, 300, 7, random), normals(random, 42)];
  const all = columnsOf(A);
  const fit = new SparseLeastSquares(A, y, 30);
  const columns = [];
  for (let j = 0; j < 300; j++) {
    if (columns.length === 30) expect(fit.add(j)).toBe(false);
    if (columns.length === 30 || (columns.length > 1 && random.below(3) === 0)) {
      const position = random.below(columns.length);
      fit.remove(position);
      columns.splice(position, 1);
    } else {
      expect(fit.add(j)).toBe(true);
      columns.push(all[j]);
    }
    const B = transpose(columns);
    const weights = solve(new Matrix(B), Matrix.columnVector([...y]), true).to1DArray();
    expectClose(fit.solve(allocate(columns.length)), weights, 1e-11);
    const residual = B.map((row, i) => y[i] - plainDot(row, weights));
    expectClose(fit.residual, residual, 1e-11);
  }
});

test('refuses a repeated column and a combination of others, and stays as it was', () => {
  const rows = Int32Array.of(0, 1, 2, 3, 0, 2, 1, 3, 0, 1);
  const A = new ColumnRegularMatrix(5, 5, 2, rows);
  const fit = new SparseLeastSquares(A, Float64Array.of(4, 1, 5, 2, 7), 5);
  expect([0, 1, 2, 3, 4].map((j) => fit.add(j))).toEqual([true, true, true, false, false]);
  expectClose(fit.solve(allocate(3)), [1, 2, 3]);
  expectClose(fit.residual, [0, 0, 0, 0, 7]);
});
