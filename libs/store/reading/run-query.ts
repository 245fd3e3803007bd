import pg from 'pg';
import type { Log } from '#runtime/log';
import { Failure, messageOf, UsageError } from '#runtime/user-errors';
import { WatchedClient } from '../connection/watched-client.js';

export interface QueryResult {
  readonly columns: string[];
  readonly rows: unknown[][];
}

/** A day or a time without a zone. The driver would take it for local time, which printing then shifts. */
function parseAsUtc(text: string): unknown {
  const inUtc = text.replace(
    /^(\d[\d-]+)( [\d:.]+)?/,
    (_, day, time = ' 00:00:00') => `${day}${time}+00`,
  );
  return pg.types.getTypeParser(pg.types.builtins.TIMESTAMPTZ)(inUtc);
}

/** Numbers become numbers wherever a double holds them well enough. */
function parserFor(oid: number): (text: string) => unknown {
  if (oid === pg.types.builtins.DATE || oid === pg.types.builtins.TIMESTAMP) return parseAsUtc;
  if (oid === pg.types.builtins.NUMERIC)
    return (text) => (/^-?\d{16,}$/.test(text) ? text : Number(text));
  if (oid !== pg.types.builtins.INT8) return pg.types.getTypeParser(oid);
  return (text) => (Number.isSafeInteger(Number(text)) ? Number(text) : text);
}

/** Runs one statement of the user's, in a transaction that cannot write. */
export async function runQuery(
  url: string,
  text: string,
  stop: AbortSignal,
  log: Log,
): Promise<QueryResult> {
  const client = await WatchedClient.open({ url, log }, { types: { getTypeParser: parserFor } });
  stop.addEventListener('abort', () => void client.end());
  try {
    await client.query('begin read only');
    // The extended protocol takes a single statement, so the query cannot end the transaction.
    const query = { text, rowMode: 'array', queryMode: 'extended' } as const;
    const { fields, rows } = await client.query<unknown[]>(query);
    return { columns: fields.map(({ name }) => name), rows };
  } catch (error) {
    if (stop.aborted) throw new Failure('Interrupted.');
    if (!(error instanceof pg.DatabaseError)) throw new Failure(`${messageOf(error)}.`);
    throw new UsageError([error.message, error.hint].filter(Boolean).join('. '));
  } finally {
    await client.end();
  }
}
