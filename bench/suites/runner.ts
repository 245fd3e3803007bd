/** What the runner costs, on both queues: by REST, through workers, into Postgres, on two cores. */
import { setTimeout } from 'node:timers/promises';
import type { Result } from '#api/results';
import { median } from '../median.js';
import { runPeer } from '../peers/run-peer.js';
import { bareRate } from '../runner/bare-loop.js';
import { Rig, secondsTaken, WAITING_PLUGIN } from '../runner/rig.js';
import { printTable } from '../table.js';

type Figures = Record<string, string>;

interface Rates {
  readonly runner: number;
  readonly bare: number;
}

const TINY = { algorithm: 'omp', n: 8, m: 4, k: 1 };
const TINY_TRIALS = 300_000;
const TINY_ROUNDS = 3;
const DASK_TRIALS = 5000;
const ONE_MS = { algorithm: 'l1', n: 300, m: 150, k: 46 };
const ONE_MS_TRIALS = 5000;
/** Its margin is smaller than the drift, so it takes many short turns. */
const ONE_MS_ROUNDS = 9;
const SLOTS = 200;

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

/** What is compared is measured in turns, since a shared machine's speed drifts. */
async function inRounds<Round>(count: number, measure: () => Promise<Round>): Promise<Round[]> {
  const rounds: Round[] = [];
  while (rounds.length < count) rounds.push(await measure());
  return rounds;
}

function spread(values: number[], format: (value: number) => string): string {
  const [low, high] = [Math.min(...values), Math.max(...values)].map(format);
  return `${format(median(values))} (${low} to ${high})`;
}

async function resultsOf(rig: Rig, { id }: { id: number }): Promise<Result[]> {
  return rig.client.all<Result>(`/v1/experiments/${id}/results`);
}

async function daskRate(): Promise<number> {
  const request = { ...TINY, trials: DASK_TRIALS, workers: 2 };
  const dask = await runPeer<{ perSecond: number; successes: number }>('dask_tasks.py', request);
  if (dask.successes !== DASK_TRIALS) throw new Error(`Dask had ${dask.successes} successes.`);
  return dask.perSecond;
}

async function tinyRate(rig: Rig): Promise<number> {
  const experiment = await rig.run({ trials: TINY_TRIALS, params: TINY });
  const [{ successes }] = await resultsOf(rig, experiment);
  if (successes !== TINY_TRIALS) throw new Error(`OMP with k = 1 had ${successes} successes.`);
  return TINY_TRIALS / secondsTaken(experiment);
}

async function tinyTrials(rig: Rig): Promise<Figures> {
  await rig.setWorkers(1, 2);
  await rig.run({ trials: 10_000, params: TINY });
  const rounds = await inRounds(TINY_ROUNDS, async () => ({
    dask: await daskRate(),
    ours: await tinyRate(rig),
  }));
  const rate = (of: 'dask' | 'ours'): string => median(rounds.map((round) => round[of])).toFixed(0);
  return {
    'Tiny trials a second: ours, Dask': `${rate('ours')}, ${rate('dask')}`,
    'Tiny trials, against Dask (40×)': spread(
      rounds.map(({ dask, ours }) => ours / dask),
      (ratio) => `${ratio.toFixed(0)}×`,
    ),
  };
}

/** Trials a second through the runner, and in a bare loop on as many cores. */
async function oneMsRates(rig: Rig, cores: number): Promise<Rates> {
  await rig.setWorkers(cores, 1);
  await rig.run({ trials: 1000 * cores, params: ONE_MS });
  const before = await bareRate(ONE_MS, ONE_MS_TRIALS / 4, cores);
  const trials = ONE_MS_TRIALS * cores;
  const runner = trials / secondsTaken(await rig.run({ trials, params: ONE_MS }));
  return { runner, bare: (before + (await bareRate(ONE_MS, ONE_MS_TRIALS / 4, cores))) / 2 };
}

