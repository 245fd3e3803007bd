import type { Database } from '../database.js';
import { restorePending, type Slice } from './pending.js';
import { announceWork } from './work-signal.js';

export interface FinishedBatch {
  readonly id: number;
  readonly experimentId: number;
  /** The JSON of each `TrialRecord`, with commas between. */
  readonly records: string;
  /** What was not run, to be pending again. */
  readonly unfinished: readonly Slice[];
}

/** The slow part. It takes no lock that another batch needs, and returns sums for the quick part. */
const INSERT_TRIALS = `
  with given as (
    select * from jsonb_to_recordset($1) as t ("pointId" integer, trial integer, outcome outcome,
      metrics jsonb, "solveMs" float8, message text, version integer, "busyMs" float8, repeated boolean)
  ), inserted as (
    insert into trial (point_id, trial, outcome, metrics, solve_ms, message, algorithm_version, worker)
    select "pointId", trial, outcome, metrics, "solveMs", message, version, $2 from given
    on conflict do nothing
    returning point_id, outcome, metrics, solve_ms, algorithm_version
  ), costs as (
    select "pointId" as point_id, sum("busyMs") as busy_ms, bool_or(repeated) as repeats
    from given group by 1
  ), counts as (
    select point_id,
      count(*) filter (where outcome = 'success') as successes,
      count(*) filter (where outcome = 'failure') as failures,
      count(*) filter (where outcome in ('error', 'timeout')) as errors,
      coalesce(sum(solve_ms), 0) as solve_ms, max(algorithm_version) as version
    from inserted group by point_id
  ), sums as (
    select point_id, name, count(value), sum(value), sum(value * value) as squares,
      min(value) as lowest, max(value) as highest
    from (
      select point_id, key as name, case jsonb_typeof(value)
        when 'number' then value::numeric when 'boolean' then value::boolean::integer end as value
      from inserted, jsonb_each(metrics) offset 0
    ) measured
    group by point_id, name
  )
  select (select coalesce(json_agg(c), '[]')::text from (select * from counts join costs using (point_id)) c) as counts,
    (select coalesce(json_agg(sums), '[]')::text from sums) as sums`;

const ADVANCE_COUNTS = `
  with counts as (
    select * from json_to_recordset($2) as c (point_id integer, successes integer,
      failures integer, errors integer, solve_ms float8, version integer, busy_ms float8,
      repeats boolean)
  ), sums as (
    select * from json_populate_recordset(null::metric_sum, $3)
  ), advanced as (
    update point p set
      successes = p.successes + c.successes, failures = p.failures + c.failures,
      errors = p.errors + c.errors, solve_ms = p.solve_ms + c.solve_ms,
      busy_ms = p.busy_ms + c.busy_ms,
      algorithm_versions = array(select unnest(algorithm_versions) union select version order by 1),
      due = $4 and target =
        p.successes + p.failures + p.errors + c.successes + c.failures + c.errors
    from counts c where p.id = c.point_id and p.id = any (array(select point_id from counts))
    returning (params ->> 'algorithm') || '@' || version as version
  ), summed as (
    insert into metric_sum as old select * from sums where count > 0
    on conflict (point_id, name) do update set
      count = old.count + excluded.count, sum = old.sum + excluded.sum,
      squares = old.squares + excluded.squares, lowest = least(old.lowest, excluded.lowest),
      highest = greatest(old.highest, excluded.highest)
  )
  update experiment set
    trials_done = trials_done + (select sum(successes + failures + errors) from counts),
    errors = errors + (select sum(errors) from counts),
    repeats = repeats or exists (select from counts where repeats),
    busy_ms = busy_ms + (select sum(busy_ms) from counts),
    metric_names = array(select unnest(metric_names) union select name from sums),
    algorithm_versions = array(select unnest(algorithm_versions) union table advanced order by 1)
  where id = $1`;

/**
 * Stores the trials of some batches of one experiment, advances the counts and ends the batches, all
 * or nothing. Returns their ids, less those that were stored already or given to another worker.
 */
export function storeBatches(
  database: Database,
  batches: readonly FinishedBatch[],
  workerId: string,
): Promise<number[]> {
  const [{ experimentId }] = batches;
  return database.transaction(async (sql) => {
    const ended = await sql.rows<{ id: number }>(
      `delete from batch where id = any (array(
         select id from batch where id = any ($1) and worker_id = $2 order by id for update))
       returning id`,
      [batches.map(({ id }) => id), workerId],
    );
    const held = batches.filter((batch) => ended.some(({ id }) => id === batch.id));
    if (held.length === 0) return [];
    const records = held.flatMap((batch) => batch.records || []);
    const [{ counts, sums }] = await sql.rows<{ counts: string; sums: string }>(INSERT_TRIALS, [
      `[${records}]`,
      workerId,
    ]);
    // It is sent at the commit, and asking for it now keeps it out of the locked part.
    await announceWork(sql);
    const [{ adaptive, status }] = await sql.rows<{ adaptive: boolean; status: string }>(
      'select adaptive, status from experiment where id = $1 for no key update',
      [experimentId],
    );
    if (counts !== '[]') await sql.rows(ADVANCE_COUNTS, [experimentId, counts, sums, adaptive]);
    const unfinished = held.flatMap((batch) => batch.unfinished);
    if (status !== 'cancelled') await restorePending(sql, unfinished);
    return held.map(({ id }) => id);
  });
}
