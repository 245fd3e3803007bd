import type { Database } from '#store/database';
import { claimBatches, type ClaimedBatch } from '#store/work/claim-batches';
import { type FinishedBatch, storeBatches } from '#store/work/store-batches';
import { Grouper } from './grouper.js';

/** Storing takes a small share of a batch's time, so a few connections serve many threads. */
const MAX_STORING_CONNECTIONS = 3;
const STORE_SPACING_MS_PER_THREAD = 2;
const MAX_STORE_SPACING_MS = 100;
/** Beyond this, a larger transaction saves nothing. */
const MAX_GROUP_CHARACTERS = 4_000_000;

export interface WorkerIdentity {
  readonly id: string;
  readonly leaseMs: number;
  readonly threads: number;
}

const storingConnections = (threads: number): number => Math.min(threads, MAX_STORING_CONNECTIONS);

/** One each for claims and the heartbeat, which must never wait behind a store. */
export const connectionsFor = (threads: number): number => storingConnections(threads) + 2;

function storesWith(batch: FinishedBatch, group: readonly FinishedBatch[]): boolean {
  const characters = group.reduce((sum, { records }) => sum + records.length, batch.records.length);
  return batch.experimentId === group[0].experimentId && characters <= MAX_GROUP_CHARACTERS;
}

/**
 * Claims and stores a worker's batches. Those that come together share a transaction, since each
 * transaction takes its turn at the experiment's lock and waits for the disk while it holds it.
 */
export class BatchLedger {
  private readonly claims: Grouper<number, ClaimedBatch | undefined>;
  private readonly stores: Grouper<FinishedBatch, boolean>;

  constructor(database: Database, { id, leaseMs, threads }: WorkerIdentity) {
    this.claims = new Grouper({
      lanes: 1,
      async run(batchIds) {
        const claimed = await claimBatches(database, batchIds, id, leaseMs);
        return batchIds.map((batchId) => claimed.find((batch) => batch.id === batchId));
      },
    });
    this.stores = new Grouper({
      lanes: storingConnections(threads),
      spacingMs: Math.min(MAX_STORE_SPACING_MS, STORE_SPACING_MS_PER_THREAD * (threads - 1)),
      fits: storesWith,
      async run(batches) {
        const storedIds = await storeBatches(database, batches, id);
        return batches.map((batch) => storedIds.includes(batch.id));
      },
    });
  }

  /** Undefined if it has been claimed before, or taken back. */
  claim(batchId: number): Promise<ClaimedBatch | undefined> {
    return this.claims.add(batchId);
  }

  /** False if the batch is no longer this worker's. */
  store(batch: FinishedBatch): Promise<boolean> {
    return this.stores.add(batch);
  }
}
