// Reads the kernels' signatures from their AssemblyScript, so that every call is checked against them.
import { readdirSync, readFileSync, statSync } from 'node:fs';

export const KERNELS = 'libs/algorithms/kernels';
export const ASSEMBLY = `${KERNELS}/assembly`;

const scalar = (c, typescript = 'number') => ({ typescript, c });
const array = (typescript, entry) => ({ typescript, c: `${entry} *`, isArray: true });

/** The arrays are declared in assembly/inline/arrays.ts. */
const PARAMETERS = {
  f64: scalar('double'),
  i32: scalar('int32_t'),
  u32: scalar('uint32_t'),
  usize: scalar('uint32_t'),
  bool: scalar('int32_t', 'boolean'),
  Doubles: array('Float64Array', 'double'),
  Int16s: array('Int16Array', 'int16_t'),
  Int32s: array('Int32Array', 'int32_t'),
  Uint32s: array('Uint32Array', 'uint32_t'),
  OptionalDoubles: array('Float64Array | undefined', 'double'),
  ColumnList: array('Int32Array | Uint32Array | undefined', 'int32_t'),
};
// WebAssembly would return a bool as a number.
const { f64, i32, usize } = PARAMETERS;
const RESULTS = { f64, i32, usize, void: scalar('void', 'void') };
const SIGNATURE = /(\/\*\*(?:(?!\*\/)[^])*\*\/\s+)?export function (\w+)\(([^)]*)\): (\w+)/g;

function typeIn(allowed, type, place) {
  if (Object.hasOwn(allowed, type)) return allowed[type];
  throw new Error(`${place} has type ${type}. Use one of ${Object.keys(allowed).join(', ')}.`);
}

function readSignature([, comment = '', kernel, list, result]) {
  const parameters = list
    .split(',')
    .filter((text) => text.trim())
    .map((text) => text.split(':').map((word) => word.trim()))
    .map(([name, type]) => ({
      name,
      ...typeIn(PARAMETERS, type, `${name} of the kernel ${kernel}`),
    }));
  const returned = typeIn(RESULTS, result, `The result of the kernel ${kernel}`);
  return { comment, kernel, parameters, returned };
}

export function pathsIn(folder, options) {
  return readdirSync(folder, options).map((name) => `${folder}/${name}`);
}

export const entryPoints = () => pathsIn(ASSEMBLY).filter((path) => path.endsWith('.ts'));

export function readSignatures() {
  return entryPoints()
    .flatMap((path) => [...readFileSync(path, 'utf8').matchAll(SIGNATURE)])
    .map(readSignature);
}

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Whether `output` is older than the AssemblyScript, this file or any of the `others`. */
export function isStale(output, others) {
  const inputs = [ASSEMBLY, ...pathsIn(ASSEMBLY, { recursive: true }), import.meta.filename];
  return [...inputs, ...others].some((path) => changedAt(path) > changedAt(output));
}