async function oneMsTrials(rig: Rig): Promise<Figures> {
  const rounds = await inRounds(ONE_MS_ROUNDS, async () => [
    await oneMsRates(rig, 1),
    await oneMsRates(rig, 2),
  ]);
  const againstBare = (cores: number): string => {
    const rates = rounds.map((round) => round[cores - 1]);
    const shares = rates.map(({ runner, bare }) => runner / bare);
    const ms = median(rates.map(({ bare }) => (1000 * cores) / bare));
    return `${spread(shares, percent)} at ${ms.toFixed(2)} ms`;
  };
  const gain = (of: keyof Rates): string =>
    spread(
      rounds.map(([one, two]) => two[of] / one[of]),
      (ratio) => `${ratio.toFixed(2)}×`,
    );
  return {
    'One worker, against a bare loop (90%)': againstBare(1),
    'Two workers, against two bare loops (90%)': againstBare(2),
    'Two workers against one (1.8×)': gain('runner'),
    'Two bare loops against one': gain('bare'),
  };
}

/** The share of all slots' time that was spent inside the solver. */
async function busyShare(rig: Rig, slots: number, trials: number, params: object): Promise<string> {
  const experiment = await rig.run({ trials, params: { ...TINY, algorithm: 'waits', ...params } });
  const rows = await resultsOf(rig, experiment);
  const busyMs = rows.reduce((sum, row) => sum + row.trials * row.mean_solve_ms!, 0);
  return percent(busyMs / 1000 / slots / secondsTaken(experiment));
}

async function simulatedSlots(rig: Rig): Promise<Figures> {
  await rig.setWorkers(2, 4, '--plugin', WAITING_PLUGIN);
  const skewed = await busyShare(rig, 8, 150, { ms: [1, 3, 10, 30, 100, 1000] });
  await rig.setWorkers(4, SLOTS / 4, '--plugin', WAITING_PLUGIN);
  const n = { from: 8, to: 47, step: 1 };
  const slow = await busyShare(rig, SLOTS, SLOTS, { ms: 1000, n });
  const quick = await busyShare(rig, SLOTS, 10 * SLOTS, { ms: 100, n });
  return {
    '8 slots busy, costs from 1 to 1,000 ms': skewed,
    [`${SLOTS} slots busy, 1 s trials (90%)`]: slow,
    [`${SLOTS} slots busy, 100 ms trials`]: quick,
  };
}

async function largeGrid(rig: Rig): Promise<Figures> {
  await rig.setWorkers(1, 2);
  const params = {
    n: { from: 101, to: 200, step: 1 },
    delta: { from: 0.2, to: 0.98, count: 40 },
    rho: { from: 0.02, to: 0.5, count: 25 },
    m: { expr: 'round(delta * n)' },
    k: { expr: 'max(1, round(rho * m))' },
  };
  const startedAt = performance.now();
  let acceptedAt = 0;
  const submitted = rig
    .submit({ trials: 100, params })
    .finally(() => (acceptedAt = performance.now()));
  let slowestMs = 0;
  while (!acceptedAt) {
    const askedAt = performance.now();
    await rig.client.get('/health');
    slowestMs = Math.max(slowestMs, performance.now() - askedAt);
    await setTimeout(50);
  }
  const { id } = await submitted;
  await rig.until(id, ({ trials_done }) => trials_done > 0, 20);
  const firstMs = performance.now() - acceptedAt;
  await rig.client.post(`/v1/experiments/${id}/cancel`);
  return {
    '100,000 points accepted in': `${((acceptedAt - startedAt) / 1000).toFixed(1)} s`,
    'Slowest other request meanwhile': `${slowestMs.toFixed(0)} ms`,
    'First results after that': `${firstMs.toFixed(0)} ms`,
  };
}

export async function run(): Promise<boolean> {
  for (const backend of ['postgres', 'redis'] as const) {
    const figures = await Rig.use(backend, async (rig) => ({
      ...(await oneMsTrials(rig)),
      ...(await tinyTrials(rig)),
      ...(await simulatedSlots(rig)),
      ...(await largeGrid(rig)),
    }));
    printTable([`On the ${backend} queue (target)`, 'Measured'], Object.entries(figures));
  }
  return true;
}
