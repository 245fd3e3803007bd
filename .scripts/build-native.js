// Compiles the native kernels, once for each instruction set, on Linux x86-64 with a C compiler.
// They only add speed, so the build goes on without them.
import { execFile } from 'node:child_process';
import { hash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import headers from 'node-api-headers';
import { isStale, KERNELS, pathsIn, readSignatures } from './kernel-signatures.js';

const NATIVE = `${KERNELS}/native`;
const ADDON = `${NATIVE}/addon.c`;
/** What the compiler may use, and so what the processor must have. */
const INSTRUCTIONS = { avx512: 'avx512bw', avx2: 'avx2' };
// A fused multiply-add would change the bits, and GCC's vectoriser can make one even when told not to.
const FLAGS = `-std=gnu11 -O2 -fPIC -fvisibility=hidden -Wall -ffp-contract=off -fno-tree-vectorize
  -fno-math-errno -fno-strict-aliasing`.split(/\s+/);

/** As many as native-builds.ts passes. */
const MOST_ARGUMENTS = 7;

const sources = pathsIn(NATIVE).filter((path) => /\.[ch]$/.test(path));
const kernelSources = sources.filter((path) => path.endsWith('.c') && path !== ADDON);
const outputOf = (name) => `${KERNELS}/${name}.generated.node`;
const [compiler, ...ownFlags] = (process.env.CC?.trim() || 'cc').split(/\s+/);
const cc = (...args) => promisify(execFile)(compiler, [...ownFlags, ...FLAGS, ...args]);

const [, wasm] = /KERNELS_BASE64.*'(.*)'/.exec(
  fs.readFileSync(`${KERNELS}/binary.generated.ts`, 'utf8'),
);

/** Appends the digest that native-builds.ts checks before it loads a file. */
function sealed(addon) {
  return Buffer.concat([
    addon,
    hash('sha256', Buffer.concat([addon, Buffer.from(wasm)]), 'buffer'),
  ]);
}

function isSealed(path) {
  const file = fs.readFileSync(path);
  return file.equals(sealed(file.subarray(0, -32)));
}

function binding({ kernel, parameters, returned }) {
  if (parameters.length > MOST_ARGUMENTS) throw new Error(`${kernel} has too many parameters.`);
  const values = parameters.map(({ isArray }, i) =>
    isArray ? `arrayAt(memory, memory[${i}])` : `memory[${i}]`,
  );
  return `static napi_value call_${kernel}(napi_env env, napi_callback_info info) {
  double *memory = memoryOf(env, info);
  ${returned.c === 'void' ? '' : 'memory[0] = '}${kernel}(${values.join(', ')});
  return NULL;
}`;
}

/** Declares and binds each kernel that a C file defines, with the signature of its AssemblyScript. */
function writeHeaders(folder) {
  const text = kernelSources.map((path) => fs.readFileSync(path, 'utf8')).join('\n');
  const twins = readSignatures().filter(({ kernel }) =>
    new RegExp(`^\\w+ ${kernel}\\(`, 'm').test(text),
  );
  const declarations = twins.map(
    ({ kernel, parameters, returned }) =>
      `${returned.c} ${kernel}(${parameters.map(({ c }) => c).join(', ')});`,
  );
  const table = twins.map(({ kernel }) => `{"${kernel}", call_${kernel}}`).join(', ');
  fs.writeFileSync(join(folder, 'kernels.generated.h'), declarations.join('\n'));
  fs.writeFileSync(
    join(folder, 'bindings.generated.h'),
    `${twins.map(binding).join('\n')}\nstatic const Binding BINDINGS[] = {${table}};\n`,
  );
}

async function compile(name, folder) {
  const [addon, linked] = [join(folder, `${name}.o`), join(folder, `${name}.node`)];
  const includes = ['-I', folder, '-I', headers.include_dir];
  const needed = INSTRUCTIONS[name];
  fs.rmSync(outputOf(name), { force: true });
  await cc(...includes, '-march=x86-64', `-DINSTRUCTIONS="${needed}"`, '-c', ADDON, '-o', addon);
  const targets = ['-march=x86-64', `-m${needed}`];
  const { stderr } = await cc(
    ...includes,
    ...targets,
    '-shared',
    addon,
    ...kernelSources,
    '-o',
    linked,
  );
  process.stderr.write(stderr);
  fs.writeFileSync(outputOf(name), sealed(fs.readFileSync(linked)));
}

const stale = Object.keys(INSTRUCTIONS).filter(
  (name) =>
    isStale(outputOf(name), [import.meta.filename, NATIVE, ...sources]) ||
    !isSealed(outputOf(name)),
);
if (process.platform === 'linux' && process.arch === 'x64' && stale.length > 0) {
  const folder = fs.mkdtempSync(join(tmpdir(), 'phasegrid-native-'));
  writeHeaders(folder);
  const results = await Promise.allSettled(stale.map((name) => compile(name, folder)));
  fs.rmSync(folder, { recursive: true });
  const failure = results.find(({ status }) => status === 'rejected')?.reason;
  if (failure) {
    const cause =
      failure.code === 'ENOENT'
        ? `There is no C compiler named ${compiler}.`
        : failure.stderr || failure;
    console.error(
      `${cause}\nThe native kernels were not built. Trials give the same results, more slowly.`,
    );
  }
}
