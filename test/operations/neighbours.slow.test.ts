/** Backups, readers, limits and proxies beside a running service. */
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { describeNeeding, findProgram, until } from '../support/processes.js';
import { startNginx } from '../support/servers.js';
import { GRID, testSpec } from '../support/specs.js';
import { Fleet } from '../support/stack.js';

const MANY = testSpec({ algorithm: 'omp', k: 1 }, { trials: 40_000 });

let fleet, server, worker;
beforeAll(async () => {
  fleet = await new Fleet('postgres').open();
  [server, worker] = await Promise.all([fleet.serve(), fleet.worker()]);
});
afterAll(() => fleet.close());

async function whileOpen(statement, work) {
  const client = new pg.Client({
    connectionString: fleet.env.DATABASE_URL,
    application_name: 'neighbour',
  });
  await client.on('error', () => {}).connect();
  await client.query(`begin; ${statement}`);
  return work(client).finally(() => client.end());
}

test('services start and work while every table is locked as pg_dump locks it', async () => {
  const [{ tables }] = await fleet.sql(
    `select string_agg(format('%I.%I', schemaname, tablename), ',') as tables from pg_tables where schemaname like 'phasegrid%'`,
  );
  expect(tables).toContain('phasegrid_queue.migration');
  await Promise.all([server.stop(), worker.stop()]);
  await whileOpen(`lock table ${tables} in access share mode`, async () => {
    [server, worker] = await Promise.all([fleet.serve(), fleet.worker()]);
    await fleet.api.run(GRID);
    expect(
      await fleet.sql('select from pg_locks where not granted and locktype = $1', ['relation']),
    ).toEqual([]);
  });
});

test('a reader’s open transaction delays only a new column', async () => {
  const file = join(fleet.folder, 'late.js');
  writeFileSync(
    file,
    `export default { kind: 'recovery', name: 'late', options: { lateness: 2.5 }, solve: ({ A, y }) => ({ estimate: A.multiplyTransposed(y) }) };`,
  );
  await whileOpen('select from recovery_results', async () => {
    const late = await fleet.worker(['--plugin', file]);
    await fleet.api.run(testSpec({ algorithm: 'late' }));
    expect((await fleet.phasegrid(['sql', 'select count(*) from recovery_results'])).code).toBe(0);
    await server.says(/open transaction holds recovery_results/);
    await late.stop();
  });
  await until('the column is there', () => fleet.sql('select lateness from recovery_results'));
});

test('a lock that stops the run is named in waiting_for and in /health', async () => {
  const id = await whileOpen('lock table phasegrid_private.batch', async () => {
    const submitted = await fleet.api.submit(GRID);
    await fleet.api.when(submitted, 'says why', ({ waiting_for }) =>
      waiting_for?.includes('(neighbour)'),
    );
    expect((await fleet.api.get('/health')).problems.join()).toContain('(neighbour)');
    return submitted;
  });
  await fleet.api.completion(id);
});

test('a session of ours that goes silent in the middle of a statement loses its locks', async () => {
  const lock = `set local application_name = 'phasegrid'; select pg_advisory_xact_lock(745002)`;
  await whileOpen(lock, async (client) => {
    client.connection.stream.write('Q\0\0\x10\0select');
    await fleet.api.completion(await fleet.api.submit(GRID), 60_000);
  });
});

test('a worker without a terminal outlives a hangup, as under nohup', async () => {
  worker.signal('SIGHUP');
  await fleet.api.run(GRID);
  expect(worker.alive).toBe(true);
});

describeNeeding('nginx', findProgram('nginx'))('with many trials', () => {
  let id, proxy;
  beforeAll(async () => {
    [id, proxy] = await Promise.all([fleet.api.run(MANY), startNginx(fleet, fleet.api.url)]);
  });

  test('events pass through nginx as they come', async () => {
    const waiting = await fleet.api.submit(MANY);
    await fleet.api.control(waiting, 'pause');
    const events = await fetch(`${proxy}/v1/experiments/${waiting}/events`);
    const reader = events.body.getReader();
    // Held back, the first piece would be a whole buffer of them.
    expect(
      Buffer.from((await reader.read()).value)
        .toString()
        .split('event:').length,
    ).toBeLessThan(6);
    await reader.cancel();
  });

  test('an export through nginx is whole, or else an error', async () => {
    const args = ['results', String(id), '--trials', '--format', 'csv'];
    const env = { PHASEGRID_URL: proxy };
    const whole = await fleet.phasegrid(args, { env });
    expect([whole.code, whole.stdout.trim().split('\n').length]).toEqual([0, 40_001]);
    await whileOpen('lock table phasegrid_private.trial', async () => {
      const cut = fleet.start(args, { env });
      await until(
        'the export waits',
        async () =>
          (
            await fleet.sql(
              `select from pg_stat_activity where wait_event_type = 'Lock' and query like '%lateral%'`,
            )
          ).length,
      );
      await server.stop('SIGKILL');
      expect(await cut.finished).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(/cut off|Cannot reach/),
      });
    });
    server = await fleet.serve();
  });

  test('Ctrl-C during an export leaves no part of the file', async () => {
    const parts = () => readdirSync(fleet.folder).filter((name) => name.startsWith('cut.'));
    await whileOpen('lock table phasegrid_private.trial', async () => {
      const cut = fleet.start(['export', String(id), '-o', join(fleet.folder, 'cut.phasegrid')]);
      await until('it has begun to write', () => parts().length > 0);
      expect(await cut.stop('SIGINT')).toBe(1);
    });
    expect(parts()).toEqual([]);
  });

  test('deleting goes in parts that fit a statement_timeout', async () => {
    // At 50 microseconds a row, one statement for all would take 2 s.
    await fleet.sql(`
      create function slowly() returns trigger language plpgsql as
        $$ begin perform pg_sleep(count(*) * 5e-5) from gone; return null; end $$;
      create trigger slowly after delete on phasegrid_private.trial referencing old table as gone
        execute function slowly();
      alter role phasegrid set statement_timeout = 700`);
    await server.stop();
    server = await fleet.serve();
    await fleet.api.succeed('DELETE', `/v1/experiments/${id}`);
    await fleet.sql('alter role phasegrid reset statement_timeout');
    const [{ shown, stored }] = await fleet.sql(
      'select (select count(*) from trials) as shown, (select count(*) from phasegrid_private.trial) as stored',
    );
    expect([stored, Number(shown) < 40_000]).toEqual([shown, true]);
  });
});
