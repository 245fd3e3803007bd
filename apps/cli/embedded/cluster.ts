/** Creates, starts and stops the Postgres cluster in a data folder. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chownSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { Failure } from '#runtime/user-errors';
import { findBinaries, postgresEnvironment } from './binaries.js';
import { DATABASE_USER, type DataFolder } from './data-folder.js';

const LOG_FILE = 'server.log';

const SERVER_SETTINGS = [
  'listen_addresses=127.0.0.1',
  'unix_socket_directories=',
  'max_connections=200',
  'max_wal_size=2GB',
  'log_checkpoints=off',
  'log_min_error_statement=panic',
];

export async function freePort(preferred: number = 0): Promise<number> {
  const server = createServer().listen(preferred, '127.0.0.1');
  try {
    await once(server, 'listening');
  } catch (error) {
    if (preferred === 0) throw error;
    return freePort();
  }
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export class Cluster {
  private readonly binaries = findBinaries();

  constructor(private readonly folder: DataFolder) {}

  /** Starts it unless it is running, as it is after its owner was killed outright. */
  async start(): Promise<void> {
    if (!existsSync(this.folder.cluster)) await this.create();
    this.adoptFiles();
    if (await this.isRunning()) return;
    const port = await freePort(Number(this.folder.read('port') ?? 0));
    const options = [...SERVER_SETTINGS, `port=${port}`]
      .map((setting) => `-c ${setting}`)
      .join(' ');
    try {
      await this.run('pg_ctl', ['start', '-w', '-t', '600', '-l', LOG_FILE, '-o', options]);
    } catch (error) {
      const log = join(this.folder.cluster, LOG_FILE);
      const cause = existsSync(log)
        ? readFileSync(log, 'utf8').slice(-1000)
        : (error as Error).message;
      throw new Failure(`The embedded Postgres did not start. ${log} ends:\n${cause}`);
    }
  }

  /** The port of the running server, whoever started it. */
  port(): string {
    return readFileSync(join(this.folder.cluster, 'postmaster.pid'), 'utf8').split('\n')[3];
  }

  async stop(): Promise<void> {
    if (await this.isRunning()) await this.run('pg_ctl', ['stop', '-w', '-t', '600', '-m', 'fast']);
  }

  private isRunning(): Promise<boolean> {
    return this.run('pg_ctl', ['status']).then(
      () => true,
      () => false,
    );
  }

  /** Built beside its place and then moved in, so that an interrupted first start leaves no half. */
  private async create(): Promise<void> {
    const draft = mkdtempSync(`${this.folder.cluster}-`);
    const secrets = mkdtempSync(join(tmpdir(), 'phasegrid-'));
    const passwordFile = join(secrets, 'password');
    writeFileSync(passwordFile, this.folder.read('password')!);
    [draft, secrets, passwordFile].forEach((path) => this.handOver(path));
    try {
      const login = ['-U', DATABASE_USER, '--auth=scram-sha-256', `--pwfile=${passwordFile}`];
      await this.run('initdb', ['-E', 'UTF8', '--locale=C', ...login], draft);
      renameSync(draft, this.folder.cluster);
    } catch (error) {
      if (!existsSync(this.folder.cluster)) throw error;
    } finally {
      for (const path of [draft, secrets]) rmSync(path, { recursive: true, force: true });
    }
  }

  /** A backup that root copied into place belongs to root. */
  private adoptFiles(): void {
    const { cluster } = this.folder;
    if (statSync(cluster).uid !== 0 || !this.binaries.user) return;
    for (const name of readdirSync(cluster, { recursive: true }))
      this.handOver(join(cluster, String(name)));
    this.handOver(cluster);
  }

  private handOver(path: string): void {
    const { user } = this.binaries;
    if (user) chownSync(path, user.uid, user.gid);
  }

  private async run(
    program: string,
    args: string[],
    cwd: string = this.folder.cluster,
  ): Promise<void> {
    const { folder, user } = this.binaries;
    // Through its working directory, Postgres reaches a folder whose parents only root may enter.
    const data = user && process.platform === 'linux' ? '/proc/self/cwd' : cwd;
    const child = spawn(join(folder, program), ['-D', data, ...args], {
      ...user,
      cwd,
      env: postgresEnvironment(),
      stdio: ['ignore', 'ignore', 'pipe'],
      // Ctrl-C must not cut it short: its caller stops Postgres in good order.
      detached: process.platform !== 'win32',
    });
    const complaint = text(child.stderr);
    const [code] = await once(child, 'exit');
    if (code !== 0) throw new Failure(`${program} failed: ${(await complaint).trim()}`);
  }
}
