import { createRequire } from 'node:module';
import fc from 'fast-check';
import { allocate, withScratch } from '../../kernels/heap.js';
import { DenseMatrix } from '../../linalg/dense-matrix.js';
import { toDense, toSparse } from '../../linalg/sparse-vector.js';
import { columnsOf, expectClose, normals, transpose } from '../../linalg/testing/plain.js';
import { productEstimator } from '../../linalg/product-estimator.js';
import { addScaled, dot, norm1, norm2 } from '../../linalg/vector.js';
import { gaussianMatrix, rademacherMatrix } from '../../matrices/dense.js';
import { PartialHadamard } from '../../matrices/partial-hadamard.js';
import { countMinMatrix, expanderMatrix } from '../../matrices/sparse.js';
import { Random } from '../../random/random.js';
import { opaque, plant } from '../testing/instances.js';
import { ascend } from './ascent.js';
import { basisPursuit, pursueByAscent } from './basis-pursuit.js';
import { bpdn } from './bpdn.js';
import { verifyInfeasible, verifyOptimal } from './certificate.js';
import { isWorthWatching } from './watch-list.js';

const highs = await createRequire(import.meta.url)('highs')();

/** min Σ(p + q) subject to A(p − q) = y, without the q when x ≥ 0. */
function highsObjective(A, y, signed: boolean): number {
  const term = (weight, name) => `${weight < 0 ? '-' : '+'} ${Math.abs(weight)} ${name}`;
  const parts: [string, number][] = signed
    ? [
        ['p', 1],
        ['q', -1],
      ]
    : [['p', 1]];
  const sum = (weightOf) =>
    parts
      .flatMap(([name, sign]) =>
        Array.from({ length: A.cols }, (_, j) => term(weightOf(j, sign), name + j)),
      )
      .join(' ');
  const constraints = transpose(columnsOf(A)).map(
    (row, i) => `${sum((j, sign) => sign * row[j])} = ${y[i]}`,
  );
  const solution = highs.solve(
    `Minimize\n${sum(() => 1)}\nSubject To\n${constraints.join('\n')}\nEnd`,
  );
  expect(solution.Status).toBe('Optimal');
  return solution.ObjectiveValue;
}

const MATRICES = {
  gaussian: (random) => gaussianMatrix(31, 90, random),
  rademacher: (random) => rademacherMatrix(30, 91, random),
  expander: (random) => expanderMatrix(40, 160, 6, random),
  'count-min, which lacks full rank': (random) => countMinMatrix(36, 120, 4, random),
  hadamard: (random) => new PartialHadamard(64, random.subset(64, 26)),
};

describe.each(Object.entries(MATRICES))('on %s', (_, draw) => {
  test.each([true, false])("basis pursuit has HiGHS's objective (signed: %s)", (signed) => {
    const random = Random.fromSeed(1);
    const recovered = [3, 6, 9, 12, 16, 20, 28].map((k) => {
      const A = draw(random);
      const { x, y } = plant(A, k, random, () => (signed ? random.sign() : 1));
      const { estimate, converged } = basisPursuit(A, y, { signed });
      expect(converged).toBe(true);
      expect(norm1(estimate.values)).toBeCloseTo(highsObjective(A, y, signed), 7);
      return norm2(addScaled(toDense(estimate), -1, x)) < 1e-9;
    });
    expect([recovered.at(0), recovered.at(-1)]).toEqual([true, false]);
  });

  test.each([0.02, 0.3])(
    'bpdn with ε = %d‖y‖ has the objective of an independent lasso',
    (share) => {
      const random = Random.fromSeed(2);
      const A = draw(random);
      const { y } = plant(A, 12, random);
      const { estimate } = bpdn(A, y, share * norm2(y));
      const r = addScaled(y.slice(), -1, A.multiplySparse(estimate));
      expect(norm2(r)).toBeCloseTo(share * norm2(y), 10);

      // The lasso at the matching λ, by coordinate descent, must reach the same ‖x‖₁ and residual.
      const lambda = Math.max(...A.multiplyTransposed(r).map(Math.abs));
      const columns = Array.from({ length: A.cols }, (_, j) => A.column(j));
      const x = new Float64Array(A.cols);
      const residual = addScaled(allocate(A.rows), 1, y);
      for (let sweep = 0, moved = 1; moved > 1e-11 && sweep < 50_000; sweep++) {
        moved = 0;
        columns.forEach((column, j) => {
          const free = dot(column, residual) + dot(column, column) * x[j];
          const next =
            (Math.sign(free) * Math.max(0, Math.abs(free) - lambda)) / dot(column, column);
          addScaled(residual, x[j] - next, column);
          moved += Math.abs(next - x[j]);
          x[j] = next;
        });
      }
      expect(norm1(estimate.values)).toBeCloseTo(norm1(x), 6);
      expectClose(r, residual, 1e-6);
    },
  );
});

