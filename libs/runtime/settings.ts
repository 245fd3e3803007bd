import { hostname } from 'node:os';
import { z } from 'zod';
import type { Interpreters } from '#plugins/hosts/languages';
import type { SandboxSettings } from '#sandbox/sandbox';
import { DEFAULT_LIMITS, LIMIT_SETTINGS, type Limits } from '#engine/spec/limits';
import { defaultDataFolder } from './paths.js';
import { parsePostgresUrl } from './postgres-url.js';
import { UsageError } from './user-errors.js';

export const DEFAULT_PORT = 7450;
/** Postgres keeps no value larger than 1 GiB. */
export const MAX_STORED_BYTES = 1e9;

export interface Settings {
  readonly databaseUrl?: string;
  readonly redisUrl?: string;
  readonly host: string;
  readonly port?: number;
  readonly serverUrl?: string;
  readonly token?: string;
  readonly dataFolder: string;
  readonly plugins: readonly string[];
  readonly interpreters: Interpreters;
  /** How long a silent worker keeps its batches. */
  readonly leaseMs: number;
  readonly logLevel?: string;
  readonly limits: Limits;
}

function url(protocol: RegExp, example: string): z.ZodOptional<z.ZodString> {
  const valid = (text: string): boolean => protocol.test(text) && URL.canParse(text);
  return z.string().refine(valid, `must be a URL like ${example}`).optional();
}

function integer(min: number, max: number): z.ZodType<number | undefined> {
  const error = `must be an integer from ${min} to ${max}`;
  return z.coerce.number(error).int(error).min(min, error).max(max, error).optional();
}

const ENCODED = 'in which a password has # / ? written as %23 %2F %3F';

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;

const schema = z.object({
  DATABASE_URL: z
    .string()
    .refine(
      parsePostgresUrl,
      `must be a URL like postgres://user:password@host:5432/phasegrid, ${ENCODED}`,
    )
    .optional(),
  REDIS_URL: url(/^rediss?:/, `redis://:password@host:6379, ${ENCODED}`),
  HOST: z.string().default('127.0.0.1'),
  PORT: integer(0, 65_535),
  PHASEGRID_URL: url(/^https?:(?![/]*[^/]*@)/, `http://127.0.0.1:${DEFAULT_PORT}, with no login`),
  PHASEGRID_TOKEN: z
    .string()
    .regex(/^[!-~]+$/, 'must be printable ASCII without spaces')
    .optional(),
  PHASEGRID_DATA: z.string().optional(),
  PHASEGRID_PLUGINS: z.string().default(''),
  PHASEGRID_PYTHON: z.string().optional(),
  PHASEGRID_OCTAVE: z.string().optional(),
  PHASEGRID_MATLAB: z.string().optional(),
  PHASEGRID_RSCRIPT: z.string().optional(),
  PHASEGRID_LEASE_S: integer(1, 3600),
  PHASEGRID_LOG: z.enum(LOG_LEVELS, `must be one of ${LOG_LEVELS.join(', ')}`).optional(),
});

const limitsSchema = z.object(
  Object.fromEntries(Object.values(LIMIT_SETTINGS).map((name) => [name, integer(1, 1e15)])),
);

function parse<T>(rules: z.ZodType<T>, environment: NodeJS.ProcessEnv): T {
  const parsed = rules.safeParse(
    Object.fromEntries(Object.entries(environment).filter(([, value]) => value)),
  );
  if (parsed.success) return parsed.data;
  // The values are left out, since URLs hold passwords.
  const lines = parsed.error.issues.map(({ path, message }) => `${String(path[0])} ${message}.`);
  throw new UsageError(lines.join('\n'));
}

/** Other programs set HOST too: conda to its compilers' platform, and csh to the machine's name. */
function hostToListenOn(host: string, token: string | undefined): string {
  const isPlatform = /^\w+-(conda\w*-linux-\w+|apple-darwin[\d.]*|w64-mingw32)$/.test(host);
  return isPlatform || (host === hostname() && !token) ? '127.0.0.1' : host;
}

export function readSettings(environment: NodeJS.ProcessEnv = process.env): Settings {
  const values = parse(schema, environment);
  const givenLimits = parse(limitsSchema, environment);
  const limits = { ...DEFAULT_LIMITS };
  for (const name of Object.keys(limits) as (keyof Limits)[]) {
    limits[name] = givenLimits[LIMIT_SETTINGS[name]] ?? limits[name];
  }
  limits.datasetBytes = Math.min(limits.datasetBytes, MAX_STORED_BYTES);
  return {
    databaseUrl: values.DATABASE_URL,
    redisUrl: values.REDIS_URL,
    host: hostToListenOn(values.HOST, values.PHASEGRID_TOKEN),
    port: values.PORT,
    serverUrl: values.PHASEGRID_URL,
    token: values.PHASEGRID_TOKEN,
    dataFolder: values.PHASEGRID_DATA ?? defaultDataFolder(),
    plugins: values.PHASEGRID_PLUGINS.split(',').flatMap((path) => path.trim() || []),
    interpreters: {
      python: values.PHASEGRID_PYTHON,
      octave: values.PHASEGRID_OCTAVE,
      matlab: values.PHASEGRID_MATLAB,
      rscript: values.PHASEGRID_RSCRIPT,
    },
    leaseMs: 1000 * (values.PHASEGRID_LEASE_S ?? 15),
    logLevel: values.PHASEGRID_LOG,
    limits,
  };
}

/** The settings of an orchestrator or a worker, once its database is known. */
export interface ServiceSettings extends Settings {
  readonly databaseUrl: string;
  /** Set when the database is that of a data folder. */
  readonly embedded?: { readonly identity: string; lackOfSpace(): string | undefined };
}

/** The token by which a Nest service is given its ServiceSettings. */
export const SETTINGS = Symbol('settings');

export function sandboxSettings({ plugins, interpreters, limits }: Settings): SandboxSettings {
  return { plugins: { files: plugins, ...interpreters }, memoryMb: limits.trialMemoryMb };
}
