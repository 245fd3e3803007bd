/** BullMQ on Redis when there is one, and otherwise on Postgres. */
import { hash } from 'node:crypto';
import type { BackendFactory, ConnectionOptions, RedisQueueBackend } from 'bullmq';
import { openPostgresBackend } from './postgres-backend.js';
import { openRedisBackend, refuseUnfitRedis } from './redis-backend.js';

/** A consumer waits out an outage; a publisher must fail at once, since it has other work. */
export type Role = 'publisher' | 'consumer';

export interface QueueSettings {
  readonly databaseUrl: string;
  readonly redisUrl?: string;
}

/** Typed as Redis for both backends, whose methods are the same. */
export interface Backend {
  readonly connection: ConnectionOptions;
  readonly factory: BackendFactory<RedisQueueBackend, ConnectionOptions>;
  /** The cause of a failed request, where the connection knows a better one. */
  explain(error: unknown): unknown;
  /** A Redis that is a replica, or out of memory, still answers every question. */
  checkWritable(key: string): Promise<void>;
  close(): void;
}

export function backendName({ redisUrl }: { readonly redisUrl?: string }): 'redis' | 'postgres' {
  return redisUrl ? 'redis' : 'postgres';
}

/** Workers with the same plug-ins share a queue, so none is handed a batch that it cannot run. */
export function queueName(owner: string, plugins: readonly string[]): string {
  const pool =
    plugins.length === 0 ? 'all' : hash('sha256', plugins.toSorted().join()).slice(0, 16);
  return `phasegrid-${owner}-${pool}`;
}

export function openBackend({ databaseUrl, redisUrl }: QueueSettings, role: Role): Backend {
  return redisUrl ? openRedisBackend(redisUrl, role) : openPostgresBackend(databaseUrl);
}

/** Throws where waiting would not help, as with a wrong password. */
export async function refuseUnfitQueue({ redisUrl }: QueueSettings): Promise<void> {
  if (redisUrl) await refuseUnfitRedis(redisUrl);
}

/** A job is only the id of a batch, which it carries in its own id. */
export const jobIdOf = (batchId: number): string => `batch-${batchId}`;
export const batchIdOf = (jobId: string): number => Number(jobId.slice('batch-'.length));
