import { escapeLiteral } from 'pg';
import { withLogin } from '#runtime/postgres-url';
import { LOCKS } from '../advisory-locks.js';
import { isNotPermitted, isReadOnly } from '../connection/errors.js';
import type { Database } from '../database.js';

const SHARED_VIEWS = [
  'experiments',
  'results',
  'trials',
  'thresholds',
  'comparisons',
  'differences',
  'distributions',
];

/**
 * A URL whose role can read the public views and nothing else. Undefined when the database's owner
 * may not create roles, and on a standby.
 */
export async function readerUrl(database: Database, ownerUrl: string): Promise<string | undefined> {
  try {
    return await database.transaction(async (sql) => {
      await sql.rows('select pg_advisory_xact_lock($1)', [LOCKS.schema]);
      const [{ role, password }] = await sql.rows<{ role: string; password: string }>(
        `select 'phasegrid_reader_' || id as role, reader_password as password from installation`,
      );
      const existing = await sql.rows('select from pg_roles where rolname = $1', [role]);
      if (existing.length === 0) {
        await sql.rows(`create role ${role} login password ${escapeLiteral(password)};
          alter role ${role} set default_transaction_read_only = on`);
      }
      const kindViews = await sql.rows<{ name: string }>(
        `select quote_ident(relname) as name from pg_class
         where relnamespace = 'public'::regnamespace and relkind = 'v'
           and obj_description(oid, 'pg_class') ~ '^The (results|trials) of .*, with typed columns'`,
      );
      const views = [...SHARED_VIEWS, ...kindViews.map(({ name }) => name)];
      await sql.rows(`grant select on ${views.map((name) => `public.${name}`)} to ${role}`);

      return withLogin(ownerUrl, role, password);
    });
  } catch (error) {
    if (isNotPermitted(error) || isReadOnly(error)) return undefined;
    throw error;
  }
}
