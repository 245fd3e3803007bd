/** Runs trials wherever a kind gives `predicted`, and compares the two. */
import { binomialCdf } from '#algorithms/stats/distributions';
import type { Kind } from '#engine/model/kind';
import { choiceName, type Params, type Value } from '#engine/model/parameter';
import { type Point, resolvePoint } from '#engine/model/resolve-point';
import { trialRunner } from '#engine/trial/run-trial';
import { BUILT_IN_KINDS } from '#kinds/built-in';
import { printTable } from '../table.js';

const TRIALS = 300;
/** One-sided, and strict because there are a thousand points. */
const LEVEL = 2e-5;
const AIMS = [0.25, 0.75, 0.95];

interface Sweep {
  readonly kind: string;
  /** Every choice of these is tried, and so is every algorithm. */
  readonly choices: readonly string[];
  readonly cases: readonly Params[];
  /** Of its values, those at which the prediction is nearest to each aim are run. */
  readonly axis: string;
  readonly values: readonly number[];
  /** How far off a law that is an approximation may be. */
  readonly allowance: number;
}

const upTo = (last: number, step: number = 1): number[] =>
  Array.from({ length: last }, (_, i) => (i + 1) * step);
const sizes = (...pairs: [number, number][]): Params[] => pairs.map(([n, k]) => ({ n, k }));

const SWEEPS: readonly Sweep[] = [
  {
    kind: 'recovery',
    choices: ['matrix', 'signal'],
    cases: [
      ...sizes(
        [8, 2],
        [16, 1],
        [16, 6],
        [32, 4],
        [32, 16],
        [64, 2],
        [64, 6],
        [64, 10],
        [64, 40],
        [128, 6],
      ),
      ...sizes(
        [128, 20],
        [128, 64],
        [256, 1],
        [256, 3],
        [256, 12],
        [1024, 2],
        [1024, 6],
        [1024, 12],
      ),
      ...[4, 16, 24].map((d) => ({ n: 256, k: 14, matrix: 'expander', d })),
      { n: 128, k: 10, matrix: 'gaussian', tolerance: 0.01 },
      { n: 128, k: 10, matrix: 'gaussian', criterion: 'l1_l1' },
    ],
    axis: 'm',
    values: upTo(128),
    allowance: 0.07,
  },
  {
    kind: 'rip',
    choices: ['matrix', 'property'],
    cases: [1, 5, 300].flatMap((n) => [2, 40].map((m) => ({ n, m, k: 1 }))),
    axis: 'max_distortion',
    values: upTo(75, 0.02),
    allowance: 0,
  },
  {
    kind: 'group-testing',
    choices: ['design'],
    cases: [...sizes([10, 1], [20, 0], [200, 5]), { n: 50, k: 3, p: 0.5 }],
    axis: 'm',
    values: upTo(200),
    allowance: 0,
  },
  {
    kind: 'sparse-fft',
    choices: [],
    cases: [
      ...sizes([64, 4], [3 * 2 ** 10, 8], [2 ** 32, 12]),
      { n: 2 ** 20, k: 6, magnitudes: 'spread' },
    ].map((sized) => ({ ...sized, algorithm: 'aliasing' })),
    axis: 'buckets',
    values: upTo(512),
    allowance: 0,
  },
  {
    kind: 'sparse-fft',
    choices: [],
    cases: [2 ** 16, 2 ** 32].flatMap((n) =>
      [1, 5].map((votes) => ({ n, votes, algorithm: 'bitwise' })),
    ),
    axis: 'noise',
    values: upTo(100, 0.02),
    allowance: 0,
  },
];

function withEveryChoice(kind: Kind, { cases, choices }: Sweep): Params[] {
  const valuesOf = (name: string): Value[] =>
    (name === 'algorithm' ? kind.algorithms : kind.parameters[name].choices!).map(choiceName);
  return ['algorithm', ...choices].reduce<Params[]>(
    (all, name) =>
      all.flatMap<Params>((given) =>
        name in given ? [given] : valuesOf(name).map((value) => ({ ...given, [name]: value })),
      ),
    [...cases],
  );
}

function predictedPoints(kind: Kind, given: Params, { axis, values }: Sweep): Point[] {
  const predicted = values.flatMap((value) => {
    const point = resolvePoint(kind, { ...given, [axis]: value });
    const rate = 'impossible' in point ? undefined : kind.predict!(point.params);
    return rate === undefined ? [] : { point: point as Point, rate };
  });
  const nearest = (aim: number): Point | undefined =>
    predicted.toSorted((a, b) => Math.abs(a.rate - aim) - Math.abs(b.rate - aim))[0]?.point;
  return [...new Set(AIMS.flatMap((aim) => nearest(aim) ?? []))];
}

async function successesAt(point: Point, trials: number): Promise<number> {
  const run = trialRunner(point, 1);
  let successes = 0;
  for (let trial = 0; trial < trials; trial++)
    successes += Number((await run(trial)).outcome === 'success');
  return successes;
}

function agrees(successes: number, trials: number, predicted: number, allowance: number): boolean {
  const [least, most] = [Math.max(0, predicted - allowance), Math.min(1, predicted + allowance)];
  return (
    binomialCdf(successes, trials, least) > LEVEL &&
    binomialCdf(trials - successes, trials, 1 - most) > LEVEL
  );
}

/** Prints a row for each kind and family, and each point at which trials contradict the law. */
export async function sweepTheory(trials: number = TRIALS): Promise<boolean> {
  const gaps = new Map<string, number[]>();
  let allAgree = true;
  for (const sweep of SWEEPS) {
    const kind = BUILT_IN_KINDS.find(({ name }) => name === sweep.kind)!;
    for (const given of withEveryChoice(kind, sweep)) {
      for (const point of predictedPoints(kind, given, sweep)) {
        const [successes, predicted] = [
          await successesAt(point, trials),
          kind.predict!(point.params)!,
        ];
        const family = `${kind.name}, ${given.matrix ?? given.algorithm}`;
        gaps.set(family, [...(gaps.get(family) ?? []), successes / trials - predicted]);
        if (agrees(successes, trials, predicted, sweep.allowance)) continue;
        allAgree = false;
        const where = JSON.stringify({ ...given, [sweep.axis]: point.params[sweep.axis] });
        console.log(
          `MISMATCH at ${where}: ${successes} of ${trials}, against ${predicted.toFixed(3)}`,
        );
      }
    }
  }
  const mean = (values: readonly number[]): number =>
    values.reduce((a, b) => a + b) / values.length;
  printTable(
    ['Law', 'Points', 'Mean gap', 'Root mean square', 'Largest gap'],
    [...gaps].map(([family, all]) => [
      family,
      all.length,
      ...[
        mean(all),
        Math.sqrt(mean(all.map((gap) => gap * gap))),
        Math.max(...all.map(Math.abs)),
      ].map((gap) => gap.toFixed(3)),
    ]),
  );
  return allAgree;
}
