import { hash, randomBytes } from 'node:crypto';
import {
  accessSync,
  constants,
  existsSync,
  linkSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statfsSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { isDiskFull, messageOf, UsageError } from '#runtime/user-errors';

export const DATABASE_USER = 'phasegrid';
/** Postgres needs room for two more files of its log. */
const LEAST_FREE_BYTES = 32 * 2 ** 20;

/** The variables that are meant for other servers, and what overrules each in a URL. */
const OVERRULED = {
  PGSSLMODE: 'sslmode=disable',
  PGSSLROOTCERT: 'sslrootcert=',
  PGSSLNEGOTIATION: 'sslnegotiation=postgres',
  PGCHANNELBINDING: 'channel_binding=disable',
  PGOPTIONS: 'options=',
};

/**
 * `port` is Postgres's, kept so that its URL stays the same; `url` is that of a running `up`;
 * `gateway` says where other machines reach Postgres, with the key and certificate in `tls.pem`.
 */
type FileName = 'password' | 'port' | 'url' | 'holder' | 'lock' | 'probe' | 'gateway' | 'tls.pem';

function requireWritable(path: string): void {
  try {
    accessSync(path, constants.W_OK);
  } catch {
    throw new Error(
      'even reading its data needs the right to write: run `chmod -R u+w` on it, or on a copy',
    );
  }
}

/** The embedded stack's files. Only their owner can read them. */
export class DataFolder {
  readonly path: string;
  readonly cluster: string;
  readonly pidFile: string;

  constructor(path: string) {
    this.path = resolve(path);
    this.cluster = join(this.path, 'postgres');
    this.pidFile = join(this.cluster, 'postmaster.pid');
  }

  prepare(): void {
    try {
      mkdirSync(this.path, { recursive: true, mode: 0o700 });
      for (const path of [this.path, this.file('lock')].filter(existsSync)) requireWritable(path);
      if (this.read('password')) return;
      if (existsSync(this.cluster))
        throw new Error('its file `password` is missing: copy the whole folder');
      this.create('password', randomBytes(24).toString('hex'));
    } catch (error) {
      throw new UsageError(
        `Cannot keep data in ${this.path} (${messageOf(error)}). Set PHASEGRID_DATA to another folder.`,
      );
    }
  }

  file(name: FileName): string {
    return join(this.path, name);
  }

  read(name: FileName): string | undefined {
    try {
      return readFileSync(this.file(name), 'utf8').trim();
    } catch (error) {
      if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code!)) return undefined;
      throw new UsageError(`Cannot read the data folder: ${messageOf(error)}`);
    }
  }

  write(name: FileName, text: string | undefined): void {
    if (text === undefined) rmSync(this.file(name), { force: true });
    else this.place(name, text, renameSync);
  }

  /** False if another process came first. Linking decides that, on NFS too. */
  create(name: FileName, text: string): boolean {
    try {
      this.place(name, text, linkSync);
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
      throw error;
    }
  }

  /** The same on every machine that sees this folder, and different for a copy of it. */
  identity(): string | undefined {
    const password = this.read('password');
    if (!password) return undefined;
    const marks = [password, statSync(this.path).ino, statSync(this.file('password')).ctimeMs];
    return `folder-${hash('sha256', marks.join()).slice(0, 32)}`;
  }

  /** It changes when the folder is moved, removed or replaced. */
  clusterInode(): number | undefined {
    return statSync(this.cluster, { throwIfNoEntry: false })?.ino;
  }

  /** Undefined until Postgres has been started here once. */
  databaseUrl(): string | undefined {
    const port = this.read('port');
    if (!port) return undefined;
    const query = Object.entries(OVERRULED).flatMap(([name, value]) =>
      process.env[name] ? value : [],
    );
    const login = `${DATABASE_USER}:${this.read('password')}`;
    return `postgres://${login}@127.0.0.1:${port}/postgres${query.length > 0 ? `?${query.join('&')}` : ''}`;
  }

  /** Every setting is spelt out, so that none comes from the environment. */
  gatewayUrl(host: string, port: number): string {
    const { PGSSLNEGOTIATION, PGCHANNELBINDING, PGOPTIONS } = OVERRULED;
    const tls = `sslmode=verify-ca&sslrootcert=${encodeURIComponent(this.file('tls.pem'))}`;
    const place = `${host.includes(':') ? `[${host}]` : host}:${port}`;
    const query = [tls, PGSSLNEGOTIATION, PGCHANNELBINDING, PGOPTIONS].join('&');
    return `postgres://${DATABASE_USER}:${this.read('password')}@${place}/postgres?${query}`;
  }

  /** Says so if there is no room to write. Only trying shows a quota. */
  lackOfSpace(): string | undefined {
    try {
      const { bavail, bsize } = statfsSync(this.path);
      this.write('probe', 'x'.repeat(2 ** 16));
      this.write('probe', undefined);
      if (bavail * bsize >= LEAST_FREE_BYTES) return undefined;
    } catch (error) {
      if (!isDiskFull(error)) return undefined;
    }
    return `The disk that holds ${this.path} is full, or its quota is used up. Make room there; nothing stored is lost.`;
  }

  /** Nobody ever sees half a file. */
  private place(name: FileName, text: string, move: (from: string, to: string) => void): void {
    const draft = `${this.file(name)}-${randomBytes(6).toString('hex')}`;
    try {
      writeFileSync(draft, text, { mode: 0o600, flush: true });
      move(draft, this.file(name));
    } finally {
      rmSync(draft, { force: true });
    }
  }
}
