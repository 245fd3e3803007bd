import type { Sql } from '../database.js';

/**
 * Ends our own sessions that hold locks and have waited long for the rest of a statement, as when a
 * process was frozen or cut off while it sent one. Postgres's timeouts do not cover that moment.
 */
export async function endStuckSessions(sql: Sql): Promise<number> {
  const ended = await sql.rows(
    `select pg_terminate_backend(pid) from pg_stat_activity a
     where datname = current_database() and usename = current_user
       and application_name = current_setting('application_name')
       and xact_start is not null and wait_event_type = 'Client'
       and state_change < now() - interval '20 s'
       and (backend_xid is not null
         or exists (select from pg_locks where pid = a.pid and locktype = 'advisory'))`,
  );
  return ended.length;
}

/** Whether commits hang for want of a standby. The workers cannot report that, since reports commit too. */
export async function awaitsStandby(sql: Sql): Promise<boolean> {
  const waiting = await sql.rows(
    `select from pg_stat_activity where datname = current_database() and wait_event = 'SyncRep'
       and query_start < now() - interval '3 s' limit 1`,
  );
  return waiting.length > 0;
}
