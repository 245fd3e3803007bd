import { BUILT_IN_KINDS } from '#kinds/built-in';
import { declarationsOf, metricsOf } from '../model/declarations.js';
import { RESERVED_NAMES } from '#plugins/check-names';
import { recoveryKind } from '#kinds/recovery/kind';
import { context, expand } from '#kinds/testing/expand';
import { runTrials } from '#kinds/testing/run-trials';
import { Curve } from './curve.js';
import { PointBuilder } from './point-builder.js';

const valuesOf = async (name, ...spec) =>
  (await expand(...spec)).params.map((params) => params[name]);

test.each([
  ['noise', { from: 0.1, to: 0.3, step: 0.1 }, [0.1, 0.2, 0.3]],
  ['noise', { from: 0.3, to: 0.05, step: -0.1 }, [0.3, 0.2, 0.1]],
  ['noise', { from: 0.05, to: 0.4, count: 8 }, [0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4]],
  ['noise', { from: 1e-4, to: 1, count: 5, scale: 'log' }, [1e-4, 1e-3, 1e-2, 0.1, 1]],
  ['n', { from: 100, to: 1000, count: 3, scale: 'log' }, [100, 316, 1000]],
  ['k', { from: 1, to: 3, count: 9 }, [1, 2, 3]],
])('%s: %j', async (name, range, expected) => {
  expect(await valuesOf(name, { [name]: range })).toEqual(expected);
});

test.each([
  [
    {
      n: { from: 1, to: 1000, step: 1 },
      m: { from: 1, to: 1000, step: 1 },
      k: { from: 1, to: 1000, step: 1 },
    },
    /1,000,000,000 points; the limit is 500,000/,
  ],
  [{ noise: { from: 0, to: 1, step: 1e-12 } }, /1,000,000,000,001 values; the limit is 500,000/],
  [{ noise: { from: 0, to: 1, step: 0 } }, /infinitely many values; the limit is 500,000/],
  [
    { n: 1e6, m: 1e5 },
    /n=1000000, m=100000, k=5, a trial needs about [\d,]+ MB; the limit is 2,048/,
  ],
  [{ k: 201 }, /No point is left.*k is 201/],
])('%j is refused', async (params, message) => {
  await expect(expand(params)).rejects.toThrow(message);
});

test('a fit on sparse columns is not charged for their zeros', async () => {
  const point = { algorithm: 'htp', matrix: 'expander', d: 3, n: 200_000, m: 100_000, k: 5000 };
  expect((await expand(point)).params).toHaveLength(1);
  await expect(expand({ ...point, k: 20_000 })).rejects.toThrow('a trial needs about');
});

test('helpers are kept in the point, and so are defaults', async () => {
  const { params, axes } = await expand({ rho: [0.29, 0.1], k: { expr: 'floor(rho * m)' } });
  expect(params[0]).toMatchObject({ rho: 0.29, k: 29, matrix: 'gaussian', algorithm: 'l1' });
  expect(axes).toEqual([{ name: 'rho', values: [0.1, 0.29] }]);
});

test('cases are a union, in which equal points merge', async () => {
  const cases = [
    { n: 64, m: 16 },
    { n: 128, m: 32 },
    { n: 64, m: 16, signal: 'signs' },
  ];
  expect((await expand({}, { cases })).params.map(({ n, m }) => [n, m])).toEqual([
    [64, 16],
    [128, 32],
  ]);
});

test.each([{ steps: [10, 20, 30] }, { factor: [2, 4, 6], steps: { expr: 'factor * k' } }])(
  "an option of SSMP does not multiply ℓ1's points: %j",
  async (option) => {
    const { params, points } = await expand({
      algorithm: ['ssmp', 'l1'],
      matrix: 'expander',
      ...option,
    });
    expect(params.map(({ algorithm, steps }) => [algorithm, steps])).toEqual([
      ['ssmp', 10],
      ['ssmp', 20],
      ['ssmp', 30],
      ['l1', undefined],
    ]);
    expect(new Set(points.map(({ pairKey }) => pairKey)).size).toBe(1);
  },
);

test('impossible points are skipped with their reason', async () => {
  const { params, warnings } = await expand({
    n: 8,
    m: 6,
    k: [2, 9],
    algorithm: ['l1', 'ssmp'],
    matrix: 'gaussian',
  });
  expect(params).toHaveLength(1);
  expect(warnings).toEqual([
    expect.stringMatching(/^Skipped 2 points, such as .*ssmp needs matrix .*not gaussian/),
    expect.stringMatching(/^Skipped 1 point, n=8, m=6, k=9, algorithm=l1.*: k is 9/),
  ]);
});

test('an option that no point has is reported', async () => {
  expect((await expand({ d: 4 })).warnings).toEqual(['d applies to no point, and is ignored.']);
});

test('algorithms that bring their own matrix are not passed off as a paired comparison', async () => {
  expect((await expand({ algorithm: 'count-sketch' })).warnings).toEqual([]);
  expect((await expand({ algorithm: ['l1', 'count-sketch'] })).warnings).toEqual([
    expect.stringMatching(
      /^The algorithms meet different instances: count-sketch uses matrix count-sketch/,
    ),
  ]);
});

test('where sees defaults, and leaves points out without a warning', async () => {
  const { params, warnings } = await expand(
    { k: [5, 8, 500], matrix: 'expander' },
    { where: 'k < m and k < d' },
  );
  expect([params.map(({ k }) => k), warnings]).toEqual([[5], []]);
});

test('order, and the rest of the grid, do not change a point', async () => {
  const keys = async (params) => (await expand(params)).points.map(({ key }) => key).sort();
  const narrow = await keys({ algorithm: ['ssmp', 'l1'], matrix: 'expander' });
  expect(await keys({ d: 8, matrix: 'expander', algorithm: ['l1', 'ssmp'] })).toEqual(narrow);
  expect(await keys({ algorithm: ['l1', 'ssmp'], matrix: 'expander', k: [4, 5] })).toEqual(
    expect.arrayContaining(narrow),
  );
});

test('seeds 1 and 2 have no instance in common', async () => {
  const errors = async (seed) =>
    (
      await runTrials(recoveryKind, { algorithm: 'l2', n: 20, m: 5, k: 2 }, 200, { seed })
    ).results.map(({ metrics }) => metrics.rel_error);
  expect(new Set([...(await errors(1)), ...(await errors(2))]).size).toBe(400);
});

test('a search snaps a helper to the middle of the values that make one point', async () => {
  const threshold = { param: 'rho', from: 0.1, to: 3 };
  const { spec, curves } = await expand(
    { k: { expr: 'round(rho * m)' }, m: [80, 100] },
    { threshold },
  );
  expect(curves.map(({ params }) => [params.m, params.k, params.rho])).toEqual([
    [80, undefined, undefined],
    [100, undefined, undefined],
  ]);
  const { snap } = new Curve(new PointBuilder(spec, context), curves[1].template).axis(0.1, 3);
  expect([0.286, 0.29, 0.2949, 0.295, 2.5].map(snap)).toEqual([0.29, 0.29, 0.29, 0.3, undefined]);
});

test.each(BUILT_IN_KINDS.map((kind) => [kind.name, kind]))(
  "%s's names can all be SQL columns",
  (_, kind) => {
    const names = [
      ...declarationsOf(kind).keys(),
      ...Object.keys(metricsOf(kind)),
      ...RESERVED_NAMES,
    ];
    expect(
      names.filter((name, i) => names.indexOf(name) !== i || !/^[a-z][a-z0-9_]*$/.test(name)),
    ).toEqual([]);
  },
);
