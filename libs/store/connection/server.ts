import pg from 'pg';
import { Overdue, withDeadline } from '#runtime/deadline';
import { messageOf } from '#runtime/user-errors';
import { isOutage, NO_SESSION } from './errors.js';
import { type Route, routesTo } from './routes.js';

const ANSWER_WITHIN_MS = 5000;
const NO_TLS = 'The server does not support SSL connections';

const servers = new Map<string, PostgresServer>();

/** Ends a connection without waiting for the other side, which may have gone silent. */
export function hangUp(client: pg.Client): void {
  void client.end();
  setTimeout(() => client.connection.stream.destroy(), 1000).unref();
}

/** The port on which one particular server listens just now, or why there is none. */
type Locator = () => number | string;

/** What a URL leads to. It remembers which of the URL's routes worked last. */
export class PostgresServer {
  private chosen: Route;
  private readonly routes: Route[];
  private locate?: Locator;
  private choosing?: Promise<void>;

  private constructor(url: string) {
    this.routes = routesTo(url);
    [this.chosen] = this.routes;
  }

  static at(url: string): PostgresServer {
    if (!servers.has(url)) servers.set(url, new PostgresServer(url));
    return servers.get(url)!;
  }

  get route(): Route {
    return this.located(this.chosen);
  }

  get isFollowed(): boolean {
    return this.locate !== undefined;
  }

  /** From now on, `locate` has the say over the URL's port. */
  follow(locate: Locator): void {
    this.locate = locate;
  }

  /** Throws, as for an outage, if the server that is followed is not at the end of this route. */
  confirm({ config }: Route): void {
    const found = this.locate?.() ?? config.port;
    if (found === config.port) return;
    const cause = typeof found === 'string' ? found : 'Postgres has moved to another port';
    throw Object.assign(new Error(cause), { code: 'ECONNREFUSED' });
  }

  /** Finds the first route that works, and rejects with the most telling error if none does. */
  chooseRoute(): Promise<void> {
    if (this.routes.length === 1) return Promise.resolve();
    this.choosing ??= this.tryRoutes().finally(() => (this.choosing = undefined));
    return this.choosing;
  }

  /** One short statement, on a new connection. */
  async ask<Row>(text: string, values: unknown[] = [], route: Route = this.route): Promise<Row[]> {
    this.confirm(route);
    const client = new pg.Client(route.config).on('error', () => {});
    try {
      await client.connect();
      return (await withDeadline(client.query(text, values), ANSWER_WITHIN_MS, 'Postgres')).rows;
    } catch (error) {
      throw error instanceof Overdue ? new Overdue(NO_SESSION) : error;
    } finally {
      hangUp(client);
    }
  }

  private located(route: Route): Route {
    const port = this.locate?.();
    return typeof port === 'number' ? { ...route, config: { ...route.config, port } } : route;
  }

  private async tryRoutes(): Promise<void> {
    const errors: unknown[] = [];
    const down = new Set<string>();
    for (const route of this.routes) {
      const place = `${route.config.host}:${route.config.port}`;
      if (down.has(place)) continue;
      try {
        const [{ readOnly }] = await this.ask<{ readOnly: boolean }>(
          `select ${IS_READ_ONLY} as "readOnly"`,
          [],
          this.located(route),
        );
        if (readOnly && route.mustBeWritable) throw standbyError(route);
        this.chosen = route;
        return;
      } catch (error) {
        errors.push(error);
        // A server that is down is no reason to try it without encryption.
        if (isOutage(error)) down.add(place);
      }
    }
    throw errors.find(isOutage) ?? errors.find((error) => messageOf(error) !== NO_TLS) ?? errors[0];
  }
}

export const IS_READ_ONLY = `current_setting('transaction_read_only') = 'on'`;

export function standbyError({ config }: Route): Error {
  return Object.assign(new Error(`${config.host}:${config.port} is read-only`), { code: '25006' });
}
