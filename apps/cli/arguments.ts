/** The arguments and options that several commands share. */
import { Argument, InvalidArgumentError, Option } from 'commander';
import type { Experiment, ExperimentSummary } from '#api/experiments';
import { didYouMean, quote } from '#engine/spec/spec-error';
import { readSettings, type Settings } from '#runtime/settings';
import { UsageError } from '#runtime/user-errors';
import type { Client } from './client.js';
import { type Session, withSession } from './session.js';

export type Format = 'table' | 'csv' | 'json';

export interface SettingOptions {
  readonly port?: number;
  readonly plugin?: string[];
}

export function integerFrom(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be an integer from ${min} to ${max}.`);
  };
}

export const experimentArgument = (): Argument =>
  new Argument('<experiment>', 'its id, or a name for the newest run with that name');

export const formatOption = (formats: Format[] = ['table', 'csv', 'json']): Option =>
  new Option('--format <format>', 'how to print').choices(formats).default('table');

export const pluginOption = (): Option =>
  new Option(
    '--plugin <file>',
    'a plug-in to load; may be repeated (also PHASEGRID_PLUGINS)',
  ).argParser((file, earlier: string[] = []) => [...earlier, ...file.split(',')]);

export const threadsOption = (flag: string, least: number): Option =>
  new Option(`--${flag} <n>`, 'trials to run at once (default: the cores)').argParser(
    integerFrom(least, 1024),
  );

export function settingsWith({ port, plugin = [] }: SettingOptions = {}): Settings {
  const settings = readSettings();
  return { ...settings, port: port ?? settings.port, plugins: [...settings.plugins, ...plugin] };
}

export async function findExperiment(client: Client, idOrName: string): Promise<Experiment> {
  if (/^\d+$/.test(idOrName)) return client.get(`/v1/experiments/${idOrName}`);
  const all = await client.all<ExperimentSummary>('/v1/experiments');
  const newest = all.find(({ name }) => name === idOrName);
  if (newest) return client.get(`/v1/experiments/${newest.id}`);
  const hint = didYouMean(
    idOrName,
    all.map(({ name }) => name),
  );
  throw new UsageError(`There is no experiment named ${quote(idOrName)}.${hint}`);
}

export function withExperiment(
  idOrName: string,
  work: (experiment: Experiment, session: Session) => Promise<void>,
): Promise<void> {
  return withSession(settingsWith(), 0, async (session) =>
    work(await findExperiment(session.client, idOrName), session),
  );
}
