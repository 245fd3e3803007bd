import type { Command } from 'commander';
import type { DryRun, Experiment } from '#api/experiments';
import { usableCores } from '#runtime/machine-limits';
import {
  type Format,
  formatOption,
  pluginOption,
  type SettingOptions,
  settingsWith,
  threadsOption,
} from '../arguments.js';
import { follow } from '../follow.js';
import { readInput } from '../input.js';
import { count, counted, duration, print, printJson, PROGRAM, remark } from '../print/text.js';
import { withPluginSession } from '../plugin-session.js';

interface RunOptions extends SettingOptions {
  readonly format: Format;
  readonly detach?: boolean;
  readonly dryRun?: boolean;
  readonly workers?: number;
}

function describeDryRun({
  name,
  points,
  trials_planned,
  trials_max,
  estimate,
  warnings,
}: DryRun): string {
  const most =
    trials_max !== null && trials_max > trials_planned ? `, and at most ${count(trials_max)}` : '';
  const size =
    trials_max === null
      ? 'a search, which chooses its points as it goes'
      : `${counted(points, 'point')}, ${counted(trials_planned, 'trial')}${most}`;
  const time =
    estimate &&
    `About ${duration(estimate.seconds)} on ${counted(estimate.slots, 'thread')}. ${estimate.note}`;
  return [`${name}: ${size}.`, time, ...warnings].filter(Boolean).join('\n');
}

async function run(file: string, options: RunOptions): Promise<void> {
  const spec = await readInput(file);
  const threads = options.detach || options.dryRun ? 0 : (options.workers ?? usableCores());
  await withPluginSession(settingsWith(options), threads, async (session) => {
    const { client, temporary } = session;
    const path = `/v1/experiments?${new URLSearchParams(session.code)}`;
    if (options.dryRun) {
      const dryRun = await client.post<DryRun>(`${path}&dry_run=true`, spec);
      return options.format === 'json' ? printJson(dryRun) : print(describeDryRun(dryRun));
    }
    const experiment = await client.post<Experiment>(path, spec);
    const page = temporary ? '' : `  ${client.url}/#/experiments/${experiment.id}`;
    remark(`Experiment ${experiment.id}, ${experiment.name}, seed ${experiment.seed}${page}`);
    experiment.warnings.forEach((warning) => remark(warning));
    if (!options.detach) return follow(session, experiment, options.format);
    await print(String(experiment.id));
    if (temporary) remark(`No server is running, so it starts with the next \`${PROGRAM} up\`.`);
    else if (options.plugin && experiment.waiting_for) remark(experiment.waiting_for);
  });
}

export function addRunCommand(program: Command): void {
  program
    .command('run')
    .description('submit a spec, show its progress, and print its results')
    .argument('<spec>', 'a YAML or JSON file, or - for standard input')
    .addOption(formatOption())
    .option('--detach', 'print the id and return at once')
    .option('--dry-run', 'check the spec and estimate its time, without running it')
    .addOption(threadsOption('workers', 1))
    .addOption(pluginOption())
    .addHelpText(
      'after',
      '\nWith no server running, it starts one for this run. If the running one has no worker with the\nplug-ins as they are now, it starts one. --workers applies to what it starts.',
    )
    .action(run);
}
