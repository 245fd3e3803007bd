/** The commands that change an experiment: pause, resume, cancel, extend, retry and delete. */
import type { Command } from 'commander';
import type { Experiment } from '#api/experiments';
import { usableCores } from '#runtime/machine-limits';
import { UsageError } from '#runtime/user-errors';
import {
  experimentArgument,
  findExperiment,
  type Format,
  formatOption,
  pluginOption,
  type SettingOptions,
  settingsWith,
  withExperiment,
} from '../arguments.js';
import { follow } from '../follow.js';
import { readInput } from '../input.js';
import { pluginFlags, slurmCommand } from '../next-step.js';
import { count, print, PROGRAM, remark } from '../print/text.js';
import { withPluginSession } from '../plugin-session.js';

interface ControlOptions extends SettingOptions {
  readonly wait?: boolean;
  readonly mixCode?: boolean;
  readonly format: Format;
}

function control(
  idOrName: string,
  action: string,
  options: ControlOptions,
  body?: Uint8Array | string,
): Promise<void> {
  const settings = settingsWith(options);
  const runsTrials = action !== 'pause' && action !== 'cancel';
  return withPluginSession(
    runsTrials ? settings : { ...settings, plugins: [] },
    options.wait ? usableCores() : 0,
    async (session) => {
      const before = await findExperiment(session.client, idOrName);
      if (action === 'retry' && before.errors === 0)
        remark(`Experiment ${before.id} has no errors or timeouts.`);
      const query = new URLSearchParams({
        ...session.code,
        ...(options.mixCode && { mix_code: 'true' }),
      });
      const after = await session.client.post<Experiment>(
        `/v1/experiments/${before.id}/${action}?${query}`,
        body,
      );
      for (const warning of after.warnings) if (!before.warnings.includes(warning)) remark(warning);
      if (options.wait) return follow(session, after, options.format);
      const { id, status, trials_done, trials_planned } = after;
      await print(
        `Experiment ${id} is ${status}, with ${count(trials_done)} of ${count(trials_planned)} trials stored.`,
      );
      if (!session.temporary && options.plugin && after.waiting_for) remark(after.waiting_for);
      if (session.temporary && status === 'running') {
        const onSlurm = await slurmCommand(session.client, id, settings);
        if (onSlurm)
          return remark(`Unless its Slurm jobs are still there, run it with: ${onSlurm}`);
        const flags = await pluginFlags(session.client, id, settings.plugins);
        remark(
          `No server is running. Run it with \`${PROGRAM} up${flags}\`, or \`${PROGRAM} resume ${id} --wait${flags}\`.`,
        );
      }
    },
  );
}

function extensionFrom(trials: string | undefined, params: string[] = []): string {
  const entries = params.map((text) => {
    const [, name, values] = /^([^=]+)=(.+)$/.exec(text) ?? [];
    if (!name) throw new UsageError(`Write --param ${text} as name=values, such as m=300,350.`);
    if (/\d,0\d/.test(values)) {
      throw new UsageError(
        `In --param ${text}, commas separate values. Write a decimal with a point.`,
      );
    }
    return [name, values.includes('(') ? values : values.split(',')];
  });
  return JSON.stringify({
    trials,
    params: entries.length > 0 ? Object.fromEntries(entries) : undefined,
  });
}

async function extend(
  idOrName: string,
  file: string | undefined,
  options: ControlOptions & { trials?: string; param?: string[] },
): Promise<void> {
  if (Boolean(file) === Boolean(options.trials ?? options.param)) {
    throw new UsageError('Give --trials or --param, or else a file with what to add.');
  }
  const body = file ? await readInput(file) : extensionFrom(options.trials, options.param);
  await control(idOrName, 'extend', options, body);
}

function remove(idOrName: string): Promise<void> {
  return withExperiment(idOrName, async ({ id, name }, { client }) => {
    await client.fetch(`/v1/experiments/${id}`, { method: 'DELETE' });
    await print(`Deleted experiment ${id}, ${name}.`);
  });
}

export function addControlCommands(program: Command): void {
  const command = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .addArgument(experimentArgument())
      .action((idOrName: string, options: ControlOptions) => control(idOrName, name, options));
  const waitable = (base: Command): Command =>
    base
      .option('--wait', 'follow it to the end, as run does')
      .addOption(formatOption())
      .addOption(pluginOption())
      .option(
        '--mix-code',
        'go on although the code of a plug-in has changed, and pool the trials',
      );

  command('pause', 'start no more of its trials');
  waitable(command('resume', 'go on after a pause'));
  command('cancel', 'stop it for good, and keep the finished trials');
  waitable(command('extend', 'add trials or values, and run only what is missing'))
    .argument('[file]', 'YAML or JSON with trials, params, cases or threshold')
    .option('--trials <n>', 'the new number of trials a point, or +N for N more')
    .option(
      '--param <name=values>',
      'values to add, such as m=300,350; may be repeated',
      (text, earlier: string[] = []) => [...earlier, text],
    )
    .action(extend);
  waitable(command('retry', 'run its errors and timeouts again, with their own seeds'))
    .option('--timeout <seconds>', 'a new timeout_s, for these trials and later ones')
    .action((idOrName: string, options: ControlOptions & { timeout?: string }) =>
      control(idOrName, 'retry', options, JSON.stringify({ timeout_s: options.timeout })),
    );
  command('delete', 'delete it and its trials').action(remove);
}
