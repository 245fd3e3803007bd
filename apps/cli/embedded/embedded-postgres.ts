import { setTimeout } from 'node:timers/promises';
import type pg from 'pg';
import { explained } from '#runtime/deadline';
import { type Log, OutageLog } from '#runtime/log';
import { Repeater } from '#runtime/repeater';
import { Failure, isDiskFull, messageOf } from '#runtime/user-errors';
import { LOCKS } from '#store/advisory-locks';
import { WatchedClient } from '#store/connection/watched-client';
import { isOutage } from '#store/database';
import { interruptible, requestStop, stopSignal } from '../stop-signal.js';
import { Cluster } from './cluster.js';
import type { DataFolder } from './data-folder.js';
import { followedUrl } from './followed-url.js';
import { FolderBusy, HeldElsewhere } from './ownership.js';
import { findPostmaster } from './postmaster.js';

const RETRY_MS = 300;
/** Another process may be starting or stopping the same cluster at this moment. */
const START_ATTEMPTS = 5;
const WATCH_MS = 1000;
const SLOW_START_MS = 15_000;
/** A start that is under way is awaited for this long after Ctrl-C, so that it can be undone. */
const GRACE_MS = 5000;

/**
 * One process's use of the embedded Postgres. Users are counted by an advisory lock, which a killed
 * process cannot leave behind: the first starts the server, and the last stops it.
 */
export class EmbeddedPostgres {
  private readonly cluster: Cluster;
  private client?: pg.Client;
  private watch?: Repeater;
  /** Of the Postgres that this machine is on record as running. */
  private pid?: number;
  private inode?: number;
  private obstacle = 'it is starting, or recovering from a crash';

  private constructor(
    private readonly folder: DataFolder,
    private readonly isUp: boolean,
    private readonly log: Log,
  ) {
    folder.prepare();
    this.cluster = new Cluster(folder);
  }

  /** `isUp` claims the folder for `phasegrid up`, of which there can be one. */
  static async acquire(
    folder: DataFolder,
    log: Log,
    isUp: boolean = false,
  ): Promise<EmbeddedPostgres> {
    const postgres = new EmbeddedPostgres(folder, isUp, log);
    try {
      await explained(
        interruptible(postgres.joinPatiently(), GRACE_MS),
        () => log.warn(`Waiting for the Postgres of ${folder.path}: ${postgres.obstacle}`),
        SLOW_START_MS,
      );
    } catch (error) {
      if (error instanceof HeldElsewhere) throw error;
      await postgres.cluster.ownership.leave().catch(() => {});
      throw new Failure(folder.lackOfSpace() ?? messageOf(error));
    }
    postgres.inode = folder.clusterInode();
    postgres.watch = new Repeater(
      () => postgres.keep(),
      WATCH_MS,
      new OutageLog(log, 'Restarting Postgres'),
    );
    return postgres;
  }

  get url(): string {
    return followedUrl(this.folder);
  }

  async release(): Promise<void> {
    await explained(
      this.stopIfLast(),
      () => this.log.warn('Waiting for Postgres to stop'),
      SLOW_START_MS,
    );
  }

  private get isMoved(): boolean {
    return this.folder.clusterInode() !== this.inode;
  }

  private async stopIfLast(): Promise<void> {
    await this.watch?.stop();
    const { client } = this;
    if (!client) return this.isMoved ? undefined : this.cluster.stop();
    // Slurm signals Postgres along with its job, and the connection may be gone by now.
    const isLast = await client
      .query('select pg_advisory_unlock_all()')
      .then(() => tryLock(client, LOCKS.embeddedUsers))
      .catch(() => true);
    if (isLast && !this.isMoved) await this.cluster.stop();
    // Its files can no longer be found, but it still has them open.
    else if (isLast && this.pid && this.client) process.kill(this.pid, 'SIGINT');
    await client.end();
  }

  private async joinPatiently(): Promise<void> {
    for (let failures = 0; !this.client;) {
      try {
        await this.join();
      } catch (error) {
        // Recovery after a crash takes as long as it takes.
        const willPass = isOutage(error) || error instanceof FolderBusy;
        if (!willPass && ++failures >= START_ATTEMPTS) throw error;
        if (isDiskFull(error) || (isOutage(error) && this.folder.lackOfSpace())) throw error;
        if (stopSignal().aborted) throw new Failure('Interrupted.');
        this.obstacle = messageOf(error);
        await setTimeout(RETRY_MS);
      }
    }
  }

  /** Keeps Postgres running, unless the folder was unlocked and taken while this machine was away. */
  private async keep(): Promise<void> {
    if (this.isMoved) return this.giveUp();
    const { ownership } = this.cluster;
    if (this.client && this.pid && (!ownership.holder() || ownership.otherHolder())) {
      // Any gentler end would write to files that are now another server's.
      process.kill(this.pid, 'SIGKILL');
      this.pid = undefined;
      return;
    }
    await this.join();
    ownership.showLife();
  }

  private giveUp(): void {
    if (stopSignal().aborted) return;
    this.log.error(
      `The data folder ${this.folder.path} has been moved, removed or replaced, so Phasegrid stops.`,
    );
    process.exitCode = 1;
    requestStop();
  }

  private async join(): Promise<void> {
    if (this.client) return;
    await this.cluster.start();
    const port = this.cluster.port();
    if (port !== this.folder.read('port')) this.folder.write('port', port);
    const client = await WatchedClient.open({ url: this.url });
    client.on('error', () => {
      if (this.client === client) this.client = undefined;
    });
    try {
      await client.query('select pg_advisory_lock_shared($1)', [LOCKS.embeddedUsers]);
      if (this.isUp && !(await tryLock(client, LOCKS.embeddedUp))) {
        const where = this.folder.read('url') ?? 'an address that it will print';
        throw new Failure(
          `Another \`phasegrid up\` is using ${this.folder.path}, at ${where}. Use that one, or set PHASEGRID_DATA to another folder.`,
        );
      }
      this.client = client;
      this.pid = this.cluster.ownership.holder() && findPostmaster(this.folder)?.pid;
    } catch (error) {
      await client.end();
      throw error;
    }
  }
}

async function tryLock(client: pg.Client, key: number): Promise<boolean> {
  const { rows } = await client.query('select pg_try_advisory_lock($1) as held', [key]);
  return rows[0].held;
}
