/** A session in which the command's plug-ins run as they are now, whether or not a server is up. */
import { resolve } from 'node:path';
import type { WorkerStatus } from '#api/system';
import { tagOf } from '#plugins/declaration';
import { readSources } from '#plugins/sources';
import { DATA_HEADER } from '#runtime/data-identity';
import { createLog } from '#runtime/log';
import { sandboxSettings, type Settings } from '#runtime/settings';
import type { Client } from './client.js';
import { DataFolder } from './embedded/data-folder.js';
import type { SupervisedWorker } from './embedded/supervised-worker.js';
import { type Session, withSession } from './session.js';
import { interruptible } from './stop-signal.js';

export interface PluginSession extends Session {
  /** For a route's query: the code to use. */
  readonly code: Readonly<Record<string, string>>;
  /** The plug-ins' files, as the user named them. */
  readonly files: readonly string[];
}

/** Undefined for a server whose database this machine does not know. */
async function databaseBehind(client: Client, settings: Settings): Promise<string | undefined> {
  if (settings.databaseUrl) return settings.databaseUrl;
  const folder = new DataFolder(settings.dataFolder);
  const identity = (await client.fetch('/health')).headers.get(DATA_HEADER);
  if (identity !== folder.identity()) return undefined;
  return (await import('./embedded/followed-url.js')).followedUrl(folder);
}

/** Tells the server's database what the plug-ins declare, and returns a worker if it has none for them. */
async function joinServer(
  client: Client,
  settings: Settings,
  threads: number,
): Promise<SupervisedWorker | undefined> {
  const { Sandbox } = await import('#sandbox/sandbox');
  const databaseUrl = await databaseBehind(client, settings);
  if (!databaseUrl) return undefined;
  const plugins = await Sandbox.declarations(sandboxSettings(settings));
  const { Database } = await import('#store/database');
  const { registerPlugins } = await import('#store/schema/register-plugins');
  const { BUILT_IN_KINDS } = await import('#kinds/built-in');
  const log = createLog('cli', settings.logLevel ?? 'warn');
  const database = await Database.connect(databaseUrl, 1, log);
  await registerPlugins(database, BUILT_IN_KINDS, plugins).finally(() => database.close());

  const workers = await client.all<WorkerStatus>('/v1/workers');
  const hasThem = ({ plugin_code }: WorkerStatus): boolean =>
    plugins.every((plugin) => plugin_code.includes(tagOf(plugin)));
  if (threads === 0 || workers.some(hasThem)) return undefined;
  const { SupervisedWorker } = await import('./embedded/supervised-worker.js');
  return new SupervisedWorker({ ...settings, databaseUrl }, threads, log);
}

export function withPluginSession<T>(
  settings: Settings,
  threads: number,
  work: (session: PluginSession) => Promise<T>,
): Promise<T> {
  return withSession(settings, threads, async (session) => {
    if (settings.plugins.length === 0) return work({ ...session, code: {}, files: [] });
    const worker = session.temporary
      ? undefined
      : await interruptible(joinServer(session.client, settings, threads));
    const codes = settings.plugins.map((file) => readSources(resolve(file)).code);
    try {
      if (worker) await interruptible(worker.start());
      return await work({
        ...session,
        ownsWorker: Boolean(worker),
        code: { plugin_code: codes.join() },
        files: settings.plugins,
      });
    } finally {
      await worker?.stop();
    }
  });
}
