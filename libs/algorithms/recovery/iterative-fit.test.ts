import fc from 'fast-check';
import { withScratch } from '../kernels/heap.js';
import { toDense, toSparse } from '../linalg/sparse-vector.js';
import { expectClose, normals } from '../linalg/testing/plain.js';
import { addScaled, norm2 } from '../linalg/vector.js';
import { gaussianMatrix } from '../matrices/dense.js';
import { PartialCosine } from '../matrices/partial-cosine.js';
import { PartialHadamard } from '../matrices/partial-hadamard.js';
import { expanderMatrix } from '../matrices/sparse.js';
import { Random } from '../random/random.js';
import { amp } from './amp.js';
import { chooseFit } from './choose-fit.js';
import { cosamp } from './greedy/cosamp.js';
import { htp } from './greedy/htp.js';
import { omp } from './greedy/omp.js';
import { subspacePursuit } from './greedy/subspace-pursuit.js';
import { IterativeFit } from './iterative-fit.js';
import { leastNorm } from './least-norm.js';
import { SupportFit } from './support-fit.js';
import { opaque, plant } from './testing/instances.js';

const [m, n] = [301, 702];

describe.each([
  ['gaussian', (random) => gaussianMatrix(m, n, random)],
  ['fourier', (random) => new PartialCosine(n, random.subset(n, m)).quicker()],
  ['expander', (random) => expanderMatrix(m, n, 8, random)],
])('on %s', (_, draw) => {
  test.each([0, 0.1])('the fit is that of a factorisation, with noise %d', (noise) => {
    const random = Random.fromSeed(1);
    const A = draw(random);
    const { x, y } = plant(A, 60, random, () => random.normal());
    addScaled(y, noise, normals(random, m));
    const fits = [new IterativeFit(A, y, m), new SupportFit(A, y, m)];
    const spare = toSparse(plant(A, 120, random).x);
    for (const fit of fits) [spare, toSparse(x)].forEach((columns) => fit.include(columns));
    const [found, expected] = fits.map((fit) => fit.solution());
    expect(found.indices).toEqual(expected.indices);
    const difference = norm2(addScaled(fits[0].residual.slice(), -1, fits[1].residual));
    expect(difference).toBeLessThan(5e-3 * fits[1].residualNorm + 1e-12 * norm2(y));
    expectClose(found.values, expected.values, 1e-11 + 0.05 * noise);
  });

  test.each([
    ['cosamp', (A, y, k) => cosamp(A, y, k, { candidates: 100, maxIterations: 50 })],
    ['subspace pursuit', (A, y, k) => subspacePursuit(A, y, k, 50)],
    ['htp', (A, y, k) => htp(A, y, k, { stepSize: 1, maxIterations: 50 })],
  ])('%s finds the same x with either fit, within one iteration', (_, solve) => {
    const random = Random.fromSeed(2);
    const A = draw(random);
    const { y } = plant(A, 64, random, () => random.normal());
    const [found, expected] = [solve(A, y, 64), solve(opaque(A), y, 64)];
    expect(Math.abs(found.iterations - expected.iterations)).toBeLessThanOrEqual(1);
    expectClose(
      toDense(found.estimate),
      toDense(expected.estimate),
      expected.ending === 'converged' ? 1e-10 : 1e-2,
    );
  });
});

test('OMP takes the same steps on an expander with the sparse fit as with the dense one', () => {
  const random = Random.fromSeed(5);
  const A = expanderMatrix(m, n, 8, random);
  const { y } = plant(A, 50, random, () => random.normal());
  addScaled(y, 0.01, normals(random, m));
  const [found, expected] = [A, opaque(A)].map((each) => omp(each, y, 200).estimate);
  expect(found.indices).toEqual(expected.indices);
  expectClose(found.values, expected.values, 1e-10);
});

test.each([1, 2, 3])(
  'with d = %d, the sparse fit leaves out the columns that the dense one does',
  (d) => {
    const random = Random.fromSeed(d);
    const [A, y] = [expanderMatrix(m, n, d, random), normals(random, m)];
    const [sparse, dense] = [chooseFit(A, y, 240, 'in-batches'), new SupportFit(A, y, 240)];
    // The first columns come round again.
    const offered = Array.from({ length: 260 }, (_, i) => i % 230);
    expect(offered.map((j) => sparse.add(j))).toEqual(offered.map((j) => dense.add(j)));
    expectClose(sparse.solution().values, dense.solution().values, 1e-9);
  },
);

test.each([
  ['even cosines', (random) => new PartialCosine(n, random.subset(n, m)).quicker()],
  ['odd cosines', (random) => new PartialCosine(1001, random.subset(1001, m)).quicker()],
  ['a Hadamard matrix', (random) => new PartialHadamard(512, random.subset(512, m))],
])('the least norm on %s is the one that iterations reach', (_, draw) => {
  const random = Random.fromSeed(6);
  const [A, y] = [draw(random), normals(random, m)];
  expectClose(leastNorm(A, y).estimate, leastNorm(opaque(A), y).estimate, 1e-12);
});

test.each([
  [150, 163],
  [101, 333],
  [150, 800],
  [40, 5000],
])('a factor or rough products leave the least-norm solution of %d × %d as it is', (rows, cols) => {
  const random = Random.fromSeed(3);
  const A = gaussianMatrix(rows, cols, random);
  const y = normals(random, rows);
  expectClose(leastNorm(A, y).estimate, leastNorm(opaque(A), y).estimate, 1e-8);
});

test("screening changes no bit of AMP's answer", () => {
  const random = Random.fromSeed(4);
  const A = gaussianMatrix(m, n, random);
  const { y } = plant(A, 60, random);
  const settings = { tau: 1.2, maxIterations: 40 };
  expect(amp(A, y, settings)).toEqual(amp(opaque(A), y, settings));
});

test('the quicker cosine transform is the same matrix', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 90 }), fc.nat(), (cols, seed) =>
      withScratch(() => {
        const random = Random.fromSeed(seed);
        const A = new PartialCosine(cols, random.subset(cols, 1 + random.below(cols)));
        const [x, r] = [normals(random, cols), normals(random, A.rows)];
        expectClose(A.quicker().multiply(x), A.multiply(x));
        expectClose(A.quicker().multiplySparse(toSparse(x)), A.multiply(x));
        expectClose(A.quicker().multiplyTransposed(r), A.multiplyTransposed(r));
      }),
    ),
    { seed: 1 },
  );
});
