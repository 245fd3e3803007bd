import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { Matrix } from 'ml-matrix';
import { GRID, testSpec } from './support/specs.js';
import { TEST_PLUGIN, Up } from './support/stack.js';

const up = new Up();
let id;

beforeAll(async () => {
  await up.open(['--workers', '2', '--plugin', TEST_PLUGIN]);
  id = await up.api.run(GRID);
});
afterAll(() => up.close());

const cli = (line) => up.phasegrid(line.split(' '));
const run = (spec, ...args) =>
  up.phasegrid(['run', '-', ...args], { input: JSON.stringify({ ...spec, name: 'other' }) });

test('run puts progress on stderr and only results on stdout', async () => {
  const { code, stdout, stderr } = await run(GRID, '--format', 'csv');
  expect([code, parse(stdout, { columns: true }).length]).toEqual([0, 8]);
  expect(stderr).toContain('80/80 trials');
});

describe('pipes', () => {
  function namedPipe(name) {
    const path = join(up.folder, name);
    execFileSync('mkfifo', [path]);
    return path;
  }

  test('a command says that it waits for its input, and then goes on', async () => {
    const archive = await fetch(`${up.url}/v1/experiments/${id}/export`);
    const inputs = {
      run: JSON.stringify({ ...GRID, name: 'late' }),
      import: Buffer.from(await archive.arrayBuffer()),
    };
    const codes = Object.entries(inputs).flatMap(([command, input]) =>
      ['-', namedPipe(command)].map(async (file) => {
        const child = up.start([command, file], { input: null });
        await child.says(/Waiting for .* to end/);
        if (file === '-') child.process.stdin.end(input);
        else await writeFile(file, input);
        return (await child.finished).code;
      }),
    );
    expect(await Promise.all(codes)).toEqual([0, 0, 0, 0]);
  });

  test('it says that its output has no reader, and one Ctrl-C ends it', async () => {
    const child = up.start(['export', String(id), '-o', namedPipe('unread')]);
    await child.says(/needs a reader/);
    await child.stop('SIGINT');
    expect((await child.finished).stderr).toContain('Interrupted.');
  });
});

test('the query that run suggests works', async () => {
  const { stdout } = await run(GRID);
  expect(stdout).toMatch(/^l1 +90 +10 +1\.000 +0\.722 – 1\.000/m);
  const answer = await up.phasegrid(['sql', /sql "(.*)"/.exec(stdout)[1], '--format', 'json']);
  expect(JSON.parse(answer.stdout)).toContainEqual({ algorithm: 'l1', measurements_needed: 45 });
});

test.each(['Asia/Tokyo', 'America/Lima'])('sql shifts no day or time in %s', async (TZ) => {
  const text = `select date '2026-03-04' as day, timestamp '2026-03-04 12:00:00.5' as time`;
  const { stdout } = await up.phasegrid(['sql', text, '--format', 'json'], { env: { TZ } });
  expect(JSON.parse(stdout)).toEqual([
    { day: '2026-03-04T00:00:00.000Z', time: '2026-03-04T12:00:00.500Z' },
  ]);
});

test('a run with errors exits with 1, and shows the first', async () => {
  const { code, stderr } = await run(
    testSpec({ algorithm: 'misbehaves', how: 'throw' }, { trials: 30 }),
  );
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/replay \d+ \d+\):\nthrown on purpose/),
  ]);
});

test('a detached run can be paused, resumed, extended, cancelled and deleted', async () => {
  const detached = (
    await run(testSpec({ algorithm: 'waits' }, { trials: 1e5 }), '--detach')
  ).stdout.trim();
  expect((await cli(`pause ${detached}`)).stdout).toContain('is paused');
  expect((await cli(`extend ${detached} --trials 200000 --param k=1,3`)).stdout).toContain(
    'of 600,000',
  );
  expect((await cli(`extend ${detached} --trials +200`)).stdout).toContain('of 600,600');
  expect((await cli(`extend ${detached} --param noise=0,01`)).stderr).toContain('with a point');
  expect((await cli(`resume ${detached}`)).stdout).toContain('is running');
  expect((await cli(`cancel ${detached}`)).stdout).toContain('is cancelled');
  expect((await cli(`delete ${detached}`)).code).toBe(0);
  expect((await cli(`status ${detached}`)).code).toBe(2);
});

