/**
 * A connection that cannot wait in silence. A deadline would end statements that are rightly slow, so
 * when one has been quiet for a while, a second connection asks Postgres what has become of it.
 */
import type { Socket } from 'node:net';
import pg from 'pg';
import type { Log } from '#runtime/log';
import { endTrouble, noteIfDiskFull, noteTrouble } from '#runtime/troubles';
import { messageOf } from '#runtime/user-errors';
import { AWAITS_STANDBY, isReadOnly, NO_SESSION } from './errors.js';
import type { Route } from './routes.js';
import { IS_READ_ONLY, PostgresServer, standbyError } from './server.js';

const QUIET_MS = 5000;
/** Time for an answer that was on its way while Postgres was asked. */
const IN_FLIGHT_MS = 1000;
const TOO_MANY_CONNECTIONS = '53300';

/** Postgres then ends the sessions of a machine that has vanished, and frees what they held. */
const KEEP_ALIVE = {
  tcp_keepalives_idle: '20',
  tcp_keepalives_interval: '5',
  tcp_keepalives_count: '4',
};

/**
 * For the sessions of a pool. A frozen process must not hold its locks against the others, and a live
 * one is never idle for long, since it checks its connections.
 */
export const SESSION_LIMITS = {
  idle_in_transaction_session_timeout: '15s',
  idle_session_timeout: '60s',
};

/** Statements and their results mean something else without these, whatever a database's defaults are. */
const DIALECT = {
  default_transaction_isolation: 'read committed',
  extra_float_digits: '1',
  DateStyle: 'ISO, MDY',
  IntervalStyle: 'postgres',
  standard_conforming_strings: 'on',
  bytea_output: 'hex',
};

/** The URL has the last word on any other setting. */
const FIXED = ['search_path', ...Object.keys(DIALECT)];

// PgBouncer refuses settings that come with the login.
const SET_UP = `
  select pg_backend_pid() as pid, ${IS_READ_ONLY} as "readOnly", (
    select count(set_config(key, value, false)) from json_each_text($1) join pg_settings on name = key
    where source <> 'client' or name = any ($2)
  ), (
    select set_config('client_connection_check_interval', '2s', false) where version() ~* 'linux|darwin'
  )`;

const ACTIVITY = `
  select state = 'active' and wait_event_type is distinct from 'Client' as working,
    wait_event = 'SyncRep' as "awaitsStandby", (
    select string_agg(format('process %s (%s)', b.pid, coalesce(nullif(b.application_name, ''), b.usename)), ' and ')
    from pg_stat_activity b where b.pid = any (pg_blocking_pids(a.pid))
  ) as blockers
  from pg_stat_activity a where pid = $1`;

interface Activity {
  readonly working: boolean;
  readonly awaitsStandby: boolean | null;
  readonly blockers: string | null;
}

export interface Session {
  readonly url: string;
  readonly settings?: Readonly<Record<string, string>>;
  readonly log?: Log;
}

export class WatchedClient extends pg.Client {
  /** Behind a pooler, `processID` is made up. */
  backendPid?: number;
  declare readonly processID: number;
  declare private readonly readyForQuery: boolean;
  private readonly server: PostgresServer;
  private readonly route: Route;
  private lastReport?: string;
  private answeredAt = 0;

  constructor(
    private readonly session: Session,
    config: pg.ClientConfig = {},
  ) {
    const server = PostgresServer.at(session.url);
    const { route } = server;
    super({ ...route.config, ...config });
    this.server = server;
    this.route = route;
    // Whoever waits for an answer gets the error too.
    this.on('error', () => {});
    this.on('end', () => endTrouble(this));
    this.connection.on('errorMessage', (error: pg.DatabaseError) => this.onRefusal(error));
    this.connection.on('readyForQuery', () => {
      this.answeredAt = performance.now();
      this.report(undefined);
    });
    // Notifications keep the socket from being quiet, but to Postgres the session is still idle.
    this.on('notification', () => {
      if (this.readyForQuery && performance.now() > this.answeredAt + QUIET_MS) void this.onQuiet();
    });
  }

