/** Creates, starts and stops the Postgres cluster in a data folder. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  chownSync,
  existsSync,
  mkdirSync,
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
import { setTimeout } from 'node:timers/promises';
import { Failure } from '#runtime/user-errors';
import { findBinaries, postgresEnvironment } from './binaries.js';
import { DATABASE_USER, type DataFolder } from './data-folder.js';
import type { FileLock } from './file-lock.js';
import { FolderBusy, Ownership } from './ownership.js';
import { findPostmaster, type Postmaster } from './postmaster.js';

const CLAIM_ATTEMPTS = 10;
const CLAIM_RETRY_MS = 100;
/** Postgres never finishes a shutdown that reaches it just as it begins to recover from a crash. */
const STUCK_AFTER_S = 20;
const LOG_FILE = 'server.log';

const SERVER_SETTINGS = [
  'listen_addresses=127.0.0.1',
  'unix_socket_directories=',
  // Enough for a hundred Slurm jobs. Other systems have too few semaphores for that.
  `max_connections=${process.platform === 'linux' ? 1000 : 200}`,
  'max_wal_size=2GB',
  'log_checkpoints=off',
  'log_min_error_statement=panic',
];

/** Postgres needs these even when they are empty, and many archives leave empty folders out. */
const NEEDED_FOLDERS = `pg_commit_ts pg_dynshmem pg_logical/mappings pg_logical/snapshots
  pg_multixact/members pg_multixact/offsets pg_notify pg_replslot pg_serial pg_snapshots pg_stat
  pg_stat_tmp pg_subtrans pg_tblspc pg_twophase pg_wal/archive_status pg_wal/summaries`.split(
  /\s+/,
);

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
  readonly ownership: Ownership;
  private readonly binaries = findBinaries();

  constructor(private readonly folder: DataFolder) {
    this.ownership = new Ownership(folder);
  }

  /** Starts it unless it is running, as it is after its owner was killed outright. */
  async start(): Promise<void> {
    const running = findPostmaster(this.folder);
    if (running && !this.ownership.otherHolder()) {
      if (running.stoppingMs < 1000 * STUCK_AFTER_S) return;
      await this.abort(running);
    }
    const lock = await this.claim();
    try {
      // Where locks are not enforced, another process may have come first.
      if (findPostmaster(this.folder)) return;
      if (!existsSync(this.folder.cluster)) await this.create();
      this.mendFiles();
      await this.launch(lock);
    } finally {
      lock.close();
    }
  }

  /** The port of the running server, whoever started it. */
  port(): string {
    const port = findPostmaster(this.folder)?.port;
    if (!port) throw new Failure('The embedded Postgres is not running.');
    return port;
  }

  async stop(): Promise<void> {
    if (this.ownership.otherHolder()) return;
    const running = findPostmaster(this.folder);
    if (running) {
      await this.run('pg_ctl', ['stop', '-w', '-t', String(STUCK_AFTER_S), '-m', 'fast']).catch(
        () => this.abort(running),
      );
    }
    await this.ownership.leave();
  }

  /** Nothing is lost: the next start recovers from the log. */
  private async abort({ pid }: Postmaster): Promise<void> {
    if (findPostmaster(this.folder)?.pid !== pid) return;
    await this.run('pg_ctl', ['stop', '-w', '-t', '600', '-m', 'immediate']);
  }

  /** The last processes of a Postgres that has crashed take a moment to end. */
  private async claim(): Promise<FileLock> {
    for (let attempt = 1; ; attempt++) {
      try {
        return this.ownership.claim();
      } catch (error) {
        if (!(error instanceof FolderBusy) || attempt === CLAIM_ATTEMPTS) throw error;
        await setTimeout(CLAIM_RETRY_MS);
      }
    }
  }

  private async launch(lock: FileLock): Promise<void> {
    const port = await freePort(Number(this.folder.read('port') ?? 0));
    const options = [...SERVER_SETTINGS, `port=${port}`]
      .map((setting) => `-c ${setting}`)
      .join(' ');
    const log = join(this.folder.cluster, LOG_FILE);
    const logged = statSync(log, { throwIfNoEntry: false })?.size ?? 0;
    try {
      await this.run('pg_ctl', ['start', '-w', '-t', '600', '-l', LOG_FILE, '-o', options], {
        lock,
      });
    } catch (error) {
      const { uid } = statSync(this.folder.cluster);
      if (uid !== (this.binaries.user?.uid ?? process.getuid?.() ?? uid)) {
        throw new Failure(
          `${this.folder.cluster} belongs to the user with id ${uid}. Run this command as that user, or make the folder yours with \`chown -R\`.`,
        );
      }
      const news = existsSync(log) && readFileSync(log).subarray(logged).toString().slice(-1000);
      const cause = news ? `${log} ends:\n${news}` : (error as Error).message;
      throw new Failure(`The embedded Postgres did not start. ${cause}`);
    }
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
      await this.run('initdb', ['-E', 'UTF8', '--locale=C', ...login], { cwd: draft });
      renameSync(draft, this.folder.cluster);
    } catch (error) {
      if (!existsSync(this.folder.cluster)) throw error;
    } finally {
      for (const path of [draft, secrets]) rmSync(path, { recursive: true, force: true });
    }
  }

  /** Undoes what a crash, a copy or an archive did to the folder. */
  private mendFiles(): void {
    const { cluster, pidFile } = this.folder;
    rmSync(pidFile, { force: true });
    const made = NEEDED_FOLDERS.filter((name) =>
      mkdirSync(join(cluster, name), { recursive: true, mode: 0o700 }),
    );
    chmodSync(cluster, 0o700);
    if (statSync(this.folder.file('password')).mode & 0o077)
      chmodSync(this.folder.file('password'), 0o600);
    if (!this.binaries.user || (statSync(cluster).uid !== 0 && made.length === 0)) return;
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
    { cwd = this.folder.cluster, lock }: { cwd?: string; lock?: FileLock } = {},
  ): Promise<void> {
    const { folder, user } = this.binaries;
    // Through its working directory, Postgres reaches a folder whose parents only root may enter.
    const data = user && process.platform === 'linux' ? '/proc/self/cwd' : cwd;
    const child = spawn(join(folder, program), ['-D', data, ...args], {
      ...user,
      cwd,
      env: postgresEnvironment(),
      stdio: ['ignore', 'ignore', 'pipe', ...(lock?.isEnforced ? [lock.descriptor] : [])],
      // Ctrl-C must not cut it short: its caller stops Postgres in good order.
      detached: process.platform !== 'win32',
    });
    const complaint = text(child.stderr!);
    const [code] = await once(child, 'exit');
    if (code !== 0) throw new Failure(`${program} failed: ${(await complaint).trim()}`);
  }
}
