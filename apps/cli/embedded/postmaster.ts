import { spawnSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import type { DataFolder } from './data-folder.js';

/** Postgres's first process. */
export interface Postmaster {
  readonly pid: number;
  /** Empty in the first moments of its life. */
  readonly port: string;
  /** How long it has been shutting down, or 0. */
  readonly stoppingMs: number;
}

function isPostgresOf(pid: number, cluster: string): boolean {
  if (process.platform === 'win32') return process.kill(pid, 0);
  if (process.platform !== 'linux') {
    const { stdout } = spawnSync('ps', ['-o', 'command=', '-p', String(pid)], { encoding: 'utf8' });
    return stdout.includes(`postgres -D ${cluster} `);
  }
  const [program] = readFileSync(`/proc/${pid}/cmdline`, 'utf8').split('\0');
  if (!program.endsWith('postgres')) return false;
  try {
    const [its, ours] = [statSync(`/proc/${pid}/cwd`), statSync(cluster)];
    return its.dev === ours.dev && its.ino === ours.ino;
  } catch (error) {
    // Root in a container may not look into another user's process.
    return (error as NodeJS.ErrnoException).code === 'EACCES' && process.getuid!() === 0;
  }
}

/**
 * The Postgres that runs on this folder, on this machine. The pid file alone proves nothing: its pid
 * may be another machine's, or have been reused, or have been copied along with the folder.
 */
export function findPostmaster({ pidFile, cluster }: DataFolder): Postmaster | undefined {
  try {
    const [pid, , , port = '', , , , status = ''] = readFileSync(pidFile, 'utf8').split('\n');
    if (!isPostgresOf(Number(pid), cluster)) return undefined;
    // The status is the last thing that Postgres writes to the file.
    const stoppingMs = status.startsWith('stopping') ? Date.now() - statSync(pidFile).mtimeMs : 0;
    return { pid: Number(pid), port, stoppingMs };
  } catch {
    return undefined;
  }
}