  static async open(session: Session, config?: pg.ClientConfig): Promise<WatchedClient> {
    await PostgresServer.at(session.url).chooseRoute();
    const client = new WatchedClient(session, config);
    await client.connect();
    return client;
  }

  /** For the option `Client` of a pool. */
  static classFor(session: Session): new () => WatchedClient {
    return class extends WatchedClient {
      constructor() {
        super(session);
      }
    };
  }

  override connect(): Promise<pg.Client>;
  override connect(callback: (error: Error) => void): void;
  override connect(callback?: (error: Error) => void): Promise<pg.Client> | void {
    const connected = this.setUp().catch((error: unknown) => {
      this.socket.destroy();
      // After a failover, another of the URL's hosts may be the one.
      this.server.chooseRoute().catch(() => {});
      throw error;
    });
    if (!callback) return connected;
    connected.then(() => callback(undefined as never), callback);
  }

  override end(): Promise<void>;
  override end(callback: (error: Error) => void): void;
  override end(callback?: (error: Error) => void): Promise<void> | void {
    setTimeout(() => this.socket.destroy(), IN_FLIGHT_MS).unref();
    return super.end(callback!);
  }

  private get socket(): Socket {
    return this.connection.stream as Socket;
  }

  private async setUp(): Promise<this> {
    this.server.confirm(this.route);
    await super.connect();
    // Another server may have taken the port in between.
    this.server.confirm(this.route);
    this.socket.setTimeout(QUIET_MS).on('timeout', () => void this.onQuiet());
    const settings = { ...KEEP_ALIVE, ...DIALECT, ...this.session.settings };
    const { rows } = await this.query(SET_UP, [settings, FIXED]);
    if (rows[0].readOnly && this.route.mustBeWritable) throw standbyError(this.route);
    this.backendPid = rows[0].pid;
    return this;
  }

  private onRefusal(error: pg.DatabaseError): void {
    noteIfDiskFull(error);
    // The server has become a standby, and a new connection may lead to its successor.
    if (isReadOnly(error)) setImmediate(() => this.socket.destroy());
  }

  private async onQuiet(): Promise<void> {
    if (this.readyForQuery) {
      // One that only listens would otherwise never find out.
      if (this.getTransactionStatus() === 'I') this.query('select').catch(() => {});
      return;
    }
    const { socket } = this;
    const received = socket.bytesRead;
    const isStillQuiet = (): boolean => socket.bytesRead === received && !socket.destroyed;
    const doing = await this.whatPostgresDoes();
    if (doing) {
      if (!isStillQuiet()) return;
      this.report(doing.obstacle);
      socket.setTimeout(QUIET_MS);
      return;
    }
    await new Promise((resolve) => setTimeout(resolve, IN_FLIGHT_MS));
    if (!isStillQuiet()) return;
    const cause =
      this.backendPid === undefined ? NO_SESSION : 'The connection to Postgres went silent';
    this.session.log?.warn(`${cause}. That connection is dropped.`);
    socket.destroy(Object.assign(new Error(cause), { code: 'ETIMEDOUT' }));
  }

  /** Undefined if it is not working on this connection's statement, or cannot be reached. */
  private async whatPostgresDoes(): Promise<{ obstacle?: string } | undefined> {
    if (this.backendPid === undefined) return undefined;
    try {
      const [activity] = await this.server.ask<Activity>(ACTIVITY, [this.backendPid], this.route);
      if (!activity?.working) return undefined;
      if (activity.awaitsStandby) return { obstacle: AWAITS_STANDBY };
      if (!activity.blockers) return {};
      return {
        obstacle: `A statement waits for a lock in Postgres, held by ${activity.blockers}.`,
      };
    } catch (error) {
      const isFull = (error as pg.DatabaseError).code === TOO_MANY_CONNECTIONS;
      if (!isFull && !/no more connections/.test(messageOf(error))) return undefined;
      return { obstacle: 'A statement is slow, and Postgres has no connection left to ask why.' };
    }
  }

  private report(obstacle: string | undefined): void {
    if (obstacle === this.lastReport) return;
    this.lastReport = obstacle;
    if (!obstacle) return endTrouble(this);
    this.session.log?.warn(obstacle);
    noteTrouble(this, obstacle, Infinity);
  }
}
