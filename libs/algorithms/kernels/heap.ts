/**
 * A stack allocator over the kernels' memory. A trial allocates freely and everything is released
 * when it ends, so trials reuse the same pages and leave the garbage collector little to do.
 */
import { exported, MAX_PAGES, memory, PAGE_BYTES } from './instance.js';

const ALIGNMENT = 64;

type HeapArray =
  Float64Array | Float32Array | Int32Array | Uint32Array | Int16Array | Uint16Array | Uint8Array;

const HEAP_TYPES = [
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Uint8Array,
];

interface HeapArrayType<T extends HeapArray> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
}

/** Asking an array for its buffer and offset costs as much as a short kernel, so it keeps the answer. */
const ADDRESS = Symbol('address');
type Located = ArrayBufferView & { [ADDRESS]?: number };

/**
 * V8 would take an address for a small integer, and change every array's shape on meeting one that is
 * stored as a double. Loops that had seen the old shape then write thirty times more slowly, for
 * good. These arrays show it from the start that the field may hold anything.
 */
export const SHAPE_KEEPERS = HEAP_TYPES.flatMap((type) =>
  [undefined, 0].map((address) => Object.assign(new type(0), { [ADDRESS]: address })),
);

/** Several times as fast as `fill`, which writes to a shared memory one entry at a time. */
const clear = exported.heapClear as (start: number, bytes: number) => void;

let top = (exported.heapBase as () => number)();
let buffer = memory.buffer;
/** The buffer's length, which is slow to ask for. */
let capacity = buffer.byteLength;
// Each growth gives the same memory a new buffer object.
const buffers = new WeakSet<ArrayBufferLike>([buffer]);

function reserve(bytes: number): number {
  const start = Math.ceil(top / ALIGNMENT) * ALIGNMENT;
  const end = start + bytes;
  if (end > capacity) {
    const pages = capacity / PAGE_BYTES;
    const needed = Math.ceil(end / PAGE_BYTES);
    if (needed > MAX_PAGES) throw new RangeError('The trial needs more than 4 GiB of memory.');
    memory.grow(Math.min(MAX_PAGES, Math.max(needed, Math.ceil(1.25 * pages))) - pages);
    buffer = memory.buffer;
    capacity = buffer.byteLength;
    buffers.add(buffer);
  }
  top = end;
  return start;
}

function viewAt<T extends HeapArray>(type: HeapArrayType<T>, start: number, length: number): T {
  const array: T & Located = new type(buffer, start, length);
  array[ADDRESS] = start;
  return array;
}

/** An array that kernels can reach, holding leftovers of earlier work: write before reading. */
export function allocateUninitialised<T extends HeapArray>(
  type: HeapArrayType<T>,
  length: number,
): T {
  const start = reserve(length * type.BYTES_PER_ELEMENT);
  return viewAt(type, start, length);
}

/** A zero vector that kernels can reach, valid until the enclosing scope or trial ends. */
export function allocate(length: number): Float64Array {
  const start = reserve(8 * length);
  clear(start, 8 * length);
  return viewAt(Float64Array, start, length);
}

/** The `index`-th run of `length` entries. On the heap this is quicker than `subarray`. */
export function part(values: Float64Array, index: number, length: number): Float64Array {
  const [address, start] = [addressOfVector(values), index * length];
  if (address === 0 || start + length > values.length)
    return values.subarray(start, start + length);
  return viewAt(Float64Array, address + 8 * start, length);
}

/** 0 for an array that is not on the heap. */
function locate(array: Located): number {
  // A small ordinary array makes its buffer only when asked.
  if (array.byteOffset === 0 || !(array.buffer === buffer || buffers.has(array.buffer))) return 0;
  return (array[ADDRESS] = array.byteOffset);
}

export function addressOfVector(vector: Located): number {
  return vector[ADDRESS] ?? locate(vector);
}

/** A function of its own, because a lookup is only fast while it meets few types. */
export function addressOfIntegers(array: Located): number {
  return array[ADDRESS] ?? locate(array);
}

export function isOnHeap(vector: Float64Array): boolean {
  return addressOfVector(vector) !== 0;
}

/** The vector itself if kernels can reach it, or else a copy that they can. */
export function onHeap(vector: Float64Array): Float64Array {
  if (isOnHeap(vector)) return vector;
  const copy = allocateUninitialised(Float64Array, vector.length);
  copy.set(vector);
  return copy;
}

/** Returns a function that releases everything allocated from now on. */
export function markHeap(): () => void {
  const mark = top;
  return () => {
    top = mark;
  };
}

/** Runs `work` and releases what it allocated, so its result must not live on the heap. */
export function withScratch<T>(work: () => T): T {
  const mark = top;
  try {
    return work();
  } finally {
    top = mark;
  }
}
