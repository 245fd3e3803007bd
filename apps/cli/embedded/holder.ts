/** The machine that holds a data folder, and what another process can know of its fate. */
import { readFileSync, readlinkSync, statfsSync, statSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';

export interface Holder {
  readonly machine: string;
  /** The installed system, which tells apart two machines of one name. */
  readonly system: string;
  /** The running kernel, which its containers share, until the next boot. */
  readonly boot: string;
  /** Where its pids have a meaning. */
  readonly pids: string;
  /** It reached the folder on a disk of its own, and not over a network. */
  readonly ownDisk: boolean;
  /** Of the folder and of its file `lock`. An older release did not record them. */
  readonly inodes?: readonly [folder: number, lock?: number];
  readonly since: string;
  /** The Slurm job array that it is part of. */
  readonly job?: string;
}

/** The numbers by which `statfs` names ext4, XFS, Btrfs, ZFS, F2FS, tmpfs and overlayfs. */
const DISK_FILE_SYSTEMS = [
  0xef53, 0x58465342, 0x9123683e, 0x2fc12fc1, 0xf2f52010, 0x01021994, 0x794c7630,
];

function orEmpty(read: () => string): string {
  try {
    return read().trim();
  } catch {
    return '';
  }
}

export function thisMachine(folder: string): Holder {
  return {
    machine: hostname(),
    system: orEmpty(() => readFileSync('/etc/machine-id', 'utf8')),
    boot: orEmpty(() => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8')),
    pids: orEmpty(() => readlinkSync('/proc/self/ns/pid')),
    ownDisk: DISK_FILE_SYSTEMS.includes(statfsSync(folder).type),
    inodes: [statSync(folder).ino, statSync(join(folder, 'lock'), { throwIfNoEntry: false })?.ino],
    since: new Date().toISOString(),
    job: process.env.SLURM_ARRAY_JOB_ID,
  };
}

/** Whether this process can see the holder's processes, and reach its loopback. */
export function isHere(holder: Holder, here: Holder): boolean {
  return holder.machine === here.machine && holder.boot === here.boot && holder.pids === here.pids;
}

/**
 * Whether a holder can never write again, given that its lock is free and that no Postgres runs
 * here. Silence proves nothing: a machine that is cut off loses its locks on a network file system,
 * and writes again when it is back.
 */
export function hasSurelyEnded(holder: Holder, here: Holder, lockIsEnforced: boolean): boolean {
  const [itsFolder, itsLock] = holder.inodes ?? [];
  const [folder, lock] = here.inodes ?? [];
  // Someone has deleted the file, and the holder may still have the lock on the old one.
  const isAnotherLock = itsFolder === folder && itsLock !== lock;
  if (holder.boot === here.boot)
    return isHere(holder, here) || (lockIsEnforced && !isAnotherLock && here.boot !== '');
  const restarted = holder.machine === here.machine && holder.system === here.system;
  // Two running kernels cannot both have one disk, so it was restarted, or the folder was moved.
  return restarted || (holder.ownDisk && here.ownDisk && !isAnotherLock);
}
