import { DataSource, type EntityManager, type QueryRunner } from 'typeorm';
import { type Log, OutageLog } from '#runtime/log';
import { Failure, messageOf } from '#runtime/user-errors';
import { MIGRATIONS } from '../../migrations/index.js';
import { isOutage } from './connection/errors.js';
import { ignoredKeywords } from './connection/routes.js';
import { requireOwnSessions } from './connection/session-pooling.js';
import { throughOutages } from './connection/through-outages.js';
import { SESSION_LIMITS, WatchedClient } from './connection/watched-client.js';
import { ExperimentEntity } from './experiments/experiment.entity.js';

export { isOutage };

export const PRIVATE_SCHEMA = 'phasegrid_private';

const OWNER_LASTS_MS = 5000;

const SETTINGS = {
  ...SESSION_LIMITS,
  search_path: PRIVATE_SCHEMA,
  jit: 'off',
  // At the default, a batch of quick trials spills to disk while it is stored.
  work_mem: '32MB',
};

/** Runs statements, on the pool or inside one transaction. */
export interface Sql {
  readonly entities: EntityManager;
  rows<Row>(text: string, parameters?: unknown[]): Promise<Row[]>;
}

function sqlOn(runner: QueryRunner): Sql {
  return {
    entities: runner.manager,
    rows: async (text, parameters) => (await runner.query(text, parameters, true)).records,
  };
}

export class Database implements Sql {
  private owner?: { readonly name: string; readonly readAt: number };

  private constructor(
    readonly source: DataSource,
    readonly log: Log,
  ) {}

  /** Waits for as long as Postgres is down, but not when it refuses the login. */
  static async connect(url: string, poolSize: number, log: Log): Promise<Database> {
    const open = async (): Promise<Database> => {
      await requireOwnSessions(url);
      const source = new DataSource({
        type: 'postgres',
        schema: PRIVATE_SCHEMA,
        entities: [ExperimentEntity],
        migrations: MIGRATIONS,
        migrationsTableName: 'migration',
        installExtensions: false,
        parseInt8: true,
        poolSize,
        connectTimeoutMS: 20_000,
        poolErrorHandler: (error: unknown) => log.debug({ error }, 'An idle connection ended'),
        extra: { Client: WatchedClient.classFor({ url, settings: SETTINGS, log }) },
      });
      return new Database(await source.initialize(), log);
    };
    const ignored = ignoredKeywords(url);
    if (ignored.length > 0) log.warn(`Phasegrid ignores ${ignored.join(' and ')} in DATABASE_URL.`);
    try {
      return await throughOutages(open, new OutageLog(log, 'Connecting to Postgres'));
    } catch (error) {
      if (error instanceof Failure) throw error;
      if (/(verify the first|self.signed|issuer) certificate/.test(messageOf(error))) {
        throw new Failure(
          `The certificate of Postgres is not trusted: ${messageOf(error)}. Name the file of its CA as sslrootcert in DATABASE_URL.`,
        );
      }
      throw new Failure(`Postgres refused: ${messageOf(error)}. Check DATABASE_URL.`);
    }
  }

  get entities(): EntityManager {
    return this.source.manager;
  }

  async rows<Row>(text: string, parameters?: unknown[]): Promise<Row[]> {
    const runner = this.source.createQueryRunner();
    try {
      return await sqlOn(runner).rows<Row>(text, parameters);
    } finally {
      await runner.release();
    }
  }

  transaction<T>(work: (sql: Sql) => Promise<T>): Promise<T> {
    return this.source.transaction((manager) => work(sqlOn(manager.queryRunner!)));
  }

  /** Tells this database's queues from others that share its Redis. Restoring a dump changes it. */
  async queueOwner(): Promise<string> {
    if (!this.owner || performance.now() > this.owner.readAt + OWNER_LASTS_MS) {
      const [{ name }] = await this.rows<{ name: string }>('select name from queue_owner');
      this.owner = { name, readAt: performance.now() };
    }
    return this.owner.name;
  }

  close(): Promise<void> {
    return this.source.destroy();
  }
}
