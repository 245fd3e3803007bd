import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { backendName, queueName } from '#queue/backend';
import { Publisher } from '#queue/publisher';
import { OutageLog, LOG, type Log } from '#runtime/log';
import { Repeater } from '#runtime/repeater';
import { type ServiceSettings, SETTINGS } from '#runtime/settings';
import { endTrouble, noteTrouble, TroubleLog } from '#runtime/troubles';
import { AWAITS_STANDBY } from '#store/connection/errors';
import { Database } from '#store/database';
import { finishDeletions } from '#store/experiments/delete-experiment';
import { sumSomePairs } from '#store/experiments/pair-sums';
import { syncKindViews } from '#store/schema/kind-views';
import { type OpenBatch, openBatches, releaseBatch } from '#store/work/batches';
import { awaitsStandby, endStuckSessions } from '#store/work/stuck-sessions';
import { forgetSilentWorkers, livePools } from '#store/work/workers';
import { CatalogService } from '../core/catalog.service.js';

const RECONCILE_MS = 1000;
const COLUMNS_MS = 10_000;
const UNSTICK_MS = 5000;
const SUM_PAIRS_MS = 1000;
const TIDY_MS = 15_000;
/** Time for a new batch to reach the queue. */
const GRACE_MS = 2000;

/** Takes back the batches that a worker or the queue has lost, so that they are dispatched again. */
@Injectable()
export class ReconcilerService implements OnModuleInit, OnModuleDestroy {
  private loops: Repeater[] = [];

  constructor(
    @Inject(SETTINGS) private readonly settings: ServiceSettings,
    @Inject(LOG) private readonly log: Log,
    private readonly database: Database,
    private readonly publisher: Publisher,
    private readonly catalog: CatalogService,
  ) {}

  onModuleInit(): void {
    const { log } = this;
    const sumPairs = async (): Promise<void> => {
      if (await sumSomePairs(this.database)) summing.wake();
    };
    const summing = new Repeater(sumPairs, SUM_PAIRS_MS, new OutageLog(log, 'Summing pairs'));
    this.loops = [
      new Repeater(() => this.reconcile(), RECONCILE_MS, new TroubleLog(log, 'Checking the queue')),
      new Repeater(() => this.tidy(), TIDY_MS, new OutageLog(log, 'Tidying')),
      new Repeater(() => this.unstick(), UNSTICK_MS, new OutageLog(log, 'Checking sessions')),
      new Repeater(() => this.addColumns(), COLUMNS_MS, new OutageLog(log, 'Adding columns')),
      summing,
    ];
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all(this.loops.map((loop) => loop.stop()));
  }

  private async reconcile(): Promise<void> {
    const { settings } = this;
    const owner = await this.database.queueOwner();
    const open = await openBatches(this.database);
    await this.release(
      open.filter(({ expired }) => expired),
      'its worker went silent',
    );

    const pools = await livePools(this.database, backendName(settings));
    const served = pools.map(({ plugins }) => queueName(owner, plugins));
    const waiting = new Set<number>();
    // The common queue is always asked, which tells /health whether the queue is up.
    for (const queue of new Set([queueName(owner, []), ...served])) {
      const ids = await this.publisher.waitingBatches(queue);
      if (served.includes(queue)) ids.forEach((id) => waiting.add(id));
    }
    const lost = open.filter(
      ({ id, claimed, ageMs }) => !claimed && ageMs > GRACE_MS && !waiting.has(id),
    );
    await this.release(lost, 'no worker would have got it');
  }

  private async release(batches: readonly OpenBatch[], reason: string): Promise<void> {
    for (const { id } of batches) {
      const released = await releaseBatch(this.database, id);
      if (released) this.log.info({ batchId: id }, `Took a batch back: ${reason}`);
    }
  }

  /** In a loop of its own, since the others may be waiting for the locks that it frees. */
  private async unstick(): Promise<void> {
    const sessions = await endStuckSessions(this.database);
    if (sessions > 0) this.log.warn({ sessions }, 'Ended sessions that held locks and were silent');
    if (await awaitsStandby(this.database)) noteTrouble(this, AWAITS_STANDBY);
    else endTrouble(this);
  }

  private async addColumns(): Promise<void> {
    const kinds = await this.catalog.kinds();
    const behind = await this.database.transaction((sql) => syncKindViews(sql, kinds));
    if (behind.length > 0)
      throw new Error(`A reader's open transaction holds ${behind.join(', ')}`);
  }

  private async tidy(): Promise<void> {
    await forgetSilentWorkers(this.database);
    await this.publisher.dropEvents();
    await finishDeletions(this.database);
  }
}
