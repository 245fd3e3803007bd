import { setFlagsFromString } from 'node:v8';

/**
 * Where memory is plentiful, V8 lets a heap reach four times its live size before collecting it. A
 * service that streams results would then hold hundreds of megabytes of garbage.
 */
export function limitHeapGrowth(): void {
  setFlagsFromString('--heap-growing-percent=50');
}
