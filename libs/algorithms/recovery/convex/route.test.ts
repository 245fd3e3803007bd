import fc from 'fast-check';
import { runTrial } from '#library/index';
import { onHeap, withScratch } from '../../kernels/heap.js';
import { DenseMatrix } from '../../linalg/dense-matrix.js';
import { toDense } from '../../linalg/sparse-vector.js';
import { expectClose, normals } from '../../linalg/testing/plain.js';
import { addScaled, norm2 } from '../../linalg/vector.js';
import { gaussianMatrix, rademacherMatrix } from '../../matrices/dense.js';
import { PartialCosine } from '../../matrices/partial-cosine.js';
import { PartialHadamard } from '../../matrices/partial-hadamard.js';
import { countMinMatrix, countSketchMatrix, expanderMatrix } from '../../matrices/sparse.js';
import { Random } from '../../random/random.js';
import { plant } from '../testing/instances.js';
import { basisPursuit, pursueByAscent } from './basis-pursuit.js';
import { denoiseByAscent } from './bpdn.js';
import { pursueByInverse } from './inverse-pursuit.js';
import { byQuickestRoute } from './route.js';
import { pursueBySimplex } from './simplex-pursuit.js';
import { denoiseBySupport } from './support-denoising.js';
import { pursueBySupport } from './support-pursuit.js';

const [m, n] = [171, 512];
const MATRICES = {
  gaussian: (random, rows = m, cols = n) => gaussianMatrix(rows, cols, random),
  rademacher: (random, rows = m, cols = n) => rademacherMatrix(rows, cols, random),
  fourier: (random, rows = m, cols = n) =>
    new PartialCosine(cols, random.subset(cols, rows)).quicker(),
  hadamard: (random, rows = m, cols = n) => new PartialHadamard(cols, random.subset(cols, rows)),
  expander: (random, rows = m, cols = n) => expanderMatrix(rows, cols, 8, random),
  'count-min': (random, rows = m, cols = n) => countMinMatrix(rows, cols, 8, random),
  'count-sketch': (random, rows = m, cols = n) => countSketchMatrix(rows, cols, 8, random),
};

// HiGHS has checked the ascent.
const ascent = (A, y, signed = true) => pursueByAscent({ A, y, epsilon: 0, signed });

describe.each(Object.entries(MATRICES))('on %s', (_, draw) => {
  test.each([true, false])('both routes reach the same optimum (signed: %s)', (signed) => {
    const random = Random.fromSeed(1);
    const guessed = [1, 12, 30, 45, 55, 100].map((k) => {
      const A = draw(random);
      const value = () => (signed ? random.normal() : Math.abs(random.normal()));
      const { y } = plant(A, k, random, value);
      const expected = ascent(A, y, signed).estimate;
      const { estimate } = basisPursuit(A, y, { signed });
      expect(estimate.indices).toEqual(expected.indices);
      expectClose(estimate.values, expected.values, 1e-9);
      return pursueBySupport({ A, y, epsilon: 0, signed }, 12) !== undefined;
    });
    expect([...guessed.slice(0, 3), guessed.at(-1)]).toEqual([true, true, true, false]);
  });

  test.each([0.003, 0.05, 0.4])('and so they do with noise of %d', (share) => {
    const random = Random.fromSeed(2);
    const A = draw(random);
    const { y } = plant(A, 20, random);
    const [noise, epsilon] = [normals(random, m), share * norm2(y)];
    addScaled(y, epsilon / norm2(noise), noise);
    const program = { A, y, epsilon, signed: true };
    const guess = denoiseBySupport(program, 12);
    expectClose(toDense(guess.estimate), toDense(denoiseByAscent(program).estimate), 1e-8);
  });
});