test('an expander whose columns must repeat gets an optimal answer', () => {
  for (let seed = 0; seed < 20; seed++) {
    const random = Random.fromSeed(seed);
    const A = expanderMatrix(4, 8, 2, random);
    const { y } = plant(A, 1 + (seed % 4), random);
    expect(norm1(basisPursuit(A, y).estimate.values)).toBeCloseTo(highsObjective(A, y, true), 9);
  }
});

test('the 16-bit estimator changes no step', () => {
  const random = Random.fromSeed(3);
  for (const k of [20, 45]) {
    const A = gaussianMatrix(101, 203, random);
    const { y } = plant(A, k, random);
    expect(basisPursuit(A, y)).toEqual(basisPursuit(opaque(A), y));
  }
});

test.each([
  ['gaussian', gaussianMatrix, 301, 903, true],
  ['gaussian', gaussianMatrix, 130, 2050, false],
  ['rademacher', rademacherMatrix, 256, 1024, true],
])('the watch list changes no step on %s matrices (%#)', (_, draw, m, n, signed) => {
  const random = Random.fromSeed(4);
  for (const k of [m / 8, m / 4, m / 2].map(Math.floor)) {
    const A = draw(m, n, random);
    expect(isWorthWatching(A, productEstimator(A))).toBe(true);
    const { y } = plant(A, k, random, () => (signed ? random.sign() : 1));
    const path = (A) => {
      const { active, steps } = ascend({ A, y, epsilon: 0, signed });
      return { steps, estimate: active.estimate() };
    };
    expect(path(A)).toEqual(path(opaque(A)));
  }
});

test('a watch list that nothing blocks still proves a program infeasible', () => {
  const random = Random.fromSeed(5);
  const A = gaussianMatrix(2200, 121, random);
  const y = normals(random, A.rows);
  const solution = pursueByAscent({ A, y, epsilon: 0, signed: true });
  expect(solution.converged).toBe(false);
  expect(solution).toEqual(pursueByAscent({ A: opaque(A), y, epsilon: 0, signed: true }));
});

test('tiny tied, singular and overdetermined programs all end with a certificate', () => {
  const size = fc.integer({ min: 1, max: 14 });
  fc.assert(
    fc.property(size, size, fc.nat(), (m, n, seed) =>
      withScratch(() => {
        const random = Random.fromSeed(seed);
        const A = new DenseMatrix(
          m,
          n,
          Float64Array.from({ length: m * n }, () => random.below(3) - 1),
        );
        const { x, y } = plant(A, random.below(n + 1), random);
        const exact = basisPursuit(A, y);
        expect(exact.converged).toBe(true);
        expect(norm1(exact.estimate.values)).toBeLessThanOrEqual(norm1(x) + 1e-9);
        const noise = normals(random, m);
        const denoised = bpdn(A, addScaled(y, 0.1, noise), 0.1001 * norm2(noise));
        expect(denoised.converged).toBe(true);
        expect(norm1(denoised.estimate.values)).toBeLessThanOrEqual(norm1(x) + 1e-9);
      }),
    ),
    { seed: 1, numRuns: 1500 },
  );
});

test('a y outside the range gets its least-squares fit, marked as not converged', () => {
  const { estimate, converged } = basisPursuit(
    DenseMatrix.fromRows([[1], [1]]),
    Float64Array.of(1, 3),
  );
  expect(converged).toBe(false);
  expectClose(estimate.values, [2]);
});

test('a false certificate is refused', () => {
  const program = {
    A: DenseMatrix.fromRows([[1, 2]]),
    y: Float64Array.of(2),
    epsilon: 0,
    signed: true,
  };
  const verify = (x, u) => () =>
    verifyOptimal(program, toSparse(Float64Array.from(x)), Float64Array.of(u));
  expect(verify([0, 1], 0.5)).not.toThrow();
  expect(verify([0, 0.999999], 0.4999995)).toThrow('primal infeasibility');
  expect(verify([2, 0], 1)).toThrow('dual infeasibility');
  expect(verify([2, 0], 0.5)).toThrow('duality gap');
  expect(verify([0, 1], NaN)).toThrow('certificate');
  expect(() => verifyInfeasible(program, Float64Array.of(1))).toThrow('certificate');
});

test('a very short column that could fit y spoils a proof that nothing can', () => {
  const y = Float64Array.of(1, 1);
  const prove = (entry) => () => {
    const A = DenseMatrix.fromRows([
      [1, 0],
      [0, entry],
    ]);
    verifyInfeasible({ A, y, epsilon: 0, signed: false }, Float64Array.of(0, 1));
  };
  expect(prove(0)).not.toThrow();
  expect(prove(-1e-12)).not.toThrow();
  expect(prove(1e-12)).toThrow('Rescale');
});
