/** DATABASE_URL, on the oldest Postgres that the docs promise and on the newest. */
import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import pg from 'pg';
import { createLog } from '#runtime/log';
import { Database } from '#store/database';
import { installedBinaries } from '../../apps/cli/embedded/binaries.js';
import { freePort } from '../../apps/cli/embedded/cluster.js';
import { STEADY_RUN } from '../faults/faults.js';
import { Api } from '../support/api.js';
import { describeNeeding, findProgram, until, Workspace } from '../support/processes.js';
import {
  makeCertificate,
  startPgBouncer,
  startPostgres,
  startStandby,
} from '../support/servers.js';
import { GRID } from '../support/specs.js';
import { query, TEST_PLUGIN } from '../support/stack.js';

const VERSIONS = {
  15: ['/usr/lib/postgresql/15/bin'].find((folder) => existsSync(`${folder}/postgres`)),
  18: installedBinaries(process.env.PATH.split(delimiter))?.folder,
};

for (const [version, programs] of Object.entries(VERSIONS)) {
  describeNeeding(`Postgres ${version} and PgBouncer`, programs && findProgram('pgbouncer'))(
    `Postgres ${version}`,
    () => {
      let space, postgres, certificate, bouncer;
      const urlOf = (rest, port = postgres.port) =>
        `postgres://lab:secret@localhost:${port}/${rest}`;
      const phasegrid = (DATABASE_URL, args, input) =>
        space.phasegrid(args, { env: { DATABASE_URL }, input });
      const run = (url) =>
        phasegrid(url, ['run', '-', '--workers', '1', '--format', 'json'], JSON.stringify(GRID));

      async function ask(url, text) {
        const database = await Database.connect(url, 1, createLog('test', 'silent'));
        return Object.values((await database.rows(text).finally(() => database.close()))[0])[0];
      }
      const isEncrypted = (url) =>
        ask(url, 'select ssl from pg_stat_ssl where pid = pg_backend_pid()');

      beforeAll(async () => {
        space = new Workspace();
        certificate = makeCertificate(space, 'tls');
        postgres = await startPostgres(space, programs, certificate);
        await postgres.admin(`create role lab login password 'secret'`);
        await postgres.admin(`create role odd login password '1#b?c'`);
        await postgres.admin('create database pooled owner lab');
        await postgres.admin('create database granted');
        const target = `host=127.0.0.1 port=${postgres.port} dbname=pooled`;
        bouncer = await startPgBouncer(space, [
          ...['session', 'transaction'].map((mode) => `${mode} = ${target} pool_mode=${mode}`),
          `small = ${target} pool_size=1`,
        ]);
      });
      afterAll(() => space.close());

      test('URLs mean what they mean to psql', async () => {
        const [own, other] = [certificate.cert, makeCertificate(space, 'other').cert];
        const byAddress = (rest) => urlOf(rest).replace('localhost', '127.0.0.1');
        const urls = [
          urlOf('pooled'),
          ...['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'].map((mode) =>
            urlOf(`pooled?sslmode=${mode}`),
          ),
          ...['require', 'verify-ca', 'verify-full'].flatMap((mode) =>
            [own, other].flatMap((ca) =>
              [urlOf, byAddress].map((at) => at(`pooled?sslmode=${mode}&sslrootcert=${ca}`)),
            ),
          ),
          `postgresql://lab:secret@/pooled?host=${postgres.folder}&port=${postgres.port}`,
          `postgresql://127.0.0.1:${await freePort()},127.0.0.1:${postgres.port}/?dbname=pooled&user=lab&password=secret&target_session_attrs=read-write`,
          urlOf('pooled').replace('secret', 'wrong'),
          urlOf('missing'),
          ...['disable', 'allow'].map((mode) =>
            urlOf(`pooled?sslmode=${mode}&channel_binding=require`),
          ),
          urlOf('pooled?gssencmode=require'),
          urlOf('pooled').replace('lab:secret', 'odd:1#b?c'),
          urlOf('pooled?application_name=a@b'),
        ];
        for (const url of urls) {
          const psql = await space.spawn(`${programs}/psql`, [
            '-XAtwc',
            'select ssl from pg_stat_ssl where pid = pg_backend_pid()',
            url,
          ]).finished;
          const ours = await isEncrypted(url).then(
            (ssl) => (ssl ? 't' : 'f'),
            () => '',
          );
          expect([url, ours]).toEqual([url, psql.stdout.trim()]);
        }
        expect(await ask(urlOf('pooled?options=-c%20work_mem%3D7MB'), 'show work_mem')).toBe('7MB');
      });

      test('a role that does not own the database is told what it lacks, and then works, with options', async () => {
        await postgres.admin('grant all on database granted to lab');
        const url = urlOf('granted?sslmode=require&options=-c%20search_path%3Dpublic');
        const { code, stderr } = await phasegrid(url, ['migrate']);
        expect([code, stderr]).toEqual([1, expect.not.stringContaining('    at ')]);
        await postgres.admin(/GRANT .*;/.exec(stderr)[0], 'granted');
        expect(JSON.parse((await run(url)).stdout).experiment.trials_done).toBe(80);
        expect(
          await postgres.admin(`select from pg_tables where schemaname = 'public'`, 'granted'),
        ).toEqual([]);
      });

      test('PgBouncer works in session mode, and its refusals end a command', async () => {
        expect(
          JSON.parse((await run(urlOf('session', bouncer))).stdout).experiment.trials_done,
        ).toBe(80);
        await postgres.admin('alter role lab createrole');
        expect(
          (await phasegrid(urlOf('session', bouncer), ['sql', 'select count(*) from trials']))
            .stdout,
        ).toContain('80');
        await expect(isEncrypted(urlOf('transaction', bouncer))).rejects.toThrow(
          'pool_mode=session',
        );
        await expect(isEncrypted(urlOf('missing', bouncer))).rejects.toThrow('Postgres refused');
        await expect(isEncrypted(urlOf('session', bouncer).replace('secret', 'x'))).rejects.toThrow(
          'authentication failed',
        );
      });

      test("a database's own defaults change no statement and no result", async () => {
        await postgres.admin('create database strict owner lab');
        const defaults = {
          default_transaction_isolation: 'serializable',
          extra_float_digits: -3,
          datestyle: 'SQL, DMY',
          standard_conforming_strings: 'off',
        };
        for (const [name, value] of Object.entries(defaults))
          await postgres.admin(`alter database strict set ${name} = '${value}'`);
        expect(await ask(urlOf('strict'), 'show transaction_isolation')).toBe('read committed');
        expect(await ask(urlOf('strict'), `select 1 / 3::float8`)).toBe(1 / 3);
        expect(await ask(urlOf('strict'), String.raw`select '\t'`)).toBe('\\t');
        expect(await ask(urlOf('strict'), 'select to_timestamp(86400)')).toEqual(new Date(864e5));
      });

      test('a database in another encoding is refused, with the remedy', async () => {
        await postgres.admin(
          `create database latin owner lab encoding 'LATIN1' locale 'C' template template0`,
        );
        const { code, stderr } = await phasegrid(urlOf('latin'), ['migrate']);
        expect([code, stderr]).toEqual([1, expect.stringMatching(/^[^\n]*ENCODING 'UTF8'.*\n$/)]);
      });

      if (version !== '18') return;
      test('a PgBouncer pool that is used up is named', async () => {
        const env = { DATABASE_URL: urlOf('small', bouncer) };
        const serve = space.start(['serve', '--port', '0'], { env });
        await serve.says(/raise the pool_size/);
        await serve.stop('SIGKILL');
      });

      test('a statement that is slow is left alone, and one that waits for a lock names the holder', async () => {
        const warnings = [];
        const database = await Database.connect(urlOf('pooled'), 2, {
          warn: (text) => warnings.push(text),
        });
        const holder = new pg.Client({
          connectionString: urlOf('pooled'),
          application_name: 'notebook',
        });
        await holder.connect();
        await holder.query('select pg_advisory_lock(1)');
        const waits = [
          database.rows('select pg_sleep(8)'),
          database.rows('select pg_advisory_xact_lock(1)'),
        ];
        await until('it says why', () => warnings.length > 0);
        await holder.end();
        await Promise.all(waits).finally(() => database.close());
        expect(warnings).toEqual([expect.stringMatching(/held by process \d+ \(notebook\)/)]);
      });

      test('a password comes from the password file, and what is ignored or missing is named', async () => {
        const migrate = (DATABASE_URL, env) =>
          space.phasegrid(['migrate'], { env: { DATABASE_URL, ...env } });
        const [PGPASSFILE, url] = [
          join(space.folder, 'pgpass'),
          urlOf('pooled').replace(':secret', ''),
        ];
        expect((await migrate(url, { PGPASSFILE })).stderr).toMatch(/asks for a password/);
        writeFileSync(PGPASSFILE, `localhost:${postgres.port}:*:lab:secret\n`, { mode: 0o600 });
        expect(await migrate(url, { PGPASSFILE })).toMatchObject({ code: 0, stderr: '' });
        expect((await migrate(urlOf('pooled?sslmod=require'))).stderr).toMatch(/ignores sslmod/);
        expect((await migrate(urlOf(''), { PGSERVICE: 'lab' })).stderr).toMatch(
          /PGSERVICE is not supported/,
        );
        await expect(isEncrypted(urlOf('pooled?sslmode=verify-full'))).rejects.toThrow(
          'sslrootcert',
        );
      });

      test('a lost standby, a read-only database and a changed password are named, and the run goes on', async () => {
        const up = space.start(['up', '--port', '0', '--workers', '1', '--plugin', TEST_PLUGIN], {
          env: { DATABASE_URL: urlOf('pooled') },
        });
        const api = new Api((await up.says(/Page +(\S+)\n/))[1]);
        const id = await api.submit(STEADY_RUN);
        const alter = async (change) => {
          await postgres.admin(`alter system ${change}`);
          await postgres.admin('select pg_reload_conf()');
        };
        const refuses = (cause) =>
          until(`/health says ${cause}`, async () => {
            const { status, body } = await api.request('GET', '/health');
            return status === 503 && body.detail.includes(cause);
          });

        await alter(`set synchronous_standby_names = 'gone'`);
        await until('/health names the standby', async () =>
          /synchronous standby/.test((await api.get('/health')).problems),
        );
        await alter('reset all');
        await alter('set default_transaction_read_only = on');
        await refuses('is read-only');
        await alter('reset all');
        await until('the password is changed', () =>
          postgres.admin(`alter role lab password 'new'`),
        );
        await postgres.admin(
          `select pg_terminate_backend(pid) from pg_stat_activity where usename = 'lab'`,
        );
        await refuses("refuses the server's login");
        await postgres.admin(`alter role lab password 'secret'`);
        await until('it answers', () => api.get('/health'));
        expect(await api.completion(id)).toMatchObject({ errors: 0 });
        await up.stop();
      });

      test('with two hosts in the URL, a run goes on after a failover, with the same rows', async () => {
        const standby = await startStandby(space, programs, postgres.port);
        const hosts = `127.0.0.1:${standby},127.0.0.1:${postgres.port}`;
        const env = {
          DATABASE_URL: `postgres://lab:secret@${hosts}/pooled?target_session_attrs=read-write`,
          PHASEGRID_LEASE_S: '3',
        };
        const up = space.start(['up', '--port', '0', '--workers', '2', '--plugin', TEST_PLUGIN], {
          env,
        });
        const api = new Api((await up.says(/Page +(\S+)\n/))[1]);
        const undisturbed = await api.fingerprint(await api.run(STEADY_RUN));
        const onlyRead = await phasegrid(urlOf('pooled', standby), ['sql', 'select 6 * 7']);
        expect(onlyRead).toMatchObject({ code: 0, stdout: expect.stringContaining('42') });
        const id = await api.submit(STEADY_RUN);
        const onStandby = (text) =>
          query(`postgres://admin:secret@127.0.0.1:${standby}/pooled`, text);
        await until(
          'the standby has some of its trials',
          async () => (await onStandby(`select from trials where experiment_id = ${id}`)).length,
        );
        await postgres.server.stop('SIGQUIT');
        await onStandby('select pg_promote()');
        await api.completion(id);
        expect(await api.fingerprint(id)).toEqual(undisturbed);
      });
    },
  );
}