test.each(Object.keys(MATRICES))('with noise above the transition, %s needs no ascent', (name) => {
  const random = Random.fromSeed(19);
  const [rows, cols] = [400, 1024];
  const found = [200, 260, 1024].filter((k) => {
    const A = MATRICES[name](random, rows, cols);
    const { y } = plant(A, k, random, () => random.sign());
    // On a dense matrix of this size, the ascent is the quicker way to a closer fit.
    const epsilon = (A instanceof DenseMatrix ? 0.08 : 0.04) * norm2(y);
    const program = { A, y, epsilon, signed: true };
    const guess = denoiseBySupport(program, 16);
    if (!guess) return false;
    expect(guess.estimate.indices.length).toBeGreaterThan(0.85 * rows);
    expectClose(toDense(guess.estimate), toDense(denoiseByAscent(program).estimate), 1e-7);
    return true;
  });
  expect(found.length).toBeGreaterThanOrEqual(2);
});

test('faint noise needs no ascent on a dense matrix that is large enough for rough products', () => {
  const random = Random.fromSeed(23);
  const A = gaussianMatrix(600, 2048, random);
  const { y } = plant(A, 100, random);
  const [noise, epsilon] = [normals(random, 600), 1e-8 * norm2(y)];
  addScaled(y, epsilon / norm2(noise), noise);
  const program = { A, y, epsilon, signed: true };
  const guess = denoiseBySupport(program, 20);
  expectClose(toDense(guess.estimate), toDense(denoiseByAscent(program).estimate), 1e-12);
});

test.each(['expander', 'count-min'])('a noisy x ≥ 0 on %s needs no ascent', (name) => {
  const random = Random.fromSeed(20);
  for (const share of [0.01, 0.1, 0.3]) {
    const A = MATRICES[name](random, 400, 3200);
    const { y } = plant(A, 90, random, () => Math.abs(random.normal()));
    const [noise, epsilon] = [normals(random, 400), share * norm2(y)];
    addScaled(y, epsilon / norm2(noise), noise);
    const program = { A, y, epsilon, signed: true };
    const guess = denoiseBySupport(program, 16);
    expectClose(toDense(guess.estimate), toDense(denoiseByAscent(program).estimate), 1e-7);
  }
});

test.each([
  ['square cosines', 190, (random) => new PartialCosine(256, random.subset(256, 256)).quicker()],
  [
    'nearly square cosines',
    190,
    (random) => new PartialCosine(256, random.subset(256, 255)).quicker(),
  ],
  ['a nearly square Gaussian', 130, (random) => gaussianMatrix(272, 320, random)],
  ['a square expander', 120, (random) => expanderMatrix(256, 256, 8, random)],
  ['a tall Gaussian', 100, (random) => gaussianMatrix(300, 170, random)],
])("the guess mostly reaches the ascent's optimum on %s", (_, k, draw) => {
  const random = Random.fromSeed(7);
  const guesses = Array.from({ length: 10 }, () => {
    const A = draw(random);
    const { y } = plant(A, k, random, () => random.sign());
    const guess = pursueBySupport({ A, y, epsilon: 0, signed: true }, 20);
    if (guess) expectClose(toDense(guess.estimate), toDense(ascent(A, y).estimate), 1e-9);
    return guess;
  });
  // On a small matrix, message passing now and then stalls.
  expect(guesses.filter(Boolean).length).toBeGreaterThanOrEqual(8);
});

test('the guess outlasts the chance dips of a nearly square transform', () => {
  const random = Random.fromSeed(22);
  for (let trial = 0; trial < 5; trial++) {
    const A = MATRICES.fourier(random, 500, 512);
    const { x, y } = plant(A, 360, random, () => Math.abs(random.normal()));
    const guess = pursueBySupport({ A, y, epsilon: 0, signed: false }, 72);
    expectClose(toDense(guess.estimate), x, 1e-9);
  }
});

test.each([5200, 6506])(
  'the guess survives a row that is too heavy for its step (trial %d)',
  async (trial) => {
    const params = { algorithm: 'l1', matrix: 'expander', n: 20_000, m: 6000, k: 1000 };
    const { outcome, metrics } = await runTrial({ kind: 'recovery', params, seed: 1, trial });
    expect(outcome).toBe('success');
    // The ascent would take a step for each non-zero.
    expect(metrics.iterations).toBeLessThan(100);
  },
);

