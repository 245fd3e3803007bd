import type { WorkerStatus } from '#api/system';
import type { Sql } from '../database.js';

/** SQL: a worker that has been silent for longer is given no new batches. */
export const IS_LIVE = `seen_at > now() - interval '5 s'`;

export const TROUBLE = `'Worker ' || id || ': ' || trouble`;

export type Heartbeat = Omit<WorkerStatus, 'started_at' | 'seen_at' | 'plugin_code'> & {
  readonly backend: string;
  readonly trouble?: string;
};

/** Workers with the same plug-ins, which share a queue. */
export interface Pool {
  readonly plugins: string[];
  readonly slots: number;
}

/** Renews the worker's leases, and returns those of its batches that it should abandon. */
export async function beat(
  sql: Sql,
  worker: Heartbeat,
  batchIds: readonly number[],
  leaseMs: number,
): Promise<number[]> {
  const unwanted = await sql.rows<{ id: number }>(
    `with seen as (
       insert into worker (id, host, backend, plugins, threads, busy, trials_done, trials_per_s, trouble)
       select id, host, backend, plugins, threads, busy, trials_done, trials_per_s, trouble
       from json_populate_record(null::worker, $1)
       on conflict (id) do update set plugins = excluded.plugins, busy = excluded.busy, trials_done = excluded.trials_done,
         trials_per_s = excluded.trials_per_s, trouble = excluded.trouble, seen_at = now()
     ), renewed as (
       update batch set lease_until = clock_timestamp() + $3 * interval '1 ms'
       where id in (select id from batch where id = any ($2) and worker_id = $4
         for update skip locked)
     )
     select held.id from unnest($2::bigint[]) held (id) where not exists (
       select from batch join experiment e on e.id = experiment_id
       where batch.id = held.id and status <> 'cancelled')`,
    [JSON.stringify(worker), batchIds, leaseMs, worker.id],
  );
  return unwanted.map(({ id }) => id);
}

export async function removeWorker(sql: Sql, id: string): Promise<void> {
  await sql.rows('delete from worker where id = $1', [id]);
}

export async function forgetSilentWorkers(sql: Sql): Promise<void> {
  await sql.rows(`delete from worker where seen_at < now() - interval '1 hour'`);
}

export function liveWorkers(sql: Sql): Promise<WorkerStatus[]> {
  return sql.rows(
    `select id, host, threads, busy, trials_done, trials_per_s,
       array(select tag from unnest(plugins) tag where tag not like '%@%') as plugins,
       array(select tag from unnest(plugins) tag where tag like '%@%') as plugin_code,
       to_json(started_at) as started_at, to_json(seen_at) as seen_at
     from worker where ${IS_LIVE} order by worker.started_at, id`,
  );
}

export async function workerTroubles(sql: Sql): Promise<string[]> {
  const rows = await sql.rows<{ text: string }>(
    `select ${TROUBLE} as text from worker where ${IS_LIVE} and trouble is not null order by id`,
  );
  return rows.map(({ text }) => text);
}

export function livePools(sql: Sql, backend: string): Promise<Pool[]> {
  return sql.rows(
    `select plugins, sum(threads) as slots from worker
     where ${IS_LIVE} and backend = $1 group by plugins`,
    [backend],
  );
}

/** Whether a batch has been waiting in this pool's queue for longer than `ms`. */
export async function hasWaitingBatch(sql: Sql, pool: string, ms: number): Promise<boolean> {
  const rows = await sql.rows(
    `select from batch where pool = $1 and worker_id is null
       and created_at < now() - $2 * interval '1 ms' limit 1`,
    [pool, ms],
  );
  return rows.length > 0;
}
