import { setTimeout } from 'node:timers/promises';
import { MigrationExecutor } from 'typeorm';
import type { Kind } from '#engine/model/kind';
import { OutageLog } from '#runtime/log';
import { Failure, messageOf } from '#runtime/user-errors';
import { MIGRATIONS } from '../../../migrations/index.js';
import { LOCKS } from '../advisory-locks.js';
import { isLockTimeout, isNotPermitted, isUntranslatable } from '../connection/errors.js';
import { throughOutages } from '../connection/through-outages.js';
import { type Database, PRIVATE_SCHEMA, type Sql } from '../database.js';
import { syncKindViews } from './kind-views.js';

const RECHECK_MS = 500;
const LOCK_RETRY_MS = 2000;
const NEEDS_UTF8 =
  "The database's encoding cannot hold Phasegrid's text. Make another with: CREATE DATABASE name ENCODING 'UTF8' TEMPLATE template0;";

/** How many migrations have yet to run. Refuses a schema that a later release has changed. */
async function countMissing(sql: Sql): Promise<number> {
  const [{ found }] = await sql.rows<{ found: boolean }>(
    `select to_regclass('migration') is not null as found`,
  );
  const applied = found ? await sql.rows<{ name: string }>('select name from migration') : [];
  const unknown = applied.find(({ name }) => !MIGRATIONS.some((known) => known.name === name));
  if (unknown) {
    throw new Failure(
      `The database was migrated by a newer Phasegrid (${unknown.name}). Upgrade this program.`,
    );
  }
  return MIGRATIONS.length - applied.length;
}

function migrateOnce(database: Database, kinds: readonly Kind[]): Promise<number> {
  return database.transaction(async (sql) => {
    await sql.rows('select pg_advisory_xact_lock($1)', [LOCKS.schema]);
    const missing = await countMissing(sql);
    if (missing > 0) {
      // While a change waits for its lock, every later statement on that table waits behind it.
      await sql.rows(`set local statement_timeout = 0; set local lock_timeout = '2s'`);
      await sql.rows(`create schema if not exists ${PRIVATE_SCHEMA}`);
      const executor = new MigrationExecutor(database.source, sql.entities.queryRunner);
      await executor.executePendingMigrations();
    }
    await syncKindViews(sql, kinds);
    return missing;
  });
}

async function missingGrants(sql: Sql, error: unknown): Promise<Failure> {
  const [{ role, grants }] = await sql.rows<{ role: string; grants: string }>(
    `select current_user as role, concat_ws(' ',
       case when not has_database_privilege(current_database(), 'create') then
         format('GRANT CREATE ON DATABASE %I TO %I;', current_database(), current_user) end,
       case when not has_schema_privilege('public', 'create') then
         format('GRANT USAGE, CREATE ON SCHEMA public TO %I;', current_user) end) as grants`,
  );
  const fix = grants
    ? `Have the database's owner run, in this database: ${grants}`
    : 'Connect as the role that first ran Phasegrid on this database, which owns its tables.';
  return new Failure(`Postgres refused the role ${role}: ${messageOf(error)}. ${fix}`);
}

async function longTransactions(sql: Sql): Promise<string> {
  const [{ sessions }] = await sql.rows<{ sessions: string | null }>(
    `select string_agg(distinct format('process %s (%s)', pid, application_name), ' and ') as sessions
     from pg_locks join pg_stat_activity using (pid)
     where datname = current_database() and locktype = 'relation' and pid <> pg_backend_pid()`,
  );
  return sessions ?? 'another session';
}

/** Brings the schema up to date in one transaction, and returns how many migrations ran. */
export async function migrate(database: Database, kinds: readonly Kind[]): Promise<number> {
  const outages = new OutageLog(database.log, 'Migrating');
  for (;;) {
    try {
      return await throughOutages(() => migrateOnce(database, kinds), outages);
    } catch (error) {
      if (isNotPermitted(error)) throw await missingGrants(database, error);
      if (isUntranslatable(error)) throw new Failure(NEEDS_UTF8);
      if (!isLockTimeout(error)) throw error;
      outages.failed(`The tables are in use by ${await longTransactions(database)}`);
      await setTimeout(LOCK_RETRY_MS);
    }
  }
}

/** For workers, which leave migrating to the orchestrator. */
export async function awaitSchema(database: Database, onWait: () => void): Promise<void> {
  const outages = new OutageLog(database.log, 'Reading the schema');
  for (let attempt = 0; ; attempt++) {
    const missing = await throughOutages(() => countMissing(database), outages);
    if (missing === 0) return;
    if (attempt === 0) onWait();
    await setTimeout(RECHECK_MS);
  }
}
