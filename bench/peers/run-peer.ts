import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

/** Debian's interpreter, which is the one that sees its python3-* packages. */
export const PYTHON = process.env.BENCH_PYTHON ?? '/usr/bin/python3';

/**
 * Runs `bench/peers/<script>` on one thread. It gets `request` as JSON in its first argument, and
 * must print one JSON value. Throws if it fails, as when a package is missing.
 * `settings` changes its environment; an undefined value unsets a variable.
 */
export async function runPeer<Reply>(
  script: string,
  request: unknown,
  settings: NodeJS.ProcessEnv = {},
): Promise<Reply> {
  const path = fileURLToPath(new URL(`../../../bench/peers/${script}`, import.meta.url));
  const env: NodeJS.ProcessEnv = {
    ...process.env,
    // Some machines pin OpenBLAS to older kernels than the processor has, which would flatter us.
    OPENBLAS_CORETYPE: undefined,
    OPENBLAS_L2_SIZE: undefined,
    ...settings,
    OPENBLAS_NUM_THREADS: '1',
    OMP_NUM_THREADS: '1',
  };
  const { stdout, stderr } = await promisify(execFile)(PYTHON, [path, JSON.stringify(request)], {
    env,
    maxBuffer: 2 ** 28,
  });
  process.stderr.write(stderr);
  return JSON.parse(stdout) as Reply;
}
