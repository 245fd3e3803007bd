/** Chooses the Postgres programs, and someone who may run them. */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';
import { Failure } from '#runtime/user-errors';
import { packagedBinaries } from './packaged-binaries.js';

/** Only this major version opens users' data folders. */
const MAJOR_VERSION = 18;
const DEBIAN_FOLDER = `/usr/lib/postgresql/${MAJOR_VERSION}/bin`;
/** Betas, which have no minor number, store data in other formats. */
const RELEASE = new RegExp(`\\(PostgreSQL\\) ${MAJOR_VERSION}\\.\\d`);
const PROGRAMS = ['postgres', 'initdb', 'pg_ctl'];

interface User {
  readonly uid: number;
  readonly gid: number;
}

export interface Binaries {
  readonly folder: string;
  /** Set under root, as which Postgres refuses to run. */
  readonly user?: User;
}

function unprivilegedUser(): User | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const [uid, gid] = ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, 'nobody'])));
  return { uid, gid };
}

function runsOurVersion(program: string, user?: User): boolean {
  if (!existsSync(process.platform === 'win32' ? `${program}.exe` : program)) return false;
  const { status, stdout } = spawnSync(program, ['--version'], {
    ...user,
    env: postgresEnvironment(),
    encoding: 'utf8',
  });
  return status === 0 && RELEASE.test(stdout);
}

/** Keeps the user's PG* settings, which are meant for other servers, away from ours. */
export function postgresEnvironment(): NodeJS.ProcessEnv {
  return { PATH: process.env.PATH, SystemRoot: process.env.SystemRoot, LC_ALL: 'C' };
}

/** The first of `folders` with a whole server of our version. */
export function installedBinaries(
  folders: readonly string[] = [...(process.env.PATH ?? '').split(delimiter), DEBIAN_FOLDER],
): Binaries | undefined {
  const user = unprivilegedUser();
  const folder = folders.find(
    (path) => isAbsolute(path) && PROGRAMS.every((name) => runsOurVersion(join(path, name), user)),
  );
  return folder === undefined ? undefined : { folder, user };
}

/** A distribution's build comes first. npm's, which is a third party's, lets Node alone suffice. */
export function findBinaries(): Binaries {
  const installed = installedBinaries();
  if (installed) return installed;
  const user = unprivilegedUser();
  const folder = packagedBinaries({ forAnotherUser: user !== undefined });
  if (folder) return { folder, user };
  throw new Failure(
    `No Postgres ${MAJOR_VERSION} is installed. Put its programs on the PATH, install Phasegrid with its optional dependencies, or set DATABASE_URL.`,
  );
}