test.each([
  [600, 20_000, 24, 8],
  [1000, 100_000, 50, 8],
  [1000, 4000, 130, 4],
])('the guess holds on an expander of %d × %d, with k = %d and d = %d', (m, n, k, d) => {
  const random = Random.fromSeed(8);
  for (let trial = 0; trial < 4; trial++) {
    const A = expanderMatrix(m, n, d, random);
    const { x, y } = plant(A, k, random);
    const guess = pursueBySupport({ A, y, epsilon: 0, signed: true }, 80);
    expect(norm2(addScaled(toDense(guess.estimate), -1, x))).toBeLessThan(1e-9);
  }
});

test('an unmarked matrix takes the guess, unless the guess mixes two equal columns', () => {
  const random = Random.fromSeed(9);
  const A = new DenseMatrix(m, n, gaussianMatrix(m, n, random).entries);
  const { x, y } = plant(A, 30, random);
  const program = { A, y, epsilon: 0, signed: true };
  expect(basisPursuit(A, y)).toEqual(pursueBySupport(program, 11));

  const [used, unused] = [x.findIndex((value) => value !== 0), x.indexOf(0)];
  A.entries.copyWithin(unused * m, used * m, (used + 1) * m);
  expect(pursueBySupport(program, 11).estimate.indices).toHaveLength(31);
  expect(basisPursuit(A, y)).toEqual(ascent(A, y));
});

