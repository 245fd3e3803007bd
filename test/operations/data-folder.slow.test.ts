import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { DataFolder } from '../../apps/cli/embedded/data-folder.js';
import { Api } from '../support/api.js';
import { describeWithNamespaces, family, signalAll, startElsewhere } from '../support/machines.js';
import { isRunning, until } from '../support/processes.js';
import { GRID } from '../support/specs.js';
import { Up } from '../support/stack.js';

const IDLE = ['--workers', '0'];

let up, folder;
beforeEach(() => {
  up = new Up();
  folder = new DataFolder(up.env.PHASEGRID_DATA);
});
afterEach(() => up.close());

const postgresPid = () => Number.parseInt(readFileSync(folder.pidFile, 'utf8'));
const submit = (name, env) =>
  up.phasegrid(['run', '-', '--detach'], { input: JSON.stringify({ ...GRID, name }), env });

async function names(env) {
  const { stdout, stderr } = await up.phasegrid(['list', '--format', 'json'], { env });
  return stdout ? JSON.parse(stdout).map(({ name }) => name) : stderr;
}

async function cutPower(pids) {
  signalAll(pids, 'SIGKILL');
  await until('its processes are gone', () => !pids.some(isRunning));
}

describeWithNamespaces('on two machines', () => {
  let holder;
  afterEach(() => cutPower(family(holder.process.pid)));

  async function upOnNode7(setUp) {
    await submit('kept');
    holder = startElsewhere(up, 'node7', ['up', ...IDLE], setUp);
    await holder.says(/Phasegrid is up/);
    return family(holder.process.pid);
  }

  test('the second is refused while the first lives or is frozen, and takes over once it has died', async () => {
    const pids = await upOnNode7();
    const pidFile = readFileSync(folder.pidFile, 'utf8');
    const refusal = { code: 1, stderr: expect.stringContaining('is held by node7') };
    for (const args of [['list'], ['worker']])
      expect(await up.phasegrid(args)).toMatchObject(refusal);
    signalAll(pids, 'SIGSTOP');
    for (const args of [['sql', 'select 1'], ['unlock']])
      expect(await up.phasegrid(args)).toMatchObject(refusal);
    expect(readFileSync(folder.pidFile, 'utf8')).toBe(pidFile);

    await cutPower(pids);
    expect(await names()).toEqual(['kept']);
    expect(folder.read('holder')).toBeUndefined();
  });

  test('deleting the file `lock` does not release it', async () => {
    signalAll(await upOnNode7(), 'SIGSTOP');
    rmSync(folder.file('lock'));
    expect(await names()).toMatch(/held by node7/);
    expect(await names()).toMatch(/held by node7/);
  });

  test('where locks do not reach across, only `unlock` releases it, and the old holder gives way', async () => {
    // node7 has a kernel of its own, and sees the folder on a file system that is not a disk.
    const boot = join(up.folder, 'boot');
    writeFileSync(boot, 'another kernel');
    const pids = await upOnNode7(`mount --bind ${boot} /proc/sys/kernel/random/boot_id`);
    folder.write('holder', folder.read('holder').replace('"ownDisk":true', '"ownDisk":false'));
    rmSync(folder.file('lock'));

    expect(await names()).toMatch(/held by node7[^]*last showed life[^]*phasegrid unlock/);
    expect((await up.phasegrid(['unlock'])).code).toBe(1);
    signalAll(pids, 'SIGSTOP');
    expect((await up.phasegrid(['unlock'])).stdout).toContain('Released');

    // This stands for a third machine that has taken over meanwhile.
    folder.write('holder', JSON.stringify({ machine: 'node8', boot: 'b', since: new Date() }));
    signalAll(pids, 'SIGCONT');
    await holder.says(/held by node8/);
    const programs = pids.filter(isRunning).map((pid) => readFileSync(`/proc/${pid}/comm`, 'utf8'));
    expect(programs).not.toContain('postgres\n');

    await up.phasegrid(['unlock']);
    await cutPower(family(holder.process.pid));
    await up.phasegrid(['unlock']);
    expect(await names()).toEqual(['kept']);
  });
});

test('a command never acts on the server of another folder, or of a copy of its own', async () => {
  await up.open(IDLE);
  await submit('a');
  const { port } = new URL(up.url);
  const identity = folder.identity();
  await up.server.stop('SIGKILL');

  // The copy has the same password and address, and the pid of a Postgres that runs.
  const copy = { PHASEGRID_DATA: join(up.folder, 'copy') };
  cpSync(folder.path, copy.PHASEGRID_DATA, { recursive: true });
  await up.start(['up', '--port', port, ...IDLE], { env: copy }).says(/Phasegrid is up/);

  const stale = await up.api.request('DELETE', '/v1/experiments/1', undefined, {
    'Phasegrid-Data': identity,
  });
  expect(stale.status).toBe(421);
  expect((await up.phasegrid(['delete', '1'])).code).toBe(0);
  expect([await names(), await names(copy)]).toEqual([[], ['a']]);

  // Nor does the default folder, once it has data, take the server on the usual port.
  const byDefault = { PHASEGRID_DATA: '', XDG_DATA_HOME: up.folder, HOME: up.folder, PORT: port };
  cpSync(folder.path, join(up.folder, 'phasegrid'), { recursive: true });
  expect(await names(byDefault)).toEqual([]);
});

