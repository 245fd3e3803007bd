/** The only way into the kernels. Their types are generated from `assembly/`. */
import { bindKernels } from './binary.generated.js';
import { addressOfIntegers, addressOfVector } from './heap.js';
import { exported, memory } from './instance.js';
import { fastestBuild } from './native-builds.js';

function offHeap(): never {
  throw new TypeError('Kernels need arrays from allocate() or onHeap().');
}

const build = fastestBuild(process.env.PHASEGRID_KERNELS);

/** The name of the build in use. Every build gives the same bits. */
export const KERNEL_BUILD = build.name;

/** Each throws if an array is not on the heap. None checks that an array is long enough. */
export const kernels = bindKernels(
  { ...exported, ...build.kernels },
  (vector) => addressOfVector(vector) || offHeap(),
  (array) => addressOfIntegers(array) || offHeap(),
);

/** A view of an area that a kernel reserves for its own input or output. */
export function reservedArray<T>(
  type: new (buffer: ArrayBuffer, byteOffset: number, length: number) => T,
  address: number,
  length: number,
): T {
  return new type(memory.buffer, address, length);
}
