import 'reflect-metadata';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import type { PluginDeclaration } from '#experiments/plugins/declaration';
import { Sandbox } from '#experiments/sandbox/sandbox';
import { Publisher } from '#queue/publisher';
import { limitHeapGrowth } from '#runtime/heap-growth';
import type { Log } from '#runtime/log';
import { PACKAGE_ROOT } from '#runtime/paths';
import { DEFAULT_PORT, sandboxSettings, type ServiceSettings } from '#runtime/settings';
import { Failure, messageOf } from '#runtime/user-errors';
import { Database } from '#store/database';
import { migrate } from '#store/schema/migrate';
import { registerPlugins } from '#store/schema/register-plugins';
import { guardAccess, requireTokenBeyondLoopback } from './http/access.js';
import { validationPipe } from './http/inputs.js';
import { serveApiDocs } from './http/openapi.js';
import { ProblemFilter } from './http/problem.filter.js';
import { OrchestratorModule } from './orchestrator.module.js';
import { SETUP, type Setup } from './setup.js';

const POOL_SIZE = 8;

export interface Orchestrator {
  readonly url: string;
  readonly database: Database;
  close(): Promise<void>;
}

async function declaredPlugins(settings: ServiceSettings): Promise<readonly PluginDeclaration[]> {
  if (settings.plugins.length === 0) return [];
  const sandbox = await Sandbox.open(sandboxSettings(settings));
  sandbox.close();
  return sandbox.plugins;
}

async function createApp(setup: Setup, database: Database): Promise<NestExpressApplication> {
  const providers = [
    { provide: SETUP, useValue: setup },
    { provide: Database, useValue: database },
    { provide: Publisher, useValue: new Publisher(setup.settings) },
  ];
  const app = await NestFactory.create<NestExpressApplication>(
    { module: OrchestratorModule, providers },
    { logger: false, abortOnError: false, bodyParser: false, forceCloseConnections: true },
  );
  app.disable('x-powered-by');
  app.use(guardAccess(setup.settings.token));
  app.useStaticAssets(join(PACKAGE_ROOT, 'dist/apps/web'));
  app.useGlobalPipes(validationPipe());
  app.useGlobalFilters(new ProblemFilter(setup.log));
  serveApiDocs(app);
  return app;
}

function urlOf({ address, port }: AddressInfo): string {
  const host = ['0.0.0.0', '::'].includes(address) ? '127.0.0.1' : address;
  return `http://${host.includes(':') ? `[${host}]` : host}:${port}`;
}

/** Waits for Postgres, migrates it, and then listens. */
export async function startOrchestrator(
  settings: ServiceSettings,
  log: Log,
): Promise<Orchestrator> {
  const { host, port = DEFAULT_PORT } = settings;
  requireTokenBeyondLoopback(host, settings.token);
  limitHeapGrowth();
  const plugins = await declaredPlugins(settings);
  const database = await Database.connect(settings.databaseUrl, POOL_SIZE, log);
  await migrate(database);
  await registerPlugins(database, plugins);

  const app = await createApp(
    { settings, installationId: await database.installationId(), log },
    database,
  );
  try {
    await app.listen(port, host);
  } catch (error) {
    await app.close();
    throw new Failure(
      `Cannot listen on port ${port} (${messageOf(error)}). Choose another with --port.`,
    );
  }
  const url = urlOf(app.getHttpServer().address() as AddressInfo);
  log.info({ url }, 'Listening');
  return { url, database, close: () => app.close() };
}