test.each([
  ['list', /^ *1 +grid +recovery +completed +80/m],
  ['status grid', /80\/80 trials, completed/],
  ['results grid --comparisons', /^90 +l1 +ssmp +\d+/m],
  ['results 1 --trials', /^ssmp +30 +1 +0 +failure/m],
  ['plot 1 x=m', /^(<\?xml.*\n)?<svg/],
  ['kinds', /sparse-fft/],
  ['kinds recovery', /misbehaves: /],
])('%s', async (line, expected) => {
  expect(await cli(line)).toMatchObject({ code: 0, stdout: expect.stringMatching(expected) });
});

test.each([
  ['run missing.yaml', /Cannot read missing.yaml/],
  ['run package.json', /There is no such field/],
  ['up --port x', /integer from 0 to 65535/],
  ['status gird', /Did you mean grid\?/],
  ['kinds recovry', /Did you mean recovery\?/],
  ['serve', /DATABASE_URL is not set/],
  ['sql nonsense', /syntax error/],
  ['replay 1 99', /no stored trial 99/],
  ['lsit', /Did you mean list\?/],
])('%s is bad input', async (line, message) => {
  expect(await cli(line)).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test('a bad setting is named, but its value is not shown', async () => {
  const { code, stderr } = await up.phasegrid(['list'], {
    env: { DATABASE_URL: 'mysql://me:secret@db' },
  });
  expect([code, stderr]).toEqual([2, expect.stringMatching(/^DATABASE_URL must be a URL like/)]);
  expect(stderr).not.toContain('secret');
});

test.each(['delete from experiments', 'commit; delete from experiments'])(
  'sql refuses %s',
  async (text) => {
    expect((await up.phasegrid(['sql', text])).code).toBe(2);
    expect((await up.api.experiment(id)).trials_done).toBe(80);
  },
);

describe('replay', () => {
  function readMatrix(file) {
    const [banner, size, ...lines] = readFileSync(file, 'utf8').trim().split('\n');
    const [rows, cols] = size.split(' ').map(Number);
    if (banner.includes('array'))
      return Matrix.from1DArray(cols, rows, lines.map(Number)).transpose();
    const matrix = Matrix.zeros(rows, cols);
    for (const [i, j, value] of lines.map((line) => line.split(' ').map(Number)))
      matrix.set(i - 1, j - 1, value);
    return matrix;
  }

  test.each(['expander', 'gaussian', 'hadamard'])(
    'dumps the instance that was scored: %s',
    async (matrix) => {
      const [trial] = await up.api.rows(
        await up.api.run(testSpec({ matrix, n: 64, m: 12, k: 9 })),
        'trials',
      );
      const folder = join(up.folder, matrix);
      expect(await cli(`replay ${trial.point_id} 0 --dump ${folder}`)).toMatchObject({
        code: 0,
        stdout: expect.stringContaining('matches'),
      });
      const [A, x, y, estimate] = ['A', 'x', 'y', 'estimate'].map((name) =>
        readMatrix(join(folder, `${name}.mtx`)),
      );
      expect(A.mmul(x).sub(y).norm()).toBeLessThan(1e-12);
      expect(estimate.sub(x).norm() / x.norm()).toBeCloseTo(trial.metrics.rel_error, 12);
    },
  );

  test('notices a stored trial that differs', async () => {
    await up.sql(
      `update phasegrid_private.trial set metrics = metrics || '{"rel_error": 9}' where point_id = 1 and trial = 3`,
    );
    expect(await cli('replay 1 3')).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('differs'),
    });
  });
});
