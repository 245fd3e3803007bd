import { Matrix, solve } from 'ml-matrix';
import { allocate } from '../kernels/heap.js';
import { Random } from '../random/random.js';
import { LeastSquares } from './least-squares.js';
import { expectClose, normals, plainDot, transpose } from './testing/plain.js';

test.each([1, 6, 13, 22])('follows an SVD solve as columns of length %d come and go', (rows) => {
  const random = Random.fromSeed(rows);
  const y = normals(random, rows);
  const fit = new LeastSquares(y, rows);
  const columns: number[][] = [];
  for (let change = 0; change < 200; change++) {
    if (fit.size === 0 || (fit.size < rows && random.uniform() < 0.6)) {
      const column = normals(random, rows);
      expect(fit.add(column)).toBe(true);
      columns.push([...column]);
    } else {
      const position = random.below(fit.size);
      fit.remove(position);
      columns.splice(position, 1);
    }
    if (fit.size === 0) continue;
    const B = transpose(columns);
    const expected = solve(new Matrix(B), Matrix.columnVector([...y]), true).to1DArray();
    expectClose(fit.solve(allocate(fit.size)), expected, 1e-7);
    expectClose(fit.solveInBlocks(allocate(fit.size)), expected, 1e-7);
    expectClose(
      fit.residual,
      B.map((row, i) => y[i] - plainDot(row, expected)),
      1e-9,
    );
  }
});

test('refuses a dependent column, and says what it depends on', () => {
  const fit = new LeastSquares(Float64Array.of(1, 2, 3), 3);
  fit.add(Float64Array.of(1, 1, 0));
  fit.add(Float64Array.of(0, 1, 1));
  expect(fit.add(new Float64Array(3))).toBe(false);
  expect(fit.add(Float64Array.of(2, -1, -3))).toBe(false);
  expect(fit.size).toBe(2);
  expectClose(fit.solveForRefused(allocate(2)), [2, -3]);
});

test('a tiny residual is still orthogonal to nearly parallel columns', () => {
  const columns = [Float64Array.of(1, 1, 1, 1), Float64Array.of(1, 1 + 1e-7, 1, 1 - 1e-7)];
  const fit = new LeastSquares(Float64Array.of(0.3 + 1e-11, 0.3, 0.3, 0.3), 2);
  for (const column of columns) fit.add(column);
  for (const column of columns)
    expect(Math.abs(plainDot(column, fit.residual))).toBeLessThan(1e-13 * fit.residualNorm);
});
