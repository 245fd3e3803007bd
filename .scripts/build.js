// Builds dist/, compiling only the files that changed. `npm run typecheck` checks the types.
// With --watch, builds again whenever a source file is saved.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { transformFileSync } from '@swc/core';

const SOURCES = ['apps', 'libs', 'migrations', 'bench'];
const PAGE = join('apps', 'web', sep);
const HOSTS = join('libs', 'plugins', 'hosts', sep);
const NOT_COMPILED = /\.test\.ts$|[\\/](testing|assembly|__pycache__)[\\/]/;
/** The hosts for other languages, and the native kernels. */
const isCopied = (source) => source.startsWith(HOSTS) || source.endsWith('.node');
const SETTLE_MS = 100;

const changedAt = (path) => fs.statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function filesIn(folders) {
  return folders
    .filter(fs.existsSync)
    .flatMap((folder) => fs.readdirSync(folder, { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
}

function runScript(script) {
  const { status } = spawnSync(process.execPath, [script], { stdio: ['ignore', 2, 2] });
  if (status !== 0) throw new Error(`${script} failed.`);
}

function compile(source, output) {
  const sourceFileName = relative(dirname(output), source);
  const { code } = transformFileSync(source, { sourceMaps: 'inline', sourceFileName });
  fs.writeFileSync(output, code);
}

function build() {
  runScript('.scripts/build-kernels.js');
  runScript('.scripts/build-native.js');
  const outputs = new Set();
  for (const source of filesIn(SOURCES)) {
    const isTypeScript = source.endsWith('.ts');
    const isBuilt = (isTypeScript || isCopied(source)) && !source.startsWith(PAGE);
    if (!isBuilt || NOT_COMPILED.test(source)) continue;
    const output = join('dist', source.replace(/\.ts$/, '.js'));
    outputs.add(output);
    if (changedAt(output) > changedAt(source)) continue;
    fs.mkdirSync(dirname(output), { recursive: true });
    // A running process may have mapped the old file, which must not change under it.
    fs.rmSync(output, { force: true });
    (isTypeScript ? compile : fs.copyFileSync)(source, output);
  }
  for (const file of filesIn(SOURCES.map((folder) => join('dist', folder)))) {
    const isCurrent = outputs.has(file.replace(/\.d\.ts$/, '.js'));
    if (!isCurrent && !file.startsWith(join('dist', PAGE))) fs.rmSync(file);
  }
  runScript('apps/web/build.js');
  fs.chmodSync('dist/apps/cli/main.js', 0o755);
}

function rebuild() {
  try {
    build();
    console.error('Built.');
  } catch (error) {
    console.error(error.message ?? error);
  }
}

if (process.argv.includes('--watch')) {
  let timer;
  for (const folder of SOURCES) {
    fs.watch(folder, { recursive: true }, () => {
      clearTimeout(timer);
      timer = setTimeout(rebuild, SETTLE_MS);
    });
  }
  rebuild();
} else {
  build();
}
