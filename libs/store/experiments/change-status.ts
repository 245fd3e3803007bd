import type { Status } from '#api/experiments';
import type { Database, Sql } from '../database.js';
import { announceWork } from '../work/work-signal.js';

/** The experiment must be locked. */
export async function changeStatus(sql: Sql, id: number, status: Status): Promise<void> {
  await sql.rows(
    `update experiment set status = $2,
       finished_at = case when $2 in ('completed', 'cancelled') then clock_timestamp() end
     where id = $1`,
    [id, status],
  );
  if (status === 'cancelled') await sql.rows('delete from pending where experiment_id = $1', [id]);
  await announceWork(sql);
}

/** The experiment must have ended, so that it gets no new batches. */
export function deleteExperiment(database: Database, id: number): Promise<void> {
  return database.transaction(async (sql) => {
    // This waits for batches that are being stored, and fences off the rest.
    await sql.rows(
      `delete from batch where id = any (array(
         select id from batch where experiment_id = $1 order by id for update))`,
      [id],
    );
    await sql.rows('select from experiment where id = $1 for update', [id]);
    await sql.rows('delete from pending where experiment_id = $1', [id]);
    const points = 'array(select id from point where experiment_id = $1)';
    await sql.rows(`delete from trial where point_id = any (${points})`, [id]);
    await sql.rows(`delete from metric_sum where point_id = any (${points})`, [id]);
    await sql.rows('delete from point where experiment_id = $1', [id]);
    await sql.rows('delete from experiment where id = $1', [id]);
  });
}