describe('above the transition', () => {
  const bySimplex = (program) =>
    pursueBySupport(program, 12, (messages) => pursueBySimplex(program, messages.rankColumns()));

  test.each(Object.keys(MATRICES))(
    "the simplex method reaches the ascent's optimum on %s in fewer steps",
    (name) => {
      const random = Random.fromSeed(10);
      const solved = [85, 100, 130, 300, 512].filter((k) => {
        const A = MATRICES[name](random);
        const { y } = plant(A, k, random, () => random.normal());
        const [found, expected] = [bySimplex({ A, y, epsilon: 0, signed: true }), ascent(A, y)];
        if (!found) return false;
        expectClose(toDense(found.estimate), toDense(expected.estimate), 1e-8);
        expect(found.iterations).toBeLessThan(expected.iterations / 2);
        return true;
      });
      expect(solved.length).toBeGreaterThanOrEqual(4);
    },
  );

  test.each([
    ['just past it, where the sparse x fits y but is not optimal', 400, 1600, 112, 'normal'],
    ['on nearly square cosines, where the messages swing', 430, 512, 330, 'sign'],
  ])('the ascent is spared %s', (_, rows, cols, k, value) => {
    const random = Random.fromSeed(21);
    const stepShares = Array.from({ length: 10 }, () => {
      const A = MATRICES.fourier(random, rows, cols);
      const { y } = plant(A, k, random, () => random[value]());
      const [found, expected] = [basisPursuit(A, y), ascent(A, y)];
      expect(found.estimate.indices).toEqual(expected.estimate.indices);
      expectClose(found.estimate.values, expected.estimate.values, 1e-8);
      return found.iterations / expected.iterations;
    });
    expect(stepShares).not.toContain(1);
  });

  test('it does so from any ranking, with or without signs, and where the optimum is sparse', () => {
    const shapes = fc.record({
      rows: fc.integer({ min: 10, max: 60 }),
      share: fc.constantFrom(0.2, 0.7, 1),
      signed: fc.boolean(),
    });
    fc.assert(
      fc.property(shapes, ({ rows, share, signed }) => {
        const random = Random.fromSeed(rows);
        // The tableau has room for every column that is not in the basis.
        const A = gaussianMatrix(rows, Math.floor(1.3 * rows), random);
        const value = () => (signed ? random.normal() : Math.abs(random.normal()));
        const { y } = plant(A, Math.ceil(share * rows), random, value);
        const ranking = { scores: onHeap(normals(random, A.cols)), doubtful: 2 };
        const found = pursueBySimplex({ A, y, epsilon: 0, signed }, ranking);
        expectClose(toDense(found.estimate), toDense(ascent(A, y, signed).estimate), 1e-8);
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  test.each([
    ['with small noise', 8, 30, 1e-7, 200],
    ['with d = 4', 4, 160, 0, 200],
    ['with noise too faint to count', 8, 30, 1e-12, 60],
  ])('an expander %s is spared the long ascent', (_, d, k, noise, mostSteps) => {
    const random = Random.fromSeed(17);
    const A = expanderMatrix(300, 900, d, random);
    const { y } = plant(A, k, random);
    addScaled(y, noise, normals(random, 300));
    const found = basisPursuit(A, y);
    expectClose(toDense(found.estimate), toDense(ascent(A, y).estimate), 1e-8);
    expect(found.iterations).toBeLessThan(mostSteps);
  });

  test('it declines a y that dependent rows cannot reach', () => {
    const random = Random.fromSeed(18);
    const A = MATRICES['count-min'](random);
    const program = { A, y: normals(random, A.rows), epsilon: 0, signed: true };
    expect(bySimplex(program)).toBeUndefined();
    expect(basisPursuit(A, program.y).converged).toBe(false);
  });

  test('it declines where two equal columns tie', () => {
    const random = Random.fromSeed(14);
    const A = gaussianMatrix(m, n, random);
    const program = { A, y: plant(A, 130, random).y, epsilon: 0, signed: true };
    const { estimate } = bySimplex(program);
    const [used, unused] = [estimate.indices[0], toDense(estimate).indexOf(0)];
    A.entries.copyWithin(unused * m, used * m, (used + 1) * m);
    expect(bySimplex(program)).toBeUndefined();
  });

  test.each([1e-11, 1e-9, 1e-7])('noise of %d is fitted as the ascent fits it', (share) => {
    const random = Random.fromSeed(15);
    for (let trial = 0; trial < 5; trial++) {
      const A = gaussianMatrix(m, 242, random);
      const { x, y } = plant(A, 95, random);
      addScaled(y, share, normals(random, m));
      const [found, expected] = [basisPursuit(A, y), ascent(A, y)].map(({ estimate }) =>
        norm2(addScaled(toDense(estimate), -1, x)),
      );
      expect(Math.abs(found - expected)).toBeLessThan(1e-9 + 1e-3 * expected);
    }
  });
});

test('a y with few non-zeros goes straight to the ascent', () => {
  const random = Random.fromSeed(16);
  const A = expanderMatrix(400, 5000, 8, random);
  const { y } = plant(A, 5, random);
  expect(basisPursuit(A, y)).toEqual(ascent(A, y));
});

test('where optima tie, the guess has no say in which is returned', () => {
  const random = Random.fromSeed(13);
  const A = new PartialHadamard(n, [0, ...random.subset(n - 1, m - 1).map((row) => row + 1)]);
  // Row 0 is all ones, so every x ≥ 0 that fits y is optimal.
  const { y } = plant(A, 120, random, () => Math.abs(random.normal()));
  expect(basisPursuit(A, y)).toEqual(ascent(A, y));
});

describe('at full column rank', () => {
  test.each([
    ['a square Gaussian', (random) => gaussianMatrix(200, 200, random)],
    ['a large square Gaussian', (random) => gaussianMatrix(520, 520, random)],
    ['a tall Rademacher matrix', (random) => rademacherMatrix(231, 190, random)],
    ['odd cosines', (random) => new PartialCosine(231, random.subset(231, 231)).quicker()],
    ['a Hadamard matrix', (random) => new PartialHadamard(256, random.subset(256, 256))],
  ])('%s gives back any x without an ascent', (_, draw) => {
    const random = Random.fromSeed(11);
    const A = draw(random);
    for (const k of [A.cols - 9, A.cols]) {
      const { x, y } = plant(A, k, random, () => random.normal());
      const { estimate, iterations } = basisPursuit(A, y);
      expectClose(toDense(estimate), x, 1e-10);
      expect(iterations).toBeLessThanOrEqual(3);
    }
  });

  test.each([
    ['Gaussian', (random) => gaussianMatrix(260, 200, random)],
    ['expander', (random) => expanderMatrix(260, 200, 8, random)],
    ['Count-Min', (random) => countMinMatrix(400, 200, 8, random)],
  ])("a tall %s matrix gives the ascent's verdict and fit at any noise", (_, draw) => {
    const random = Random.fromSeed(20);
    for (const noise of [0, 1e-14, 1e-9, 1e-4, 1]) {
      const A = draw(random);
      const y = addScaled(plant(A, 190, random).y, noise, normals(random, A.rows));
      const [found, expected] = [basisPursuit(A, y), ascent(A, y)];
      expectClose(toDense(found.estimate), toDense(expected.estimate), 1e-9);
      expect([found.converged, expected.converged]).toEqual([noise < 1e-11, noise < 1e-11]);
      expect(found.iterations).toBeLessThan(50);
    }
  });

  test('a square expander is spared the ascent, and too few independent rows are not inverted', () => {
    const random = Random.fromSeed(21);
    const A = expanderMatrix(300, 300, 12, random);
    const { x, y } = plant(A, 290, random);
    const { estimate, iterations } = basisPursuit(A, y);
    expectClose(toDense(estimate), x, 1e-9);
    expect(iterations).toBeLessThan(50);
    const B = countMinMatrix(320, 300, 32, random);
    expect(
      pursueByInverse({ A: B, y: normals(random, 320), epsilon: 0, signed: true }),
    ).toBeUndefined();
  });

  test('the inverse declines a negative entry and a repeated column', () => {
    const random = Random.fromSeed(12);
    const A = gaussianMatrix(200, 170, random);
    const program = { A, y: plant(A, 50, random).y, epsilon: 0, signed: true };
    expect(pursueByInverse(program).converged).toBe(true);
    expect(pursueByInverse({ ...program, signed: false })).toBeUndefined();
    expect(pursueByInverse({ ...program, y: normals(random, 200) }).converged).toBe(false);
    A.entries.copyWithin(0, 200, 400);
    expect(pursueByInverse({ ...program, y: plant(A, 50, random).y })).toBeUndefined();
  });
});

test('y = 0 has the answer 0, even where no factorisation would fit', () => {
  const random = Random.fromSeed(3);
  const large = new PartialHadamard(2 ** 16, random.subset(2 ** 16, 2 ** 15));
  for (const A of [gaussianMatrix(m, n, random), large])
    expect(basisPursuit(A, new Float64Array(A.rows)).estimate.indices).toHaveLength(0);
});

test('the scale of y changes no iteration', () => {
  const random = Random.fromSeed(4);
  const A = gaussianMatrix(m, n, random);
  const { y } = plant(A, 30, random);
  const iterations = [2 ** -60, 1, 2 ** 60].map(
    (factor) =>
      basisPursuit(
        A,
        y.map((value) => factor * value),
      ).iterations,
  );
  expect(new Set(iterations).size).toBe(1);
});

test('a size at which no factorisation would fit is solved exactly', () => {
  withScratch(() => {
    const random = Random.fromSeed(5);
    const A = new PartialHadamard(2 ** 16, random.subset(2 ** 16, 2 ** 15));
    const { x, y } = plant(A, 3000, random, () => random.normal());
    expect(norm2(addScaled(toDense(basisPursuit(A, y).estimate), -1, x))).toBeLessThan(1e-10);
  });
});

test('a failed guess at such a size is an error that says what to do', () => {
  const A = new PartialHadamard(2 ** 16, Random.fromSeed(6).subset(2 ** 16, 2 ** 15));
  const program = { A, y: new Float64Array(A.rows), epsilon: 0, signed: true };
  expect(() => byQuickestRoute(program, () => undefined, undefined)).toThrow('use chambolle-pock');
});
