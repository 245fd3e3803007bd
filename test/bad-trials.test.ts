import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { until } from './support/processes.js';
import { testSpec } from './support/specs.js';
import { Fleet, TEST_PLUGIN } from './support/stack.js';

const fleet = new Fleet('postgres', {
  PHASEGRID_PLUGINS: TEST_PLUGIN,
  PHASEGRID_MAX_TRIAL_MEMORY_MB: '128',
  PHASEGRID_LEASE_S: '4',
});
const misbehaving = (how, rest) =>
  testSpec({ algorithm: 'misbehaves', how }, { trials: 24, ...rest });
const startsIn = (file) => readFileSync(file, 'utf8').trim().split('\n');
let api, chosen;

beforeAll(async () => {
  ({ api } = await fleet.open());
  await fleet.serve();
  const worker = await fleet.worker();
  const calm = await api.rows(await api.run(misbehaving('none')), 'trials');
  chosen = calm.filter(({ metrics }) => metrics.chosen).map(({ trial }) => trial);
  await worker.stop();
});
afterAll(() => fleet.close());

async function expectOnlyChosenToEndAs(id, outcome, message) {
  const trials = await api.rows(id, 'trials');
  expect(chosen.length).toBeGreaterThan(0);
  expect(trials).toHaveLength(24);
  expect(trials.filter(({ success }) => success === null)).toEqual(
    chosen.map((trial) =>
      expect.objectContaining({
        trial,
        outcome,
        message: expect.stringMatching(message),
        algorithm_version: 1,
      }),
    ),
  );
  expect(await api.rows(id, 'results')).toMatchObject([
    { trials: 24 - chosen.length, errors: chosen.length },
  ]);
}

test.each([
  ['throw', 'error', /thrown on purpose/],
  ['loop', 'timeout', /ran past timeout_s, 1 s/],
  ['exit', 'error', /ended its thread with code 3/],
  ['exhaust', 'error', /memory/],
])(
  'trials that %s are stored as %s; the rest run, and the worker lives',
  async (how, outcome, message) => {
    const worker = await fleet.worker();
    await expectOnlyChosenToEndAs(
      await api.run(misbehaving(how, { timeout_s: how === 'loop' ? 1 : 600 })),
      outcome,
      message,
    );
    expect(await worker.stop()).toBe(0);
  },
);

test('once a lost batch is taken back, trials that kill workers are isolated and recorded', async () => {
  const first = await fleet.worker();
  const id = await api.submit(misbehaving('kill'));
  await first.exited;
  const claimed = 'select from phasegrid_private.batch where worker_id is not null';
  await until('its lease has ended', async () => (await fleet.sql(claimed)).length === 0);
  const second = await fleet.worker();
  await api.completion(id);
  await expectOnlyChosenToEndAs(id, 'error', /ended its process with SIGKILL/);
  expect(await second.stop()).toBe(0);
});

test('a 3 s trial under a 1 s lock runs once, and is stored once', async () => {
  const env = { PHASEGRID_LEASE_S: '1', STARTS_FILE: join(fleet.folder, 'starts') };
  const workers = await Promise.all([fleet.worker([], env), fleet.worker([], env)]);
  const id = await api.run(
    testSpec({ algorithm: 'waits', ms: 3000, blocking: true }, { trials: 1 }),
  );
  expect(startsIn(env.STARTS_FILE)).toHaveLength(1);
  expect(await api.rows(id, 'trials')).toHaveLength(1);
  await Promise.all(workers.map((worker) => worker.stop()));
});

test('an experiment says when it has no worker, and when its trials span versions', async () => {
  const id = await api.submit(misbehaving('none'));
  await api.when(id, 'says so', ({ waiting_for }) => waiting_for?.includes('No worker is running'));
  const old = await fleet.worker();
  expect((await api.completion(id)).warnings).toEqual([]);
  await old.stop();
  const upgraded = await fleet.worker([], { TEST_VERSION: '2' });
  await api.control(id, 'extend', { trials: 30 });
  expect((await api.completion(id)).warnings).toEqual([
    expect.stringContaining('misbehaves span versions 1 and 2'),
  ]);
  await upgraded.stop();
});

test('SIGTERM stores what has finished and hands back the rest at once', async () => {
  const env = { STARTS_FILE: join(fleet.folder, 'before-sigterm') };
  const worker = await fleet.worker([], env);
  const id = await api.submit(testSpec({ algorithm: 'waits', ms: 20 }, { trials: 1e5 }));
  await api.when(id, 'is under way', ({ trials_done }) => trials_done > 60);
  expect(await worker.stop()).toBe(0);
  // The warm-up starts the first trial two or more times, so trials are counted, not starts.
  const started = new Set(startsIn(env.STARTS_FILE)).size;
  const lost = started - (await api.experiment(id)).trials_done;
  expect([0, 1]).toContain(lost);
  expect(
    await fleet.sql('select from phasegrid_private.batch where worker_id is not null'),
  ).toEqual([]);
  await api.control(id, 'cancel');
});
