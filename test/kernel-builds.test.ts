import { Workspace } from './support/processes.js';

const noisy = { n: 131, m: 67, k: 9, snr_db: 30 };
const POINTS = [
  ...['l1', 'omp', 'cosamp', 'niht', 'amp', 'l2'].flatMap((algorithm) => [
    ['recovery', { algorithm, n: 403, m: 181, k: 30 }],
    ['recovery', { algorithm, n: 211, m: 90, k: 45 }],
    ['recovery', { algorithm, matrix: 'fourier', n: 1890, m: 500, k: 40 }],
  ]),
  ['recovery', { algorithm: 'l1', matrix: 'expander', n: 301, m: 70, k: 25 }],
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
