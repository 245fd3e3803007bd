import { type Command, Option } from 'commander';
import type { Dataset } from '#api/system';
import { summarise } from '#datasets/summarise';
import { READ_OPTIONS, type ReadOptions, SEPARATOR_NAMES } from '#datasets/types';
import { type Format, formatOption, settingsWith } from '../arguments.js';
import { readInput } from '../input.js';
import { count, oneLine, print, printJson, PROGRAM, table } from '../print/text.js';
import { withSession } from '../session.js';

const SHORT_HASH = 12;
/** What shows how a file was understood. */
const READING = {
  read_from: 'Read from',
  not_read: 'Not read',
  skipped: 'Skipped',
  first_values: 'First values',
  first_updates: 'First updates',
};

async function add(
  name: string,
  file: string,
  { skipEmpty, ...others }: ReadOptions & { format: Format; skipEmpty?: boolean },
): Promise<void> {
  const options = { ...others, skip_empty: skipEmpty };
  const bytes = await readInput(file);
  const query = new URLSearchParams({ name });
  for (const option of READ_OPTIONS) {
    if (options[option] !== undefined) query.set(option, String(options[option]));
  }
  const dataset = await withSession(settingsWith(), 0, ({ client }) =>
    client.post<Dataset>(`/v1/datasets?${query}`, bytes),
  );
  if (options.format === 'json') return printJson(dataset);
  const { first_line: firstLine = 1 } = dataset.info;
  const from = firstLine === 1 ? '' : `, from line ${firstLine} on`;
  await print(oneLine(`Stored ${name}: ${summarise(dataset.info)}${from}.`));
  for (const [fact, label] of Object.entries(READING)) {
    if (fact in dataset.info) await print(oneLine(`  ${label}: ${dataset.info[fact]}`));
  }
  await print(`Use it in a spec's params as \`dataset: ${name}\`.`);
}

async function list({ format }: { format: Format }): Promise<void> {
  const datasets = await withSession(settingsWith(), 0, ({ client }) =>
    client.all<Dataset>('/v1/datasets'),
  );
  if (format === 'json') return printJson(datasets);
  if (datasets.length === 0)
    return print(`No datasets yet. Store one with \`${PROGRAM} data add NAME FILE\`.`);
  const rows = datasets.map(({ name, info, bytes, sha256 }) => [
    name,
    info.format,
    count(bytes),
    sha256.slice(0, SHORT_HASH),
    summarise(info),
  ]);
  await print(table(['name', 'format', 'bytes', 'sha256', 'holds'], rows));
}

export function addDataCommands(program: Command): void {
  const data = program
    .command('data')
    .description('store your own signals, matrices, images and streams');
  data
    .command('add')
    .description('store a file, for specs to name with dataset:')
    .argument('<name>', 'a name that exists is moved; its experiments keep the old content')
    .argument(
      '<file>',
      'such as .mat, .npy, .npz, .mtx, CSV, .xlsx, PNG, TIFF or WAV; - for standard input',
    )
    .option('--variable <name>', 'the array, sheet, page or member, where the file has several')
    .option(
      '--columns <list>',
      'the columns of values or of the key, or the channels: names, or numbers from 1',
    )
    .option('--count <column>', 'the column of a stream’s counts')
    .option('--header', 'the table has a header')
    .option('--no-header', 'the table has none')
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(['point', 'comma']))
    .addOption(
      new Option('--separator <mark>', 'what stands between cells').choices(SEPARATOR_NAMES),
    )
    .option('--keys', 'the table is a stream, even if its keys look like numbers')
    .option('--skip-empty', 'empty rows are spacing, and not missing values')
    .addOption(formatOption(['table', 'json']))
    .action(add);
  data
    .command('list')
    .description('show the stored datasets')
    .addOption(formatOption(['table', 'json']))
    .action(list);
}
