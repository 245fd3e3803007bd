/** The ways to connect that a URL allows, in the order in which psql would try them. */
import { existsSync, readFileSync } from 'node:fs';
import { homedir, userInfo } from 'node:os';
import { join } from 'node:path';
import type { ConnectionOptions } from 'node:tls';
import type { ClientConfig } from 'pg';
import pgpass from 'pgpass';
import { type Keywords, parsePostgresUrl } from '#runtime/postgres-url';
import { messageOf, UsageError } from '#runtime/user-errors';

const CONNECT_WITHIN_S = 10;

/** The variables that stand in for what a URL leaves out. The driver reads the login's itself. */
const VARIABLES = {
  host: 'PGHOST',
  port: 'PGPORT',
  options: 'PGOPTIONS',
  sslmode: 'PGSSLMODE',
  sslrootcert: 'PGSSLROOTCERT',
  sslcert: 'PGSSLCERT',
  sslkey: 'PGSSLKEY',
  sslnegotiation: 'PGSSLNEGOTIATION',
  connect_timeout: 'PGCONNECT_TIMEOUT',
};

/** All that is read from a URL. */
const KEYWORDS = [
  ...Object.keys(VARIABLES),
  ...`user password dbname application_name ssl sslpassword channel_binding gssencmode
  target_session_attrs`.split(/\s+/),
];

/** Whether each attempt is encrypted. `no-verify` is the driver's own word for `require`. */
const TLS_ATTEMPTS: Partial<Record<string, boolean[]>> = {
  disable: [false],
  allow: [false, true],
  prefer: [true, false],
  require: [true],
  'no-verify': [true],
  'verify-ca': [true],
  'verify-full': [true],
};

export interface Route {
  readonly config: ClientConfig;
  /** A standby does not count as an answer. */
  readonly mustBeWritable: boolean;
}

function readPem(given: Keywords, name: string, usual: string): string | undefined {
  const usualPath = join(homedir(), '.postgresql', usual);
  const path = given[name] ?? (existsSync(usualPath) ? usualPath : undefined);
  try {
    return path && path !== 'system' ? readFileSync(path, 'utf8') : undefined;
  } catch (error) {
    throw new UsageError(`DATABASE_URL: cannot read ${name} (${messageOf(error)}).`);
  }
}

function tlsOptions(given: Keywords, mode: string): ConnectionOptions {
  const ca = mode === 'no-verify' ? undefined : readPem(given, 'sslrootcert', 'root.crt');
  if (mode === 'verify-ca' && !ca) {
    throw new UsageError('DATABASE_URL: sslmode=verify-ca needs sslrootcert, the file of the CA.');
  }
  return {
    ca,
    cert: readPem(given, 'sslcert', 'postgresql.crt'),
    key: readPem(given, 'sslkey', 'postgresql.key'),
    passphrase: given.sslpassword,
    rejectUnauthorized: mode === 'verify-full' || ca !== undefined,
    ...(mode !== 'verify-full' && { checkServerIdentity: () => undefined }),
  };
}

function tlsMode({ sslmode, ssl, sslrootcert }: Keywords): string {
  if (sslmode) return sslmode;
  if (sslrootcert === 'system') return 'verify-full';
  if (!ssl) return 'prefer';
  return ['0', 'false'].includes(ssl) ? 'disable' : 'require';
}

/** What psql would obey, and without which we might reach another server, or less safely. */
function refuseUnsupported(url: Keywords, environment: NodeJS.ProcessEnv): void {
  const unsupported = ['service', 'hostaddr', 'sslcrl'].find((name) => url[name]);
  if (unsupported || url.gssencmode === 'require') {
    throw new UsageError(
      `DATABASE_URL: ${unsupported ?? 'gssencmode=require'} is not supported. Write the URL without it.`,
    );
  }
  const variable = ['PGSERVICE', 'PGHOSTADDR'].find((name) => environment[name]);
  if (variable && !(url.host && url.dbname)) {
    throw new UsageError(
      `${variable} is not supported. Name the host and the database in DATABASE_URL.`,
    );
  }
}

function fromPasswordFile(connection: object): Promise<string> {
  const none =
    'it asks for a password, and there is none in the URL, in PGPASSWORD or in a ~/.pgpass of mode 600';
  return new Promise((resolve, reject) =>
    pgpass(connection, (password) =>
      password === undefined ? reject(new Error(none)) : resolve(password),
    ),
  );
}

/** They may be misspelt, or be meant for another program. */
export function ignoredKeywords(url: string): string[] {
  return Object.keys(parsePostgresUrl(url) ?? {}).filter((name) => !KEYWORDS.includes(name));
}

export function routesTo(url: string, environment: NodeJS.ProcessEnv = process.env): Route[] {
  const defaults = Object.entries(VARIABLES).map(([key, name]) => [
    key,
    environment[name] || undefined,
  ]);
  const inUrl = parsePostgresUrl(url) ?? {};
  refuseUnsupported(inUrl, environment);
  const given: Keywords = { ...Object.fromEntries(defaults), ...inUrl };
  const mode = tlsMode(given);
  const attempts = TLS_ATTEMPTS[mode];
  if (!attempts) {
    throw new UsageError(
      `DATABASE_URL: sslmode must be one of ${Object.keys(TLS_ATTEMPTS).join(', ')}.`,
    );
  }
  const needsTls = given.channel_binding === 'require';
  if (needsTls && !attempts[0]) {
    throw new UsageError('DATABASE_URL: channel_binding=require needs TLS. Write sslmode=require.');
  }
  const login = {
    user: given.user ?? environment.PGUSER ?? environment.USER ?? userInfo().username,
    password: given.password || environment.PGPASSWORD || fromPasswordFile,
    database: given.dbname,
    // The driver would take an empty text as a reason to read PGOPTIONS.
    options: given.options === '' && environment.PGOPTIONS ? ' ' : given.options,
    application_name: given.application_name ?? 'phasegrid',
    sslnegotiation: given.sslnegotiation,
    enableChannelBinding: needsTls,
    connectionTimeoutMillis: 1000 * (Number(given.connect_timeout) || CONNECT_WITHIN_S),
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  };
  const mustBeWritable = ['read-write', 'primary'].includes(given.target_session_attrs ?? '');
  const ports = (given.port ?? '').split(',');
  return (given.host ?? '').split(',').flatMap((name, index) => {
    const place = { host: name || 'localhost', port: Number(ports[index] ?? ports[0]) || 5432 };
    return (name.startsWith('/') ? [false] : needsTls ? [true] : attempts).map((encrypted) => ({
      config: { ...login, ...place, ssl: encrypted && tlsOptions(given, mode) } as ClientConfig,
      mustBeWritable,
    }));
  });
}
