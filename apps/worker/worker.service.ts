import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { backendName, queueName } from '#queue/backend';
import { KERNEL_BUILD } from '#algorithms/kernels/kernels';
import { BUILT_IN_KINDS } from '#kinds/built-in';
import { readTag, tagsOf } from '#plugins/declaration';
import { Consumer } from '#queue/consumer';
import { type Log, OutageLog } from '#runtime/log';
import { Repeater } from '#runtime/repeater';
import type { ServiceSettings } from '#runtime/settings';
import { currentTroubles, TroubleLog } from '#runtime/troubles';
import { throughOutages } from '#store/connection/through-outages';
import { Database } from '#store/database';
import { registerPlugins } from '#store/schema/register-plugins';
import { beat, hasWaitingBatch, removeWorker } from '#store/work/workers';
import { BatchLedger } from './batch-ledger.js';
import { BatchRunner } from './batch-runner.js';
import { Sandboxes } from './sandboxes.js';

/** Also how soon a cancelled experiment's trials are stopped. */
const HEARTBEAT_MS = 500;
const RATE_WINDOW_BEATS = 10;
/** Longer than it takes to replace a silent connection. */
const STARVED_MS = 20_000;

export const WORKER_SETUP = Symbol('worker setup');

export interface WorkerSetup {
  readonly settings: ServiceSettings;
  readonly threads: number;
  readonly log: Log;
}

@Injectable()
export class WorkerService implements OnModuleInit, OnModuleDestroy {
  private readonly id = `${hostname().slice(0, 24)}-${randomBytes(4).toString('hex')}`;
  private readonly runner: BatchRunner;
  private readonly starved: TroubleLog;
  private readonly recent: { at: number; trials: number }[] = [];
  private plugins: string[] = [];
  private queue = '';
  private lastWork = { at: performance.now(), trialsRun: 0 };
  private consumer?: Consumer;
  private heartbeat?: Repeater;

  constructor(
    @Inject(WORKER_SETUP) private readonly setup: WorkerSetup,
    private readonly database: Database,
    private readonly sandboxes: Sandboxes,
  ) {
    this.starved = new TroubleLog(setup.log, 'Getting work');
    const identity = { id: this.id, leaseMs: setup.settings.leaseMs, threads: setup.threads };
    this.runner = new BatchRunner(
      new BatchLedger(database, identity),
      database,
      sandboxes,
      setup.log,
    );
  }

  async onModuleInit(): Promise<void> {
    const { threads, log } = this.setup;
    const patiently = <T>(work: () => Promise<T>): Promise<T> =>
      throughOutages(work, new OutageLog(log, 'Joining'));
    await patiently(() => registerPlugins(this.database, BUILT_IN_KINDS, this.sandboxes.plugins));
    await patiently(() => this.beat());
    this.heartbeat = new Repeater(() => this.beat(), HEARTBEAT_MS, new OutageLog(log, 'Reporting'));
    log.info(
      { worker: this.id, threads, kernels: KERNEL_BUILD, plugins: this.plugins },
      'Worker ready',
    );
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all([this.runner.drain(), this.consumer?.close()]);
    await this.heartbeat?.stop();
    this.sandboxes.close();
    // Otherwise it drops out a few seconds later, when it is seen to be silent.
    await removeWorker(this.database, this.id).catch(() => {});
    await this.database.close();
    this.setup.log.info({ worker: this.id }, 'Worker stopped');
  }

  /** Workers with the same code share a queue. It changes when a plug-in is withdrawn. */
  private async offerPlugins(): Promise<void> {
    const { settings, threads, log } = this.setup;
    const plugins = tagsOf(this.sandboxes.plugins);
    const queue = queueName(await this.database.queueOwner(), plugins);
    if (queue === this.queue) return;
    const withdrawn = this.plugins.filter((tag) => !plugins.includes(tag) && !readTag(tag).code);
    if (withdrawn.length > 0) {
      log.warn(
        `The files of ${withdrawn.join(' and ')} have changed. Restart this worker to load them.`,
      );
    }
    this.plugins = plugins;
    this.queue = queue;
    await this.consumer?.close();
    const run = (batchId: number): Promise<void> => this.runner.run(batchId);
    this.consumer = new Consumer(settings, {
      queue,
      concurrency: threads,
      lockMs: settings.leaseMs,
      log,
      run,
    });
    await this.consumer.start();
  }

  private async beat(): Promise<void> {
    await this.offerPlugins();
    const { settings, threads } = this.setup;
    const { batchIds, trialsRun } = this.runner;
    const status = {
      id: this.id,
      host: hostname(),
      backend: backendName(settings),
      plugins: this.plugins,
      threads,
      busy: Math.min(threads, batchIds.length),
      trials_done: trialsRun,
      trials_per_s: this.measureRate(trialsRun),
      trouble: currentTroubles()[0],
    };
    const unwanted = await beat(this.database, status, batchIds, settings.leaseMs);
    for (const batchId of unwanted) this.runner.abandon(batchId);
    if (settings.redisUrl) await this.noteIfStarved();
  }

  /** A worker on the wrong Redis meets no error: it only sees an empty queue. */
  private async noteIfStarved(): Promise<void> {
    const [at, { batchIds, trialsRun }] = [performance.now(), this.runner];
    if (batchIds.length > 0 || trialsRun > this.lastWork.trialsRun)
      this.lastWork = { at, trialsRun };
    const isIdle = at - this.lastWork.at > STARVED_MS;
    if (!isIdle || !(await hasWaitingBatch(this.database, this.queue, STARVED_MS)))
      return this.starved.worked();
    this.starved.failed(
      "batches wait, but none comes from this worker's Redis. If the server's queue is up, give the worker the same REDIS_URL, with the same database number",
    );
  }

  private measureRate(trials: number): number {
    const at = performance.now();
    if (this.recent.push({ at, trials }) > RATE_WINDOW_BEATS) this.recent.shift();
    const [oldest] = this.recent;
    return (1000 * (trials - oldest.trials)) / Math.max(HEARTBEAT_MS, at - oldest.at);
  }
}
