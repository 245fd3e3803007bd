import { Matrix, pseudoInverse } from 'ml-matrix';
import { DenseMatrix } from '../../linalg/dense-matrix.js';
import { toDense, toSparse } from '../../linalg/sparse-vector.js';
import {
  columnsOf,
  expectClose,
  normals,
  plainDot,
  transpose,
} from '../../linalg/testing/plain.js';
import { gaussianMatrix } from '../../matrices/dense.js';
import { countMinMatrix } from '../../matrices/sparse.js';
import { Random } from '../../random/random.js';
import { leastNorm } from '../least-norm.js';
import { sparsest } from '../sparsest.js';
import { opaque, plant } from '../testing/instances.js';
import { cosamp } from './cosamp.js';
import { htp } from './htp.js';
import { iht } from './iht.js';
import { niht } from './niht.js';
import { omp } from './omp.js';
import { regularise, romp } from './romp.js';
import { subspacePursuit } from './subspace-pursuit.js';

const leastSquares = (columns: number[][], y) =>
  pseudoInverse(new Matrix(transpose(columns)), 1e-12)
    .mmul(Matrix.columnVector([...y]))
    .to1DArray();

describe('three iterations match the textbook, written with dense arrays', () => {
  const [m, n, k] = [45, 101, 13];
  const random = Random.fromSeed(4);
  const drawn = columnsOf(gaussianMatrix(m, n, random));
  const columns = drawn.map((column) => column.map((value) => value / Math.hypot(...column)));
  const rows = transpose(columns);
  const A = DenseMatrix.fromRows(rows);
  const { y } = plant(A, k, random, () => random.normal());

  const gradient = (x) => {
    const r = rows.map((row, i) => y[i] - plainDot(row, x));
    return columns.map((column) => plainDot(column, r));
  };
  const top = (v: number[], count) =>
    [...v.keys()].sort((a, b) => Math.abs(v[b]) - Math.abs(v[a])).slice(0, count);
  const only = (v, support) => v.map((value, j) => (support.includes(j) ? value : 0));
  const supportOf = (x: number[]) => [...x.keys()].filter((j) => x[j] !== 0);
  const hard = (v) => only(v, top(v, k));
  const step = (x, mu) => gradient(x).map((slope, j) => x[j] + mu * slope);
  const fitOn = (...supports: number[][]) => {
    const support = [...new Set(supports.flat())];
    const weights = leastSquares(
      support.map((j) => columns[j]),
      y,
    );
    return columns.map((_, j) => weights[support.indexOf(j)] ?? 0);
  };
  const bestStep = (x) => {
    const g = supportOf(x).length ? only(gradient(x), supportOf(x)) : hard(gradient(x));
    return plainDot(g, g) / rows.reduce((sum, row) => sum + plainDot(row, g) ** 2, 0);
  };

  test.each([
    ['iht', (B, t) => iht(B, y, k, { stepSize: 0.4, maxIterations: t }), (x) => hard(step(x, 0.4))],
    [
      'niht',
      (B, t) => niht(B, y, k, { backtracking: false, maxIterations: t }),
      (x) => hard(step(x, bestStep(x))),
    ],
    [
      'htp',
      (B, t) => htp(B, y, k, { stepSize: 1, maxIterations: t }),
      (x) => fitOn(top(step(x, 1), k)),
    ],
    ['omp', (B, t) => omp(B, y, t), (x) => fitOn(supportOf(x), top(gradient(x), 1))],
    [
      'cosamp',
      (B, t) => cosamp(B, y, k, { candidates: k + 2, maxIterations: t }),
      (x) => hard(fitOn(supportOf(x), top(gradient(x), k + 2))),
    ],
    [
      'subspace pursuit',
      (B, t) => subspacePursuit(B, y, k, t),
      (x) => fitOn(top(fitOn(supportOf(x), top(gradient(x), k)), k)),
    ],
  ])('%s', (_, solve, iterate) => {
    const misfit = (x) => Math.hypot(...rows.map((row, i) => y[i] - plainDot(row, x)));
    const iterates = [iterate(Array(n).fill(0))];
    while (iterates.length < 3) iterates.push(iterate(iterates.at(-1)));
    const [best] = iterates.toSorted((a, b) => misfit(a) - misfit(b));
    expect(best).not.toBe(iterates[0]);
    expectClose(toDense(solve(A, 3).estimate), best, 1e-9);
    expect(solve(A, 30)).toEqual(solve(opaque(A), 30));
  });

  test('with backtracking, every NIHT iteration lowers the residual', () => {
    const misfits = Array.from({ length: 12 }, (_, t) => {
      const { estimate } = niht(A, y, k, { backtracking: true, maxIterations: t + 1 });
      return Math.hypot(...A.multiplySparse(estimate).map((value, i) => value - y[i]));
    });
    misfits.slice(1).forEach((misfit, t) => expect(misfit).toBeLessThan(misfits[t]));
  });
});

test('OMP and ROMP recover (1, 0, −3, 0) from A = 2I', () => {
  const A = DenseMatrix.fromRows(
    [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => (i === j ? 2 : 0))),
  );
  const y = Float64Array.of(2, 0, -6, 0);
  expectClose(toDense(omp(A, y, 2).estimate), [1, 0, -3, 0]);
  expectClose(toDense(romp(A, y, 2, 4).estimate), [1, 0, -3, 0]);
});

test('ROMP takes the comparable group with the most energy, which need not hold the largest', () => {
  const u = toSparse(Float64Array.of(10, -4.9, 4.5, 4.8, -4.7, 4.6, 2));
  expect([...regularise(u).indices]).toEqual([1, 2, 3, 4, 5]);
});

test.each([
  ['wide', (random) => gaussianMatrix(20, 45, random)],
  ['tall', (random) => gaussianMatrix(30, 12, random)],
  ['square', (random) => gaussianMatrix(31, 31, random)],
  ['tall and singular', () => new DenseMatrix(3, 2, Float64Array.of(1, -1, 1, -1, 1, -1), true)],
  ['rank-deficient', (random) => countMinMatrix(20, 45, 4, random)],
])('the least-norm solution of a %s system is the pseudo-inverse’s', (_, draw) => {
  const random = Random.fromSeed(5);
  const A = draw(random);
  const y = normals(random, A.rows);
  expectClose(leastNorm(A, y).estimate, leastSquares(columnsOf(A), y), 1e-9);
});

test('ℓ0 finds the sparsest solution from only k + 1 measurements', () => {
  const random = Random.fromSeed(6);
  const A = gaussianMatrix(4, 15, random);
  const { x, y } = plant(A, 3, random);
  expectClose(toDense(sparsest(A, y, 4, 0).estimate), x, 1e-9);
  expect(sparsest(A, y, 2, 0)).toMatchObject({ converged: false, iterations: 15 + 105 });
});

test('NIHT does not wait out its patience at a fit that no step could leave', () => {
  const random = Random.fromSeed(21);
  const A = gaussianMatrix(120, 300, random);
  const { x, y } = plant(A, 10, random);
  const noise = normals(random, 120);
  const noisy = y.map((value, i) => value + 0.01 * noise[i]);
  const limits = { backtracking: false, maxIterations: 1000, patience: 300 };
  const { estimate, iterations, ending } = niht(A, noisy, 10, limits);
  const support = toSparse(x).indices;
  expect([estimate.indices, ending]).toEqual([support, 'stalled']);
  const columns = columnsOf(A);
  expectClose(
    estimate.values,
    leastSquares(
      Array.from(support, (j) => columns[j]),
      noisy,
    ),
    1e-4,
  );
  expect(iterations).toBeLessThan(60);
});
