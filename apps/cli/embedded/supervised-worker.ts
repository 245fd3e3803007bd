import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import type { Log } from '#runtime/log';
import type { ServiceSettings } from '#runtime/settings';
import { endTrouble, noteTrouble } from '#runtime/troubles';
import { Failure } from '#runtime/user-errors';
import { PostgresServer } from '#store/connection/server';

const MAIN = new URL('../main.js', import.meta.url);
const RESTART_MS = 1000;
const STOP_WITHIN_MS = 20_000;

/** `phasegrid worker` in a process of its own, started again if it dies. */
export class SupervisedWorker {
  private child?: ChildProcess;
  private restart?: NodeJS.Timeout;

  constructor(
    private readonly settings: ServiceSettings,
    private readonly threads: number,
    private readonly log: Log,
  ) {}

  /** Resolves when the worker is ready. Rejects if it ends first, as it then would every time. */
  start(): Promise<void> {
    const { databaseUrl, dataFolder } = this.settings;
    const env = {
      ...process.env,
      // Without a URL, it follows the folder's Postgres as this process does.
      DATABASE_URL: PostgresServer.at(databaseUrl).isFollowed ? '' : databaseUrl,
      PHASEGRID_DATA: dataFolder,
      PHASEGRID_PLUGINS: this.settings.plugins.join(),
      PHASEGRID_LOG: this.log.level,
    };
    const child = fork(MAIN, ['worker', '--threads', String(this.threads)], {
      env,
      stdio: ['ignore', 2, 2, 'ipc'],
      // Ctrl-C is for the supervisor, which stops its parts in order.
      detached: process.platform !== 'win32',
    });
    this.child = child;
    return new Promise((resolve, reject) => {
      child.once('message', () => resolve());
      child.once('exit', (code, signal) => {
        reject(new Failure(`The worker ended as it started, with ${signal ?? `code ${code}`}.`));
        if (this.child !== child) return;
        this.child = undefined;
        this.restart = setTimeout(() => {
          // Only now, since Slurm signals a job's worker just before its supervisor.
          this.log.warn({ code, signal }, 'The worker ended; starting another');
          this.start().then(
            () => endTrouble(this),
            (error: Error) => noteTrouble(this, `${error.message} The server's log has the cause.`),
          );
        }, RESTART_MS);
      });
    });
  }

  async stop(): Promise<void> {
    clearTimeout(this.restart);
    const { child } = this;
    this.child = undefined;
    if (!child) return;
    const ended = once(child, 'exit');
    if (child.connected) child.disconnect();
    // Its batches are taken back like those of any lost worker.
    const timer = setTimeout(() => child.kill('SIGKILL'), STOP_WITHIN_MS);
    await ended;
    clearTimeout(timer);
  }
}
