import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { Failure } from '#runtime/user-errors';
import { remark } from './print/text.js';

/**
 * Node undoes the way in which `nohup` ignores SIGHUP. What remains of `nohup` is that no standard
 * stream is a terminal, and a process without a terminal has no reason to end with one.
 */
const HAS_TERMINAL = [0, 1, 2].some(isatty);
const SIGNALS = ['SIGINT', 'SIGTERM', ...(HAS_TERMINAL ? ['SIGHUP'] : [])];
/** Under npm one Ctrl-C arrives twice, from the terminal and from npm. */
const ECHO_MS = 1000;
const EXPLAIN_AFTER_MS = 5000;
const FILE_CALLS = { waitMs: 1000, recheckMs: 20 };

const stop = new AbortController();
const stopped = once(stop.signal, 'abort');
let listening = false;
let stoppedAt = 0;

function onSignal(): void {
  if (stop.signal.aborted) {
    if (performance.now() - stoppedAt > ECHO_MS) void exit(1);
    return;
  }
  stoppedAt = performance.now();
  stop.abort();
  if (!HAS_TERMINAL) return;
  setTimeout(
    () => remark('Stopping in good order. Ctrl-C again ends it at once, and loses nothing stored.'),
    EXPLAIN_AFTER_MS,
  ).unref();
}

export function honourNohup(): void {
  if (!HAS_TERMINAL) process.on('SIGHUP', () => {});
}

/**
 * From now on Ctrl-C, SIGTERM and a closed terminal abort this signal, and only a second one ends
 * the process.
 */
export function stopSignal(): AbortSignal {
  if (!listening) for (const name of SIGNALS) process.on(name, onSignal);
  listening = true;
  return stop.signal;
}

/** Lets Ctrl-C end the process again, even inside a loop that never yields. */
export function releaseSignals(): void {
  for (const name of SIGNALS) process.off(name, onSignal);
  listening = false;
}

/** Node's exit waits for every call on a file, and one on a named pipe or a lost mount may never return. */
export async function exit(code?: number): Promise<never> {
  const isInFileCall = (): boolean =>
    process.getActiveResourcesInfo().some((name) => name.startsWith('FSReq'));
  const giveUpAt = performance.now() + FILE_CALLS.waitMs;
  while (isInFileCall() && performance.now() < giveUpAt) await sleep(FILE_CALLS.recheckMs);
  if (isInFileCall()) {
    releaseSignals();
    if (stop.signal.aborted) process.kill(process.pid, 'SIGINT');
  }
  process.exit(code ?? process.exitCode);
}

export function requestStop(): void {
  // Before anything is listening there is nothing to put in order.
  if (!listening) process.exit(0);
  stop.abort();
}

export async function untilStopped(): Promise<void> {
  stopSignal();
  await stopped;
}

/** Gives up on `work` if it has not ended `graceMs` after Ctrl-C, so that its caller can clean up. */
export function interruptible<T>(work: Promise<T>, graceMs: number = 0): Promise<T> {
  const interrupted = untilStopped().then(async () => {
    await sleep(graceMs);
    throw new Failure('Interrupted.');
  });
  return Promise.race([work, interrupted]);
}
