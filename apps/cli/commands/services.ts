/** The commands that start something: up, serve, worker and migrate, and unlock. */
import { existsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { type Command, Option } from 'commander';
import { withDeadline } from '#runtime/deadline';
import { createLog, type Log } from '#runtime/log';
import { usableCores } from '#runtime/machine-limits';
import { DEFAULT_PORT, type ServiceSettings, type Settings } from '#runtime/settings';
import { Failure, UsageError } from '#runtime/user-errors';
import {
  integerFrom,
  pluginOption,
  type SettingOptions,
  settingsWith,
  threadsOption,
} from '../arguments.js';
import { DataFolder } from '../embedded/data-folder.js';
import { Ownership } from '../embedded/ownership.js';
import { findPostmaster } from '../embedded/postmaster.js';
import { counted, print, PROGRAM, remark } from '../print/text.js';
import { requestStop, stopSignal, untilStopped } from '../stop-signal.js';
import { withDatabase } from '../with-database.js';

/** Past this, what a stopping service had in hand is left for the others to take back. */
const STOP_WITHIN_MS = 15_000;
const RECHECK_MS = 500;

const portOption = (): Option =>
  new Option('--port <port>', `the HTTP port (default: PORT, or ${DEFAULT_PORT})`).argParser(
    integerFrom(0, 65_535),
  );

function requireDatabase(settings: Settings, databaseUrl: string | undefined): ServiceSettings {
  if (databaseUrl) return { ...settings, databaseUrl };
  throw new UsageError(
    `DATABASE_URL is not set. Set it, or run \`${PROGRAM} up\` for an embedded Postgres.`,
  );
}

async function up(options: SettingOptions & { workers?: number }): Promise<void> {
  const settings = settingsWith(options);
  const threads = options.workers ?? usableCores();
  stopSignal();
  const { startLocalStack } = await import('../embedded/local-stack.js');
  const log = createLog('orchestrator', settings.logLevel ?? 'warn');
  const stack = await startLocalStack(settings, { threads, isUp: true, log });
  const folder = settings.databaseUrl ? undefined : new DataFolder(settings.dataFolder);
  const isHeldHere = (): boolean => Boolean(folder && !new Ownership(folder).otherHolder());
  try {
    if (isHeldHere()) folder?.write('url', stack.url);
    await print(`Phasegrid is up, running ${counted(threads, 'trial')} at a time. Ctrl-C stops it.

  Page  ${stack.url}
  API   ${stack.url}/docs
  SQL   ${PROGRAM} sql "select name, status from experiments"
        ${PROGRAM} sql --url    (for psql, pandas or Grafana)
  Data  ${folder?.path ?? 'in DATABASE_URL'}`);
    await untilStopped();
  } finally {
    if (isHeldHere()) folder?.write('url', undefined);
    await stack.close();
  }
}

async function serve(options: SettingOptions): Promise<void> {
  const settings = settingsWith(options);
  const { startOrchestrator } = await import('../../orchestrator/start-orchestrator.js');
  const log = createLog('orchestrator', settings.logLevel);
  const orchestrator = await startOrchestrator(
    requireDatabase(settings, settings.databaseUrl),
    log,
  );
  await untilStopped();
  await withDeadline(orchestrator.close(), STOP_WITHIN_MS, 'Postgres');
}

async function embeddedUrl(folder: DataFolder, log: Log): Promise<string | undefined> {
  if (!folder.databaseUrl()) return undefined;
  const { followedUrl } = await import('../embedded/followed-url.js');
  for (let attempt = 0; ; attempt++) {
    new Ownership(folder).refuseIfElsewhere();
    if (findPostmaster(folder)) return followedUrl(folder);
    if (attempt === 0) log.warn(`Waiting for \`${PROGRAM} up\` on ${folder.path}`);
    await setTimeout(RECHECK_MS);
  }
}

async function worker(options: SettingOptions & { threads?: number }): Promise<void> {
  // Under `up`, a worker ends with its supervisor, however that ends.
  process.on('disconnect', requestStop);
  if (process.connected === false) requestStop();
  const given = settingsWith(options);
  const log = createLog('worker', given.logLevel);
  const settings = requireDatabase(
    given,
    given.databaseUrl ?? (await embeddedUrl(new DataFolder(given.dataFolder), log)),
  );
  const { startWorker } = await import('../../worker/start-worker.js');
  const threads = options.threads ?? usableCores();
  const app = await startWorker({ settings, threads, log });
  stopSignal();
  if (process.connected) process.send!('ready');
  await untilStopped();
  await withDeadline(app.close(), STOP_WITHIN_MS, 'Postgres');
}

function migrate(): Promise<void> {
  return withDatabase(settingsWith(), async (database) => {
    const { BUILT_IN_KINDS } = await import('#kinds/built-in');
    const ran = await (await import('#store/schema/migrate')).migrate(database, BUILT_IN_KINDS);
    await print(`The schema is up to date${ran > 0 ? ` after ${counted(ran, 'migration')}` : ''}.`);
  });
}

async function unlock(): Promise<void> {
  const folder = new DataFolder(settingsWith().dataFolder);
  const ownership = new Ownership(folder);
  const holder = ownership.holder();
  if (!holder && !existsSync(folder.pidFile)) return print(`Nobody holds ${folder.path}.`);
  if (findPostmaster(folder)) {
    throw new Failure(
      `Postgres is running on ${folder.path}, on this machine. Stop \`${PROGRAM} up\`; if that was killed, \`${PROGRAM} list\` stops what is left.`,
    );
  }
  remark(`Watching for signs of life from ${holder?.machine ?? 'its holder'}.`);
  await ownership.unlock();
  await print(`Released ${folder.path}.`);
}

export function addServiceCommands(program: Command): void {
  program
    .command('up')
    .description('run the database, the server and workers on this machine, until Ctrl-C')
    .addOption(portOption())
    .addOption(threadsOption('workers', 0))
    .addOption(pluginOption())
    .action(up);
  program
    .command('serve')
    .description('migrate DATABASE_URL, and run the orchestrator alone')
    .addOption(portOption())
    .addOption(pluginOption())
    .action(serve);
  program
    .command('worker')
    .description('run trials for DATABASE_URL, or for the `up` on this machine')
    .addOption(threadsOption('threads', 1))
    .addOption(pluginOption())
    .action(worker);
  program.command('migrate').description('bring the database schema up to date').action(migrate);
  program
    .command('unlock')
    .description('release the data folder from a machine that is off, or a job that has ended')
    .action(unlock);
}
