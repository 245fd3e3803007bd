import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const MAIN = join(ROOT, 'dist/apps/cli/main.js');

export const polling = { everyMs: 50 };

/** Polls until `condition` gives something truthy, and returns that. */
export async function until(what, condition, timeoutMs = 90_000) {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    let problem = '';
    try {
      const value = await condition();
      if (value) return value;
    } catch (error) {
      problem = `: ${error.message}`;
    }
    if (Date.now() > deadline) throw new Error(`Gave up waiting until ${what}${problem}`);
    await setTimeout(polling.everyMs);
  }
}

/** A developer's own settings must never lead a test to their data or their server. */
function cleanEnvironment() {
  const setting = /^(PHASEGRID_|DATABASE_URL$|REDIS_URL$|HOST$|PORT$|npm_(?!config_))/;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !setting.test(name)));
}

export class Child {
  stdout = '';
  stderr = '';

  constructor(command, args, { env = {}, cwd = ROOT, input = '' } = {}) {
    this.process = spawn(command, args, { cwd, env: { ...cleanEnvironment(), ...env } });
    this.process.stdout.setEncoding('utf8').on('data', (text) => (this.stdout += text));
    this.process.stderr.setEncoding('utf8').on('data', (text) => (this.stderr += text));
    this.process.stdin.on('error', () => {});
    // With `input: null` the test writes to it later.
    if (input !== null) this.process.stdin.end(input);
    this.exited = once(this.process, 'exit');
    this.finished = once(this.process, 'close').then(([code]) => {
      return { code, stdout: this.stdout, stderr: this.stderr };
    });
  }

  get alive() {
    return this.process.exitCode === null && this.process.signalCode === null;
  }

  signal(name) {
    this.process.kill(name);
  }

  async stop(signal = 'SIGTERM') {
    this.signal('SIGCONT');
    this.signal(signal);
    return (await this.exited)[0];
  }

  /** Waits for a line of output, and returns the match. */
  async says(pattern) {
    const find = () => pattern.exec(this.stdout + this.stderr);
    await until(`it printed ${pattern}`, () => find() || !this.alive).catch((error) => {
      throw new Error(`${error.message}. It printed:\n${this.stderr}`);
    });
    if (!find()) await this.finished;
    if (!find()) throw new Error(`It ended without printing ${pattern}:\n${this.stderr}`);
    return find();
  }
}

/** Owns a temporary folder and the processes that a test starts, and ends only those. */
export class Workspace {
  folder = mkdtempSync(join(tmpdir(), 'phasegrid-test-'));
  env = { PHASEGRID_DATA: join(this.folder, 'data') };
  children = [];
  lasting = [];

  spawn(command, args, options = {}) {
    const child = new Child(command, args, { ...options, env: { ...this.env, ...options.env } });
    this.children.push(child);
    return child;
  }

  /** One that only `close` stops. */
  spawnLasting(command, args, options) {
    const child = new Child(command, args, options);
    this.lasting.push(child);
    return child;
  }

  start(args, options) {
    return this.spawn(process.execPath, [MAIN, ...args], options);
  }

  /** Runs a command to its end: `{ code, stdout, stderr }`. */
  phasegrid(args, options) {
    return this.start(args, options).finished;
  }

  async stopChildren(signal) {
    await Promise.all(this.children.splice(0).map((child) => child.stop(signal)));
  }

  async close() {
    await this.stopChildren();
    await Promise.all(this.lasting.map((child) => child.stop()));
    rmSync(this.folder, { recursive: true, force: true });
  }
}

/** Whether a process exists and is more than an entry waiting to be reaped. */
export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return !existsSync('/proc') || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

export function findProgram(name) {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
}

/** `describe`, unless something that the tests need is missing: then they are skipped, or fail in CI. */
export function describeNeeding(what, available) {
  if (available) return describe;
  if (process.env.CI) throw new Error(`${what} is missing, and CI may not skip its tests.`);
  process.stderr.write(`SKIPPED: the tests that need ${what}, which is not installed.\n`);
  return describe.skip;
}

export function filesIn(folder, ending) {
  return readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));
}