test("`up` and its workers follow their own Postgres to a new port, and never join a copy's", async () => {
  await submit('old');
  const copy = { PHASEGRID_DATA: join(up.folder, 'copy') };
  cpSync(folder.path, copy.PHASEGRID_DATA, { recursive: true });
  await up.open(['--workers', '1']);
  await up.start(['worker', '--threads', '1']).says(/Worker ready/);
  const [port, pid] = [folder.read('port'), postgresPid()];
  up.server.signal('SIGSTOP');
  process.kill(pid, 'SIGINT');
  await until('Postgres has stopped', () => !isRunning(pid));
  const ofCopy = up.start(['up', '--port', '0', ...IDLE], { env: copy });
  const copyApi = new Api((await ofCopy.says(/Page +(\S+)\n/))[1]);
  expect(new DataFolder(copy.PHASEGRID_DATA).read('port')).toBe(port);
  up.server.signal('SIGCONT');

  await until('Postgres has another port', () => folder.read('port') !== port);
  await until('the server has followed', async () => (await up.api.get('/health')).queue === 'up');
  await up.api.run({ ...GRID, name: 'new' });
  await until(
    'both workers have followed',
    async () => (await up.api.get('/health')).workers === 2,
  );
  expect((await copyApi.get('/health')).workers).toBe(0);
  expect([await names(), await names(copy)]).toEqual([['new', 'old'], ['old']]);
});

test('`up` stops in good order, and says why, when its folder is moved', async () => {
  await up.open(['--workers', '1']);
  await submit('kept');
  const pid = postgresPid();
  const moved = { PHASEGRID_DATA: join(up.folder, 'moved') };
  renameSync(folder.path, moved.PHASEGRID_DATA);
  expect(await up.server.finished).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('has been moved'),
  });
  await until('Postgres has stopped', () => !isRunning(pid));
  expect(await names(moved)).toEqual(['kept']);
});

describeWithNamespaces('a folder that is not ours to write', () => {
  beforeEach(() => submit('kept'));

  test('is refused at once on a read-only disk', async () => {
    const setUp = `mount --bind -o ro ${folder.path} ${folder.path}`;
    const { code, stderr } = await startElsewhere(up, 'node7', ['list'], setUp).finished;
    expect([code, stderr]).toEqual([2, expect.stringContaining('the right to write')]);
  });

  test('names its owner', async () => {
    execFileSync('chown', ['-R', '4321', folder.path]);
    expect(await names()).toMatch(/belongs to the user with id 4321/);
  });
});

test('after a power cut it starts, though another process has the pid of its Postgres', async () => {
  await up.open(IDLE);
  await submit('kept');
  const { uid, gid } = statSync(folder.cluster);
  await cutPower([up.server.process.pid, ...family(postgresPid())]);
  const asOwner =
    process.getuid() === 0
      ? ['setpriv', `--reuid=${uid}`, `--regid=${gid}`, '--clear-groups']
      : ['env'];
  const bystander = up.spawn(asOwner[0], [...asOwner.slice(1), 'sleep', '600']);
  writeFileSync(
    folder.pidFile,
    readFileSync(folder.pidFile, 'utf8').replace(/\d+/, bystander.process.pid),
  );
  expect(await names()).toEqual(['kept']);
  expect(bystander.alive).toBe(true);
});

test('a command says that it waits for a frozen Postgres, and Ctrl-C ends it', async () => {
  await up.open(IDLE);
  await up.server.stop('SIGKILL');
  const pids = family(postgresPid());
  signalAll(pids, 'SIGSTOP');
  try {
    const list = up.start(['list']);
    await list.says(/Waiting for the Postgres of/);
    expect(await list.stop('SIGINT')).toBe(1);
  } finally {
    signalAll(pids, 'SIGCONT');
    await names();
  }
});

describe('a shutdown of Postgres that cannot finish', () => {
  let pid;
  beforeEach(async () => {
    await up.open(IDLE);
    await submit('kept');
    pid = postgresPid();
    const [checkpointer] = await up.sql(
      `select pid from pg_stat_activity where backend_type = 'checkpointer'`,
    );
    process.kill(checkpointer.pid, 'SIGSTOP');
  });

  test('is cut short by the command that began it', async () => {
    expect(await up.server.stop()).toBe(0);
    await until('Postgres has stopped', () => !isRunning(pid));
    expect(await names()).toEqual(['kept']);
  });

  test('or else by the next command', async () => {
    await up.server.stop('SIGKILL');
    process.kill(pid, 'SIGINT');
    await until('it is stopping', () => readFileSync(folder.pidFile, 'utf8').includes('stopping'));
    expect(await names()).toEqual(['kept']);
  });
});

test('it opens after an archive has lost its empty folders and its modes, whatever PG* and HOST say', async () => {
  await submit('kept');
  execFileSync('find', [folder.path, '-type', 'd', '-empty', '-delete']);
  execFileSync('chmod', ['-R', 'a+rX', folder.path]);
  await up.open(['--workers', '1'], {
    PGSSLMODE: 'require',
    PGOPTIONS: '-c default_transaction_read_only=on',
    PGHOST: '/nowhere',
    HOST: 'x86_64-conda-linux-gnu',
  });
  expect(up.url).toContain('127.0.0.1');
  await up.api.completion(1);
  expect((await up.phasegrid(['sql', 'select name from experiments'])).stdout).toContain('kept');
  expect(statSync(folder.file('password')).mode & 0o077).toBe(0);
  await up.server.stop();
  expect(existsSync(folder.pidFile)).toBe(false);
});
