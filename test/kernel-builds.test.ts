import { cpSync, existsSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeNeeding, ROOT, Workspace } from './support/processes.js';

const noisy = { n: 131, m: 67, k: 9, snr_db: 30 };
const POINTS = [
  ...['l1', 'omp', 'cosamp', 'niht', 'amp', 'l2'].flatMap((algorithm) => [
    ['recovery', { algorithm, n: 403, m: 181, k: 30 }],
    ['recovery', { algorithm, n: 211, m: 90, k: 45 }],
    ['recovery', { algorithm, matrix: 'fourier', n: 1890, m: 500, k: 40 }],
  ]),
  ['recovery', { algorithm: 'l1', matrix: 'expander', n: 301, m: 70, k: 25 }],
  ['recovery', { algorithm: 'l1', n: 403, m: 181, k: 110 }],
  ['recovery', { algorithm: 'bpdn', n: 301, m: 170, k: 25, noise: 0.1 }],
  ...['lmmse', 'sbl', 'vamp', 'lasso'].map((algorithm) => ['estimation', { algorithm, ...noisy }]),
  ...['fft', 'tree', 'sfft'].map((algorithm) => ['sparse-fft', { algorithm, n: 2 ** 14, k: 7 }]),
];

const PROGRAM = `
  import { runTrial } from 'phasegrid';
  for (const [kind, params] of ${JSON.stringify(POINTS)}) {
    const { outcome, metrics } = await runTrial({ kind, params, seed: 5 });
    const untimed = Object.entries(metrics).filter(([name]) => !name.endsWith('_ms'));
    console.log(JSON.stringify([params, outcome, untimed]));
  }`;

test('whole trials have the same metrics, to the last bit, with every build of the kernels', async () => {
  const workspace = new Workspace();
  const [portable, ...others] = await Promise.all(
    ['wasm', 'avx2', 'avx512'].map((build) => {
      const args = ['--input-type=module', '--eval', PROGRAM];
      return workspace.spawn(process.execPath, args, { env: { PHASEGRID_KERNELS: build } })
        .finished;
    }),
  ).finally(() => workspace.close());
  expect(portable).toMatchObject({ code: 0, stderr: '' });
  expect(portable.stdout.match(/"(success|failure|measured)"/g)).toHaveLength(POINTS.length);
  expect(others).toEqual([portable, portable]);
});

const KERNELS = join(ROOT, 'dist/libs/algorithms/kernels');

test('arrays keep their shape in V8 when an address is too large for a small integer', async () => {
  const program = `
    import { allocate, allocateUninitialised } from '${KERNELS}/heap.js';
    const first = allocate(8);
    allocateUninitialised(Float64Array, 2 ** 28);
    console.log(%HaveSameMap(first, allocate(8)));`;
  const workspace = new Workspace();
  const args = ['--allow-natives-syntax', '--input-type=module', '--eval', program];
  const { stdout } = await workspace
    .spawn(process.execPath, args)
    .finished.finally(() => workspace.close());
  expect(stdout).toBe('true\n');
});
const isBuiltFor = process.platform === 'linux' && process.arch === 'x64';

if (isBuiltFor) {
  describeNeeding('a C compiler', existsSync(join(KERNELS, 'avx2.generated.node')))(
    'a native file',
    () => {
      test('that is cut short gets a warning, and is not loaded', async () => {
        const workspace = new Workspace();
        cpSync(KERNELS, workspace.folder, { recursive: true });
        writeFileSync(join(workspace.folder, 'package.json'), '{ "type": "module" }');
        truncateSync(join(workspace.folder, 'avx2.generated.node'), 4096);
        const program = `import('./kernels.js').then(({ KERNEL_BUILD }) => console.log(KERNEL_BUILD))`;
        const ended = await workspace
          .spawn(process.execPath, ['--eval', program], {
            cwd: workspace.folder,
            env: { PHASEGRID_KERNELS: 'avx2' },
          })
          .finished.finally(() => workspace.close());
        expect(ended).toEqual({
          code: 0,
          stdout: 'wasm\n',
          stderr: expect.stringContaining('is damaged'),
        });
      });
    },
  );
}
