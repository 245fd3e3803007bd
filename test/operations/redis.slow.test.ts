import { readFileSync } from 'node:fs';
import { createServer } from 'node:tls';
import { Redis } from 'ioredis';
import { refuseUnfitQueue } from '#queue/backend';
import { freePort } from '../../apps/cli/embedded/cluster.js';
import { STEADY_RUN } from '../faults/faults.js';
import { Link } from '../faults/network.js';
import { until } from '../support/processes.js';
import { makeCertificate, startRedis } from '../support/servers.js';
import { GRID } from '../support/specs.js';
import { describeWithRedis, Fleet, TEST_PLUGIN } from '../support/stack.js';

describeWithRedis('REDIS_URL', () => {
  let fleet;
  beforeAll(async () => (fleet = await new Fleet('postgres').open()));
  afterEach(() => fleet.stopChildren());
  afterAll(() => fleet.close());

  test('a wrong password, and cluster mode, end a service with the cause', async () => {
    const port = await startRedis(fleet, () => ['--requirepass', 'secret']);
    const bus = await freePort();
    const cluster = await startRedis(fleet, () => [
      '--cluster-enabled',
      'yes',
      '--cluster-port',
      bus,
    ]);
    const check = (redisUrl) => refuseUnfitQueue({ redisUrl });
    await expect(check(`redis://127.0.0.1:${port}`)).rejects.toThrow('NOAUTH');
    await expect(check(`redis://:secret@127.0.0.1:${port}/99`)).rejects.toThrow('DB index');
    await expect(check(`redis://127.0.0.1:${cluster}`)).rejects.toThrow('cluster mode');
    for (const login of [':secret', 'secret', 'default:secret'])
      await check(`redis://${login}@127.0.0.1:${port}/2`);

    const env = { REDIS_URL: `redis://:wrong@127.0.0.1:${port}` };
    for (const args of [
      ['serve', '--port', '0'],
      ['worker', '--threads', '1'],
    ]) {
      expect(await fleet.phasegrid(args, { env })).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('WRONGPASS'),
      });
    }
  });

  test('a user with the usual restrictions is told what it lacks, and then works', async () => {
    const user = (name, ...more) => [
      '--user',
      name,
      'on',
      '>secret',
      '~*',
      '+@all',
      '-@dangerous',
      ...more,
    ];
    const port = await startRedis(fleet, () => [...user('lacking'), ...user('lab', '+info')]);
    const urlOf = (name) => `redis://${name}:secret@127.0.0.1:${port}`;
    await expect(refuseUnfitQueue({ redisUrl: urlOf('lacking') })).rejects.toThrow('+info');
    const ran = await fleet.phasegrid(['run', '-', '--workers', '1'], {
      env: { REDIS_URL: urlOf('lab'), PHASEGRID_URL: '' },
      input: JSON.stringify(GRID),
    });
    expect(ran.code).toBe(0);
  });

  test('a worker on another database of Redis says that it gets no work', async () => {
    const url = `redis://127.0.0.1:${await startRedis(fleet, () => [])}`;
    const serve = fleet.start(['serve', '--port', String(fleet.port)], {
      env: { REDIS_URL: `${url}/4` },
    });
    await Promise.all([serve.says(/Listening/), fleet.worker([], { REDIS_URL: url })]);
    const id = await fleet.api.submit(GRID);
    await fleet.api.when(id, 'says why it waits', ({ waiting_for }) =>
      /database number/.test(waiting_for),
    );
    await fleet.worker([], { REDIS_URL: `${url}/4` });
    await fleet.api.completion(id);
  });

  test('rediss:// sends the name of the server, and checks its certificate', async () => {
    const { cert, key } = makeCertificate(fleet, 'tls');
    const names = [];
    const SNICallback = (name, go) => go(null, void names.push(name));
    const front = createServer({ cert: readFileSync(cert), key: readFileSync(key), SNICallback });
    const frontPort = await freePort();
    front.listen(frontPort, '127.0.0.1');
    await expect(refuseUnfitQueue({ redisUrl: `rediss://localhost:${frontPort}` })).rejects.toThrow(
      'NODE_EXTRA_CA_CERTS',
    );
    front.close();
    expect(names).toEqual(['localhost']);

    const tls = ['--tls-cert-file', cert, '--tls-key-file', key, '--tls-auth-clients', 'no'];
    const port = await startRedis(fleet, (free) => ['--port', 0, '--tls-port', free, ...tls]);
    const env = {
      REDIS_URL: `rediss://localhost:${port}`,
      NODE_EXTRA_CA_CERTS: cert,
      PHASEGRID_URL: '',
    };
    const run = await fleet.phasegrid(['run', '-', '--workers', '1'], {
      env,
      input: JSON.stringify(GRID),
    });
    expect(run.code).toBe(0);
  });

  test('a failover behind one address shows while it lasts, and the run goes on', async () => {
    const first = await startRedis(fleet, () => ['--repl-diskless-sync-delay', 0]);
    const second = await startRedis(fleet, () => ['--replicaof', '127.0.0.1', first]);
    const [link, redis] = [new Link(first), new Redis(first, '127.0.0.1')];
    try {
      Object.assign(fleet.env, {
        REDIS_URL: `redis://127.0.0.1:${await link.listen()}`,
        PHASEGRID_PLUGINS: TEST_PLUGIN,
      });
      await Promise.all([fleet.serve(), fleet.worker()]);
      const id = await fleet.api.submit(STEADY_RUN);
      await fleet.api.when(id, 'is under way', ({ trials_done }) => trials_done > 0);
      await until('the failover begins', () => redis.call('FAILOVER'));
      await fleet.api.when(id, 'says why it waits', ({ waiting_for }) =>
        waiting_for?.includes('READONLY'),
      );
      await until('/health says so', async () => (await fleet.api.get('/health')).queue === 'down');
      link.target = second;
      expect(await fleet.api.completion(id, 60_000)).toMatchObject({ errors: 0 });
    } finally {
      redis.disconnect();
      link.close();
    }
  });
});
