import type { Command } from 'commander';
import { UsageError, Failure } from '#runtime/user-errors';
import type { QueryResult } from '#store/reading/run-query';
import { type Format, formatOption, settingsWith } from '../arguments.js';
import { DataFolder } from '../embedded/data-folder.js';
import {
  type Cell,
  counted,
  print,
  printJson,
  PROGRAM,
  remark,
  table,
  write,
} from '../print/text.js';
import { stopSignal } from '../stop-signal.js';
import { withDatabase } from '../with-database.js';

function asCell(value: unknown): Cell {
  if (value instanceof Date) return value.toISOString();
  return typeof value === 'object' && value !== null ? JSON.stringify(value) : (value as Cell);
}

async function printRows({ columns, rows }: QueryResult, format: Format): Promise<void> {
  if (format === 'json')
    return printJson(
      rows.map((row) => Object.fromEntries(row.map((value, i) => [columns[i], value]))),
    );
  const cells = rows.map((row) => row.map(asCell));
  if (format === 'csv') return write((await import('#runtime/csv')).csvLines([columns, ...cells]));
  await print(table(columns, cells));
  remark(`(${counted(rows.length, 'row')})`);
}

async function sql(
  query: string | undefined,
  options: { url?: boolean; format: Format },
): Promise<void> {
  if (Boolean(query) === Boolean(options.url))
    throw new UsageError('Give either a query in quotes, or --url.');
  const settings = settingsWith();
  if (
    settings.serverUrl &&
    !settings.databaseUrl &&
    new DataFolder(settings.dataFolder).read('url') === undefined
  ) {
    throw new UsageError(
      'SQL is not offered over HTTP. Set DATABASE_URL to the database behind PHASEGRID_URL.',
    );
  }
  await withDatabase(settings, async (database, ownerUrl) => {
    const { awaitSchema, migrate } = await import('#store/schema/migrate');
    // A shared database is migrated by its orchestrator, never as a side effect of reading it.
    const { BUILT_IN_KINDS } = await import('#kinds/built-in');
    await (settings.databaseUrl
      ? awaitSchema(database, failToWait)
      : migrate(database, BUILT_IN_KINDS));
    const url = await (await import('#store/schema/reader-role')).readerUrl(database, ownerUrl);
    if (query) {
      const { runQuery } = await import('#store/reading/run-query');
      const runAs = (login: string): Promise<QueryResult> =>
        runQuery(login, query, stopSignal(), database.log);
      const result = await runAs(url ?? ownerUrl).catch((error: unknown) => {
        // pg_hba.conf or a pooler may admit the owner alone.
        if (error instanceof Failure || !url) throw error;
        return runAs(ownerUrl);
      });
      return printRows(result, options.format);
    }
    if (!url)
      throw new Failure(
        'The role in DATABASE_URL cannot make a read-only role. Give it CREATEROLE, and use the primary, not a standby.',
      );
    await print(url);
    const isUp = settings.databaseUrl ?? new DataFolder(settings.dataFolder).read('url');
    if (!isUp) remark(`It answers while \`${PROGRAM} up\` is running.`);
  });
}

function failToWait(): never {
  throw new Failure(`The database is not migrated. Run: ${PROGRAM} migrate`);
}

export function addSqlCommand(program: Command): void {
  program
    .command('sql')
    .description('run a read-only query on the views, or print a read-only URL')
    .argument('[query]', 'such as "select * from experiments"')
    .option('--url', 'print a URL for psql, pandas or Grafana')
    .addOption(formatOption())
    .action(sql);
}
