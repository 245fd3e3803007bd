/** The commands that hand an experiment over: export and import. */
import { openAsBlob } from 'node:fs';
import { mkdir, readFile, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import type { PluginCode } from '#api/archive';
import type { Experiment } from '#api/experiments';
import { messageOf, UsageError } from '#runtime/user-errors';
import { experimentArgument, settingsWith, withExperiment } from '../arguments.js';
import { chunksOf } from '../input.js';
import { download } from '../print/download.js';
import { counted, print, PROGRAM, remark, shellWord } from '../print/text.js';
import { withSession } from '../session.js';

function exportExperiment(idOrName: string, { output }: { output?: string }): Promise<void> {
  if (!output && process.stdout.isTTY) throw new UsageError('Name the file with -o FILE.');
  return withExperiment(idOrName, async ({ id }, { client }) => {
    await download(client, `/v1/experiments/${id}/export`, output);
    for (const plugin of await client.all<PluginCode>(`/v1/experiments/${id}/code`)) {
      if (!plugin.source) remark(`The source of ${plugin.id} was not kept, so send its files too.`);
    }
  });
}

/** A file that is there already must be the same, so nothing of the user's is overwritten. */
async function writeNew(path: string, content: Buffer): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, content, {
      flag: 'wx',
      mode: content.subarray(0, 2).toString() === '#!' ? 0o777 : 0o666,
    });
  } catch (error) {
    const existing = await readFile(path).catch(() => undefined);
    if (existing?.equals(content)) return;
    throw new UsageError(
      existing
        ? `${path} exists, and differs. Choose another folder.`
        : `Cannot write ${path}: ${messageOf(error)}`,
    );
  }
}

/** Returns the plug-ins' own files. Each code gets a folder where there are several. */
async function writeCode(plugins: readonly PluginCode[], folder: string): Promise<string[]> {
  const byCode = new Map(plugins.map(({ code, source }) => [code, source!]));
  const mains: string[] = [];
  for (const [code, source] of byCode) {
    const root = byCode.size > 1 ? join(folder, code) : folder;
    for (const { path, base64 } of source)
      await writeNew(join(root, path), Buffer.from(base64, 'base64'));
    mains.push(join(root, source[0].path));
  }
  return mains;
}

/** A pipe has no size, so it is sent as it comes. */
async function bodyOf(file: string): Promise<Blob | AsyncIterable<Buffer>> {
  try {
    const found = file === '-' ? undefined : await stat(file);
    if (found?.isDirectory()) throw new Error('it is not a file');
    return found?.isFile() ? await openAsBlob(file) : chunksOf(file);
  } catch (error) {
    throw new UsageError(`Cannot read ${file}: ${messageOf(error)}`);
  }
}

async function importExperiment(file: string, options: { writeCode?: string }): Promise<void> {
  const body = await bodyOf(file);
  await withSession({ ...settingsWith(), plugins: [] }, 0, async ({ client }) => {
    // A request that may be redirected keeps a copy of all that it has sent.
    const upload = { method: 'POST', body, redirect: 'error', duplex: 'half' } as RequestInit;
    const response = await client.fetch('/v1/imports', upload).catch((error: Error) => {
      // The server does not know the file's name.
      error.message = error.message.replace(
        /^file:/,
        () => `${file === '-' ? 'The input' : file}:`,
      );
      throw error;
    });
    const { id, name, status, trials_done } = (await response.json()) as Experiment;
    const what = `experiment ${id}, ${name}: ${status}, with ${counted(trials_done, 'trial')}.`;
    await print(response.status === 201 ? `Imported as ${what}` : `It is here already, as ${what}`);

    const plugins = await client.all<PluginCode>(`/v1/experiments/${id}/code`);
    const withSource = plugins.filter(({ source }) => source);
    if (plugins.length === 0) return;
    remark(
      `To replay or extend it, you need its plug-ins: ${[...new Set(plugins.map((each) => each.id))].join(', ')}.`,
    );
    if (withSource.length < plugins.length)
      remark('The file lacks some of their source. Ask its sender.');
    if (withSource.length === 0) return;
    if (!options.writeCode) {
      return remark(
        `None of their code was run. To write it out: ${PROGRAM} import ${shellWord(file)} --write-code FOLDER`,
      );
    }
    const flags = (await writeCode(withSource, options.writeCode)).map(
      (main) => `--plugin ${shellWord(main)}`,
    );
    remark(
      `Wrote their code to ${options.writeCode}. Read it before you run it with: ${flags.join(' ')}`,
    );
  });
}

export function addArchiveCommands(program: Command): void {
  program
    .command('export')
    .description('write an experiment to one file, with its trials, datasets and plug-ins')
    .addArgument(experimentArgument())
    .option('-o, --output <file>', 'where to write it (default: standard output)')
    .action(exportExperiment);
  program
    .command('import')
    .description('store an exported experiment; the code in it is never run')
    .argument('<file>', 'as export wrote it, or - for standard input')
    .option('--write-code <folder>', 'write the source of its plug-ins there')
    .action(importExperiment);
}
