/** Times whole recovery trials in a thread of their own, which can have its own build of the kernels. */
import { once } from 'node:events';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import type { Params } from '#engine/model/parameter';
import { requirePoint } from '#engine/model/resolve-point';
import { trialRunner } from '#engine/trial/run-trial';
import { recoveryKind } from '#kinds/recovery/kind';
import { median } from './median.js';

export interface Timing {
  /** The CPU time of the whole process, so only one timer may run at once. */
  readonly ms: number;
  /** The median relative error. */
  readonly error: number;
}

export class TrialTimer {
  private readonly thread: Worker;

  constructor(kernels: string) {
    const env = { ...process.env, PHASEGRID_KERNELS: kernels };
    this.thread = new Worker(new URL(import.meta.url), { env });
  }

  async time(params: Params, seconds: number): Promise<Timing> {
    this.thread.postMessage([params, seconds]);
    return (await once(this.thread, 'message'))[0];
  }
}

let nextTrial = 0;

async function time(params: Params, seconds: number): Promise<Timing> {
  const runTrial = trialRunner(requirePoint(recoveryKind, params), 1);
  const started = process.cpuUsage();
  const errors: number[] = [];
  let ms = 0;
  while (ms < 1000 * seconds) {
    errors.push(Number((await runTrial(nextTrial++)).metrics.rel_error ?? Infinity));
    const { user, system } = process.cpuUsage(started);
    ms = (user + system) / 1000;
  }
  return { ms: ms / errors.length, error: median(errors) };
}

if (!isMainThread) {
  parentPort!.on('message', async ([params, seconds]: [Params, number]) =>
    parentPort!.postMessage(await time(params, seconds)),
  );
}
