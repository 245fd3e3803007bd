/**
 * One machine at a time may run Postgres on a data folder. Two things see to that. Postgres's own
 * processes keep the kernel's lock on the file `lock`, which settles every case on one machine. The
 * file `holder` names the machine, and keeps the others out even where locks do not reach them.
 */
import { closeSync, existsSync, fstatSync, openSync, rmSync, utimesSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { Failure } from '#runtime/user-errors';
import { PROGRAM } from '../print/text.js';
import type { DataFolder } from './data-folder.js';
import { FileLock } from './file-lock.js';
import { hasSurelyEnded, type Holder, isHere, thisMachine } from './holder.js';

/** A holder shows every second that it lives. */
const WATCH_FOR_LIFE_MS = 5000;
const LOCK_RETRY_MS = 50;
const LOCK_ATTEMPTS = 20;

export class HeldElsewhere extends Failure {
  constructor(
    message: string,
    /** Undefined if it left no record, as the first release does not. */
    readonly holder?: Holder,
  ) {
    super(message);
  }
}

/** Another process of this machine is starting or stopping Postgres, or Postgres is still ending. */
export class FolderBusy extends Failure {}

export class Ownership {
  constructor(private readonly folder: DataFolder) {}

  holder(): Holder | undefined {
    const text = this.folder.read('holder');
    if (text === undefined) return undefined;
    try {
      return JSON.parse(text) as Holder;
    } catch {
      // A power cut can leave the file empty. Postgres's own pid file then decides.
      return undefined;
    }
  }

  /** The holder, if that is another machine. */
  otherHolder(): Holder | undefined {
    const holder = this.holder();
    return holder && !isHere(holder, thisMachine(this.folder.path)) ? holder : undefined;
  }

  /** Call when no Postgres runs here. The lock is for Postgres to inherit. */
  claim(): FileLock {
    const lock = this.lockIfFree();
    try {
      const record = JSON.stringify(thisMachine(this.folder.path));
      if (this.folder.read('holder') !== undefined) this.folder.write('holder', record);
      else if (!this.folder.create('holder', record)) throw this.heldBy(this.holder(), true);
      return lock;
    } catch (error) {
      lock.close();
      throw error;
    }
  }

  /** Throws what `claim` would, if another machine has or may have the folder. */
  refuseIfElsewhere(): void {
    if (this.otherHolder()) this.lockIfFree().close();
  }

  showLife(): void {
    const now = new Date();
    if (this.holder()) utimesSync(this.folder.file('holder'), now, now);
  }

  /** Call when Postgres has stopped. It does nothing if another process has started it again. */
  async leave(): Promise<void> {
    for (let attempt = 0; attempt < LOCK_ATTEMPTS && !existsSync(this.folder.pidFile); attempt++) {
      const lock = FileLock.take(this.folder.file('lock'));
      if (lock) {
        if (!this.otherHolder()) this.folder.write('holder', undefined);
        return lock.close();
      }
      // Postgres removes its pid file a moment before it ends.
      await setTimeout(LOCK_RETRY_MS);
    }
  }

  /** On the word of someone who knows that the holder has ended. Refuses one that plainly has not. */
  async unlock(): Promise<void> {
    const lock = FileLock.take(this.folder.file('lock'));
    if (!lock) throw this.heldBy(this.holder(), true);
    try {
      const seen = this.lastSeen()?.getTime();
      if (seen) await setTimeout(WATCH_FOR_LIFE_MS);
      if (this.lastSeen()?.getTime() !== seen) throw this.heldBy(this.holder(), true);
      rmSync(this.folder.pidFile, { force: true });
      this.folder.write('url', undefined);
      this.folder.write('holder', undefined);
    } finally {
      lock.close();
    }
  }

  private lockIfFree(): FileLock {
    const lock = FileLock.take(this.folder.file('lock'));
    const [holder, here] = [this.holder(), thisMachine(this.folder.path)];
    if (!lock) {
      if (holder && !isHere(holder, here)) throw this.heldBy(holder, true);
      throw new FolderBusy(
        `Other processes of this machine still have ${this.folder.path} open. \`fuser -v ${this.folder.file('lock')}\` names them`,
      );
    }
    const isFree = holder
      ? hasSurelyEnded(holder, here, lock.isEnforced)
      : here.ownDisk || process.platform !== 'linux' || !existsSync(this.folder.pidFile);
    if (isFree) return lock;
    lock.close();
    throw this.heldBy(holder, false);
  }

  /** Opening the file makes NFS ask its server, where `stat` alone may answer from a cache. */
  private lastSeen(): Date | undefined {
    if (!existsSync(this.folder.file('holder'))) return undefined;
    const descriptor = openSync(this.folder.file('holder'), 'r');
    const { mtime } = fstatSync(descriptor);
    closeSync(descriptor);
    return mtime;
  }

  private heldBy(holder: Holder | undefined, isAlive: boolean): HeldElsewhere {
    const name = holder?.machine ?? 'another machine';
    const url = this.folder.read('url');
    const time = (date: Date): string => date.toLocaleString('sv').slice(0, 16);
    const seen = this.lastSeen();
    const lines = [
      `The data folder ${this.folder.path} is held by ${name}${holder ? ` since ${time(new Date(holder.since))}` : ''}, and only one machine can use it at a time.`,
      `Run this command on ${name}, or stop Phasegrid there${url ? ` (it serves ${url})` : ''}, or set PHASEGRID_DATA to another folder.`,
      isAlive
        ? `Its processes still exist. If Phasegrid was killed there, \`${PROGRAM} list\` on that machine stops what is left.`
        : `${seen ? `It last showed life at ${time(seen)}. ` : ''}If you are sure that it is off, or that its job has ended, release the folder with: ${PROGRAM} unlock`,
    ];
    return new HeldElsewhere(lines.join('\n'), holder);
  }
}
