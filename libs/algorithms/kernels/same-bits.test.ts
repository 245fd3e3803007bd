import { readFileSync } from 'node:fs';
import { jest } from '@jest/globals';
import { describeNeeding } from '../../../test/support/processes.js';
import { exported, memory } from './instance.js';
import { fastestBuild, loadNativeBuild } from './native-builds.js';
import { differingKernels } from './same-bits.js';

const flags = process.platform === 'linux' ? readFileSync('/proc/cpuinfo', 'utf8') : '';
const builds = Object.entries({ avx2: 'avx2', avx512: 'avx512bw' })
  .filter(([, flag]) => flags.includes(flag))
  .map(([name]) => name);

for (const name of builds) {
  const native = loadNativeBuild(name);
  describeNeeding('a C compiler', native)(`the ${name} kernels`, () => {
    test("give WebAssembly's bits at every size", () => {
      expect(Object.keys(native).length).toBeGreaterThan(10);
      const differences = [];
      for (const m of [1, 2, 3, 4, 5, 7, 8, 9, 12, 15, 17, 20, 22, 31, 32, 33, 64, 70, 211]) {
        for (const n of [1, 2, 3, 4, 5, 8, 9, 13, 16, 17, 64, 200]) {
          differences.push(...differingKernels(native, m, n).map((kernel) => [kernel, m, n]));
        }
      }
      expect(differences).toEqual([]);
    });

    test('are chosen when they are the limit', () => {
      expect(fastestBuild(name).name).toBe(name);
    });
  });
}

describe('the comparison', () => {
  const spoiltAt = (offset) => ({
    denseColumnDots(...values) {
      exported.denseColumnDots(...values);
      new Uint8Array(memory.buffer)[values.at(-1) + offset] ^= 1;
    },
  });

  test('sees a last bit, a write past the end, and a wrong result', () => {
    expect(differingKernels({ denseColumnDots: exported.denseColumnDots }, 9, 5)).toEqual([]);
    expect(differingKernels(spoiltAt(0), 9, 5)).toEqual(['denseColumnDots']);
    expect(differingKernels(spoiltAt(8 * 5), 9, 5)).toEqual(['denseColumnDots']);
    const ratioStepLimit = (...values) => exported.ratioStepLimit(...values) * (1 + 2 ** -52);
    expect(differingKernels({ ratioStepLimit }, 9, 5)).toEqual(['ratioStepLimit']);
  });
});

test('an unknown limit gets a warning, and WebAssembly', () => {
  const warn = jest.spyOn(process, 'emitWarning').mockImplementation(() => {});
  expect(fastestBuild('wasm').name).toBe('wasm');
  expect(warn).not.toHaveBeenCalled();
  expect(fastestBuild('sse').name).toBe('wasm');
  expect(warn).toHaveBeenCalledWith(expect.stringMatching(/one of avx512, avx2, wasm/));
  warn.mockRestore();
});
