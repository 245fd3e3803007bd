import { rmSync } from 'node:fs';
import { isScript, PluginError, type PluginDeclaration } from '#plugins/declaration';
import type { Remains } from '#plugins/hosts/host-process';
import type { PluginSettings } from '#plugins/load-plugins';
import { type Home, inProcess, inThread } from './home.js';
import type { FromSandbox, Images, LoadedDataset, Sighting, Task } from './protocol.js';

const WATCH_EVERY_MS = 100;

export interface SandboxSettings {
  /** The address of the module that exports `BUILT_IN_KINDS`. */
  readonly catalog?: string;
  readonly plugins: PluginSettings;
  readonly memoryMb: number;
  /** In a process of its own, where no trial can take the owner down. */
  readonly isolated?: boolean;
}

export interface RunOptions {
  readonly timeoutS: number;
  readonly signal?: AbortSignal;
  readonly datasets: ReadonlyMap<string, LoadedDataset>;
  /** Called in the order of the trials, with the JSON of each record or tally. */
  onRecord(json: string): void;
  onImages?(images: Images): void;
  onSighting?(sighting: Sighting): void;
  onStale?(plugins: readonly string[]): void;
}

/** What became of the trial after the last that was reported. */
export interface Casualty {
  readonly outcome: 'error' | 'timeout';
  readonly message: string;
}

/** Runs trials away from its owner's thread, so that one can be stopped wherever it is. */
export class Sandbox {
  plugins: readonly PluginDeclaration[] = [];
  alive = true;
  private readonly home: Home;
  private readonly remains: Remains[] = [];
  private heldDatasets: string[] = [];
  private onMessage?: (message: FromSandbox) => void;
  private onEnd?: (cause: string) => void;

  private constructor(readonly settings: SandboxSettings) {
    // A thread that is stopped cannot reap the processes that it started, and they stay as zombies.
    const needsProcess = settings.isolated || !settings.plugins.files.every(isScript);
    this.home = (needsProcess ? inProcess : inThread)(settings.memoryMb, {
      onMessage: (message) => {
        if (typeof message === 'string' || message.type !== 'spawned') this.onMessage?.(message);
        else this.remains.push(message.remains);
      },
      onEnd: (cause) => {
        this.close();
        this.onEnd?.(cause);
      },
    });
  }

  static open(settings: SandboxSettings): Promise<Sandbox> {
    const sandbox = new Sandbox(settings);
    return new Promise((resolve, reject) => {
      sandbox.onEnd = (cause) => reject(new Error(`Could not start to compute. ${cause}`));
      sandbox.onMessage = (message) => {
        if (typeof message === 'string') return;
        if (message.type === 'ready') resolve(Object.assign(sandbox, { plugins: message.plugins }));
        if (message.type !== 'refused') return;
        sandbox.close();
        reject(new PluginError(message.message));
      };
      sandbox.home.send({
        type: 'start',
        catalog: settings.catalog ?? '#kinds/built-in',
        plugins: settings.plugins,
      });
    });
  }

  /** What the plug-ins declare. They are loaded away from the caller, and then let go. */
  static async declarations(settings: SandboxSettings): Promise<readonly PluginDeclaration[]> {
    if (settings.plugins.files.length === 0) return [];
    const sandbox = await Sandbox.open(settings);
    sandbox.close();
    return sandbox.plugins;
  }

  /** A casualty or an abort leaves the sandbox closed. */
  run(task: Task, options: RunOptions): Promise<Casualty | undefined> {
    const { timeoutS, signal } = options;
    if (signal?.aborted || !this.alive) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      const finish = (casualty?: Casualty): void => {
        clearInterval(watch);
        signal?.removeEventListener('abort', abort);
        this.onMessage = this.onEnd = undefined;
        if (casualty || signal?.aborted) this.close();
        resolve(casualty);
      };
      const abort = (): void => {
        // In this order, no trial can finish after the last report has been read.
        this.home.kill();
        this.home.poll();
        finish();
      };
      // Ticks are counted, not the clock, so that a frozen or sleeping machine times nothing out.
      let silentTicks = 0;
      const watch = setInterval(() => {
        this.home.poll();
        if (silentTicks++ * WATCH_EVERY_MS < timeoutS * 1000) return;
        finish({ outcome: 'timeout', message: `The trial ran past timeout_s, ${timeoutS} s.` });
      }, WATCH_EVERY_MS);

      signal?.addEventListener('abort', abort);
      this.onEnd = (message) => finish({ outcome: 'error', message });
      this.onMessage = (message) => {
        silentTicks = 0;
        if (typeof message === 'string') options.onRecord(message);
        else if (message.type === 'images') options.onImages?.(message.images);
        else if (message.type === 'sighted') options.onSighting?.(message.sighting);
        else if (message.type === 'stale') options.onStale?.(message.plugins);
        else if (message.type === 'done') finish();
      };
      this.home.send({ type: 'run', task, datasets: this.datasetsToSend(options.datasets) });
    });
  }

  close(): void {
    this.alive = false;
    this.home.kill();
    for (const { processGroup: pid, folder } of this.remains.splice(0)) {
      if (folder) rmSync(folder, { recursive: true, force: true });
      try {
        process.kill(process.platform === 'win32' ? pid : -pid, 'SIGKILL');
      } catch {
        // It has ended already.
      }
    }
  }

  private datasetsToSend(datasets: RunOptions['datasets']): Record<string, LoadedDataset | null> {
    const held = this.heldDatasets;
    this.heldDatasets = [...datasets.keys()];
    return Object.fromEntries(
      [...datasets].map(([name, dataset]) => [name, held.includes(name) ? null : dataset]),
    );
  }
}
