/** The optional builds of the heaviest kernels for wider vectors than WebAssembly has. */
import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { KERNELS_BASE64 } from './binary.generated.js';
import { memory } from './instance.js';
import { differingKernels, type RawKernels } from './same-bits.js';

/** From the fastest. */
const KERNEL_BUILDS = ['avx512', 'avx2', 'wasm'] as const;

const DIGEST_BYTES = 32;

/** Between them, they reach the wide loops, their tails, and each kind of pass of the FFT. */
const CHECKED_SIZES = [
  [45, 14],
  [16, 16],
  [17, 7],
  [13, 11],
];

export interface KernelBuild {
  readonly name: (typeof KERNEL_BUILDS)[number];
  /** Those that stand in for their WebAssembly namesakes. */
  readonly kernels: RawKernels;
}

interface Addon {
  /** It is missing if the processor lacks the instructions. */
  readonly bind?: (memory: Float64Array) => Record<string, () => void>;
}

/** A native kernel finds its arguments at the start of the memory, which WebAssembly leaves unused. */
const slots = new Float64Array(memory.buffer, 0, 7);

function withArguments(kernel: () => void): RawKernels[string] {
  return (a, b, c, d, e, f, g) => {
    slots[0] = a;
    slots[1] = b;
    slots[2] = c;
    slots[3] = d;
    slots[4] = e;
    slots[5] = f;
    slots[6] = g;
    kernel();
    return slots[0];
  };
}

/** A file ends with the digest of itself and of the WebAssembly that it was built beside. */
function isSealed(file: Buffer): boolean {
  const content = Buffer.concat([file.subarray(0, -DIGEST_BYTES), Buffer.from(KERNELS_BASE64)]);
  return hash('sha256', content, 'buffer').equals(file.subarray(-DIGEST_BYTES));
}

/** Undefined if it was not built, or if this system or processor cannot run it. */
export function loadNativeBuild(name: string): RawKernels | undefined {
  let addon: Addon;
  try {
    const path = fileURLToPath(new URL(`./${name}.generated.node`, import.meta.url));
    // Loading a damaged file would end the process without a word.
    if (!isSealed(readFileSync(path))) {
      process.emitWarning(
        `${path} is damaged or from another release, and is not used. Delete it, and build or install Phasegrid again.`,
      );
      return undefined;
    }
    addon = createRequire(import.meta.url)(path);
  } catch {
    return undefined;
  }
  const bound = addon.bind && Object.entries(addon.bind(slots));
  return bound && Object.fromEntries(bound.map(([key, kernel]) => [key, withArguments(kernel)]));
}

/**
 * The fastest build that runs here, and is no faster than `limit`. Users compile with compilers that
 * we have never seen, so a native build must first show that it gives WebAssembly's bits.
 */
export function fastestBuild(limit?: string): KernelBuild {
  const first = KERNEL_BUILDS.findIndex((name) => name === (limit || KERNEL_BUILDS[0]));
  if (first < 0) {
    process.emitWarning(
      `PHASEGRID_KERNELS must be one of ${KERNEL_BUILDS.join(', ')}. It counts as wasm.`,
    );
  }
  for (const name of KERNEL_BUILDS.slice(first, -1)) {
    const kernels = loadNativeBuild(name);
    if (!kernels) continue;
    const differing = CHECKED_SIZES.flatMap(([m, n]) => differingKernels(kernels, m, n));
    if (differing.length === 0) return { name, kernels };
    process.emitWarning(
      `The ${name} kernels are not used, because ${differing[0]} gives other bits than it should. ` +
        'Build Phasegrid with another C compiler, or set PHASEGRID_KERNELS=wasm.',
    );
  }
  return { name: 'wasm', kernels: {} };
}
