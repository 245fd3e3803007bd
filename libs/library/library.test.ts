import { Random, runTrial, solve } from './index.js';

const twice = [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => (i === j ? 2 : 0)));
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 8));

test('solve takes rows, or the two products', () => {
  const double = (vector) => vector.map((value) => 2 * value);
  for (const A of [twice, { rows: 4, cols: 4, multiply: double, multiplyTransposed: double }]) {
    expect([...solve('omp', { A, y: [2, 0, -6, 0], k: 2 }).estimate]).toEqual(near([1, 0, -3, 0]));
  }
});

test('solve sees that rows of zeros and ones are a graph', () => {
  const random = Random.fromSeed(1);
  const columns = Array.from({ length: 60 }, () => random.subset(40, 5));
  const A = Array.from({ length: 40 }, (_, i) => columns.map((rows) => Number(rows.includes(i))));
  const { estimate } = solve('ssmp', { A, y: A.map((row) => 3 * row[7]), k: 1 });
  expect([...estimate]).toEqual(near(columns.map((_, j) => (j === 7 ? 3 : 0))));
  expect(() => solve('ssmp', { A: twice, y: [1, 0, 0, 0], k: 1 })).toThrow(
    /d non-zeros in every column/,
  );
});

test('a misspelt name is refused, not ignored', async () => {
  expect(() => solve('omp', { A: twice, y: [2, 0, 0, 0], k: 1 }, { stpes: 1 })).toThrow(/steps/);
  const params = { n: 8, m: 4, k: 1, nois: 0.1 };
  await expect(runTrial({ kind: 'recovery', params, seed: 1 })).rejects.toThrow(/noise/);
});

test('trials that are started together give what they give one by one', async () => {
  const slow = {
    kind: 'recovery',
    name: 'slow',
    async solve(problem) {
      await new Promise(setImmediate);
      return solve('l2', problem);
    },
  };
  const error = async (trial: number) => {
    const params = { algorithm: 'slow', n: 30, m: 10, k: 3 };
    return (await runTrial({ kind: 'recovery', params, seed: 1, trial, plugins: [slow] })).metrics
      .rel_error;
  };
  const apart = [await error(0), await error(1), await error(2)];
  expect(new Set(apart).size).toBe(3);
  expect(await Promise.all([0, 1, 2].map(error))).toEqual(apart);
});

test.each([
  ['l1', 1e160],
  ['omp', 1e-170],
  ['l2', 1e-90],
])('%s refuses a problem of scale %d, where it would take 0 for an exact fit', (algorithm, s) => {
  const A = [
    [s, 0, 2 * s],
    [0, s, 2 * s],
  ];
  expect(() => solve(algorithm, { A, y: [2 * s, 2 * s], k: 1 })).toThrow('Rescale');
});
