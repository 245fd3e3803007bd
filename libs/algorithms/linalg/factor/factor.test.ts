import fc from 'fast-check';
import { inverse, Matrix, SingularValueDecomposition } from 'ml-matrix';
import { onHeap } from '../../kernels/heap.js';
import { Random } from '../../random/random.js';
import { conditionedEnsemble, gaussianEnsemble } from '../../estimation/ensembles.js';
import { ridge } from '../../estimation/ridge.js';
import { System } from '../../estimation/system.js';
import { Cholesky } from './cholesky.js';
import { columnProducts, rowProducts } from './gram.js';
import { Tridiagonal } from './tridiagonal.js';

const plain = ({ entries, rows, cols }) => Matrix.from1DArray(cols, rows, [...entries]).transpose();
const error = (a, b) => Math.max(...[...a].map((value, i) => Math.abs(value - b[i])));

test('both factorisations invert a shifted Gram matrix as ml-matrix does, at any size', () => {
  const sizes = fc.tuple(
    fc.integer({ min: 1, max: 70 }),
    fc.integer({ min: 1, max: 300 }),
    fc.boolean(),
  );
  fc.assert(
    fc.property(sizes, ([size, other, byRows]) => {
      const random = Random.fromSeed(size + other);
      const [m, n] = byRows ? [size, other] : [other, size];
      const A = gaussianEnsemble({ m, n, complex: false }, random);
      const gram = () => (byRows ? rowProducts(A) : columnProducts(A));
      const B = byRows ? plain(A) : plain(A).transpose();
      const expected = inverse(B.mmul(B.transpose()).add(Matrix.eye(size).mul(0.3)));
      const b = Float64Array.from({ length: size }, () => random.normal());
      const x = expected.mmul(Matrix.columnVector([...b])).to1DArray();

      const cholesky = new Cholesky(gram(), size, 0.3);
      expect(error(cholesky.solve(onHeap(b)), x)).toBeLessThan(1e-10);
      expect(error(cholesky.inverseDiagonal(), expected.diag())).toBeLessThan(1e-10);
      const tridiagonal = new Tridiagonal(gram(), size);
      expect(error(tridiagonal.solve(onHeap(b), 0.3), x)).toBeLessThan(1e-10);
      const { passed, stopped } = tridiagonal.shares(0.3);
      expect(error([stopped, passed + stopped], [0.3 * expected.trace(), size])).toBeLessThan(1e-9);
    }),
    { seed: 1, numRuns: 25 },
  );
});

test('a Gram matrix of more rows than one batch is whole', () => {
  const A = gaussianEnsemble({ m: 203, n: 7, complex: false }, Random.fromSeed(1));
  const [gram, expected] = [rowProducts(A), plain(A).mmul(plain(A).transpose()).to1DArray()];
  const isLower = (_, at) => at % 203 <= Math.floor(at / 203);
  expect(error(gram.filter(isLower), expected.filter(isLower))).toBeLessThan(1e-14);
});

test.each([
  [20, 45, false],
  [45, 20, false],
  [21, 21, true],
])(
  'a conditioned %i × %i matrix has its condition number, and columns of mean square length 1',
  (m, n, complex) => {
    const A = plain(conditionedEnsemble({ m, n, complex }, Random.fromSeed(2), 1000));
    const values = new SingularValueDecomposition(A, { autoTranspose: true }).diagonal;
    expect(values[0] / values[Math.min(A.rows, A.columns) - 1]).toBeCloseTo(1000, 5);
    expect(A.norm() ** 2).toBeCloseTo(A.columns, 9);
  },
);

test.each([
  [60, 90, 3],
  [60, 90, 1e5],
  [90, 60, 1e5],
])('least squares on %i × %i with condition %d is the pseudo-inverse', (m, n, condition) => {
  const random = Random.fromSeed(3);
  const A = conditionedEnsemble({ m, n, complex: false }, random, condition);
  const y = Float64Array.from({ length: m }, () => random.normal());
  const svd = new SingularValueDecomposition(plain(A), { autoTranspose: true });
  const expected = svd.inverse().mmul(Matrix.columnVector([...y]));
  const { estimate } = ridge(new System(A, y, 1), 0, 1e-13);
  expect(error(estimate, expected.to1DArray()) / expected.norm()).toBeLessThan(1e-6);
});
