import { setTimeout } from 'node:timers/promises';
import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { readStoredSpec } from '#engine/spec/parse-spec';
import { backendName, queueName } from '#queue/backend';
import { Publisher } from '#queue/publisher';
import { OutageLog, LOG, type Log } from '#runtime/log';
import { Repeater } from '#runtime/repeater';
import { type ServiceSettings, SETTINGS } from '#runtime/settings';
import { TroubleLog } from '#runtime/troubles';
import { messageOf } from '#runtime/user-errors';
import { Database, isOutage } from '#store/database';
import { changeStatus } from '#store/experiments/change-status';
import { hasDueWork } from '#store/experiments/decisions';
import { lockExperiment } from '#store/experiments/find-experiment';
import { activeExperiments, openBatches, tryDispatchLock } from '#store/work/batches';
import { WorkListener } from '#store/work/work-signal';
import { livePools } from '#store/work/workers';
import { CatalogService } from '../core/catalog.service.js';
import { HealthService } from '../core/health.service.js';
import { Decider } from './decide.js';
import { fillWindow } from './fill-window.js';
import { pauseAfterRoundMs, windowFor } from './plan-batches.js';

const POLL_MS = 250;

/** Keeps the queue's window full. It holds no state, so any orchestrator can take over at any time. */
@Injectable()
export class DispatcherService implements OnModuleInit, OnModuleDestroy {
  private readonly listener: WorkListener;
  private readonly decisionOutages: OutageLog;
  private loop?: Repeater;

  constructor(
    @Inject(SETTINGS) private readonly settings: ServiceSettings,
    @Inject(LOG) private readonly log: Log,
    private readonly database: Database,
    private readonly publisher: Publisher,
    private readonly catalog: CatalogService,
    private readonly health: HealthService,
  ) {
    this.listener = new WorkListener(settings.databaseUrl, () => this.loop?.wake());
    this.decisionOutages = new OutageLog(log, 'Deciding what to run next');
  }

  onModuleInit(): void {
    this.loop = new Repeater(() => this.tick(), POLL_MS, new TroubleLog(this.log, 'Dispatching'));
  }

  async onModuleDestroy(): Promise<void> {
    await this.loop?.stop();
    await this.listener.close();
  }

  private async tick(): Promise<void> {
    await this.listener.ensureListening();
    const active = await activeExperiments(this.database);
    const undecided = new Map<number, string>();
    for (const { id, adaptive, trialsDone, trialsPlanned } of active) {
      if (trialsDone < trialsPlanned && !(adaptive && (await hasDueWork(this.database, id))))
        continue;
      // One experiment's trouble must not hold up the others.
      await this.advance(id).catch((error: unknown) => {
        if (isOutage(error)) throw error;
        this.decisionOutages.failed(error);
        undecided.set(id, `Its next step cannot be decided: ${messageOf(error)}`);
      });
    }
    this.health.undecided = undecided;
    if (active.length > 0) await this.dispatch();
  }

  /** Makes the decisions that are due, or else completes the experiment if nothing is left. */
  private advance(id: number): Promise<void> {
    return this.database.transaction(async (sql) => {
      const experiment = await lockExperiment(sql, id);
      if (experiment?.status !== 'queued' && experiment?.status !== 'running') return;
      if (await hasDueWork(sql, id)) {
        const context = await this.catalog.specContext({ experiment }, sql);
        await new Decider(sql, id, readStoredSpec(experiment, context), context).decide();
        this.loop?.wake();
      } else if (experiment.trialsDone === experiment.trialsPlanned) {
        await changeStatus(sql, id, 'completed');
        this.log.info({ experiment: id, trials: experiment.trialsDone }, 'Completed');
      }
    });
  }

  private async dispatch(): Promise<void> {
    const owner = await this.database.queueOwner();
    const made = new Map<string, number[]>();
    let slots = 0;
    await this.database.transaction(async (sql) => {
      if (!(await tryDispatchLock(sql))) return;
      const open = await openBatches(sql);
      for (const pool of await livePools(sql, backendName(this.settings))) {
        slots += pool.slots;
        const queue = queueName(owner, pool.plugins);
        const free = windowFor(pool.slots) - open.filter((batch) => batch.pool === queue).length;
        if (free > 0) made.set(queue, await fillWindow(sql, pool, queue, free));
      }
    });
    // If this fails, the reconciler finds the batches missing from the queue.
    for (const [queue, ids] of made) if (ids.length > 0) await this.publisher.publish(queue, ids);
    await setTimeout(pauseAfterRoundMs(slots));
  }
}
