import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { MAX_ID } from '#api/common';
import { createLog } from '#runtime/log';
import {
  type Format,
  formatOption,
  integerFrom,
  pluginOption,
  type SettingOptions,
  settingsWith,
} from '../arguments.js';
import type { ListenAddress } from '../embedded/gateway.js';
import { readInput } from '../input.js';
import { checkSbatchOptions } from '../slurm/batch-script.js';
import { stopSignal } from '../stop-signal.js';

interface SlurmOptions extends SettingOptions {
  readonly jobs: number;
  readonly detach?: boolean;
  readonly dryRun?: boolean;
  readonly listen?: string;
  readonly format: Format;
}

function addressOf(text: string = ''): ListenAddress {
  const [whole, bracketed, host, port] =
    /^(?:\[([\w:.%]+)\]|([\w.-]*))(?::(\d+))?$/.exec(text) ?? [];
  if (whole === undefined || Number(port) > 65_535) {
    throw new InvalidArgumentError('It must be ADDRESS, ADDRESS:PORT or :PORT.');
  }
  return { host: bracketed ?? (host || undefined), port: port ? Number(port) : undefined };
}

const listenOption = (): Option =>
  new Option(
    '--listen <address:port>',
    'where jobs reach the database; either part may be left out (default: a free port of every interface)',
  ).argParser((text) => (addressOf(text), text));

export function addSlurmCommands(program: Command): void {
  program
    .command('slurm')
    .description('run a spec on a Slurm cluster; the same command goes on after an interruption')
    .usage('<spec> --jobs <n> [options] [-- sbatch options]')
    .showHelpAfterError('Options for sbatch go after --. Add --help to see how it is used.')
    .argument(
      '<spec>',
      'a YAML or JSON file, - for standard input, or the id of an experiment to go on with',
    )
    .argument('[sbatch options...]', 'after --, such as --time=2:00:00 --cpus-per-task=8')
    .requiredOption('--jobs <n>', 'how many jobs to submit', integerFrom(1, 10_000))
    .option('--detach', 'run the server inside a job too, print the id, and return')
    .option('--dry-run', 'check the spec and print the batch script')
    .addOption(listenOption())
    .addOption(formatOption())
    .addOption(pluginOption())
    .action(async (file: string, sbatchOptions: string[], options: SlurmOptions) => {
      checkSbatchOptions(sbatchOptions);
      const request = {
        ...options,
        sbatchOptions,
        address: addressOf(options.listen),
        subject: /^\d+$/.test(file) && !existsSync(file) ? Number(file) : await readInput(file),
      };
      stopSignal();
      await (await import('../slurm/run-on-slurm.js')).runOnSlurm(settingsWith(options), request);
    });

  program
    .command('slurm-job', { hidden: true })
    .description('what the batch script runs')
    .argument('<experiment>', 'its id', integerFrom(1, MAX_ID))
    .requiredOption('--trial-memory <mb>', 'of its largest trial', integerFrom(0, MAX_ID))
    .option('--serve', 'run the server if nothing else does')
    .addOption(listenOption())
    .addOption(pluginOption())
    .action(
      async (
        experimentId: number,
        options: SettingOptions & { trialMemory: number; serve?: boolean; listen?: string },
      ) => {
        stopSignal();
        const settings = settingsWith(options);
        const address = options.serve ? addressOf(options.listen) : undefined;
        const { runJob } = await import('../slurm/job.js');
        await runJob(
          settings,
          { experimentId, trialMemoryMb: options.trialMemory, address },
          createLog('job', settings.logLevel),
        );
      },
    );
}
