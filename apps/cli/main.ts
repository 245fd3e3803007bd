#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { PluginError } from '#plugins/declaration';
import { SpecError } from '#engine/spec/spec-error';
import { withoutCredentials } from '#runtime/log';
import { addressSpaceAdvice } from '#runtime/machine-limits';
import { VERSION } from '#runtime/paths';
import { Failure, UsageError } from '#runtime/user-errors';
import { isOutage } from '#store/connection/errors';
import { addArchiveCommands } from './commands/archive.js';
import { addCheckPluginCommand } from './commands/check-plugin.js';
import { addControlCommands } from './commands/control.js';
import { addDataCommands } from './commands/data.js';
import { addInitCommand } from './commands/init.js';
import { addKindsCommand } from './commands/kinds.js';
import { addPaperCommands } from './commands/paper.js';
import { addReadingCommands } from './commands/reading.js';
import { addReplayCommand } from './commands/replay.js';
import { addRunCommand } from './commands/run.js';
import { addServiceCommands } from './commands/services.js';
import { addSlurmCommands } from './commands/slurm.js';
import { addSqlCommand } from './commands/sql.js';
import { remark } from './print/text.js';
import { relaunchIfLimited } from './relaunch.js';
import { exit, honourNohup } from './stop-signal.js';

const program = new Command('phasegrid')
  .description('Run seeded sparse-recovery experiments, and get success rates with error bars.')
  .version(VERSION)
  .showHelpAfterError('Add --help to see how it is used.')
  .exitOverride();

addRunCommand(program.commandsGroup('Experiments:'));
addSlurmCommands(program);
addReadingCommands(program);
addPaperCommands(program);
addSqlCommand(program);
addControlCommands(program);
addReplayCommand(program);
addArchiveCommands(program);
addKindsCommand(program);
addInitCommand(program.commandsGroup('Your own data and algorithms:'));
addDataCommands(program);
addCheckPluginCommand(program);
addServiceCommands(program.commandsGroup('Services:'));

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  // The reader closed the pipe, as `head` does.
  if ((error as NodeJS.ErrnoException).code === 'EPIPE') return 0;
  const isBadInput = [UsageError, SpecError, PluginError].some((type) => error instanceof type);
  const { message, stack = message } = error as Error;
  const text = isBadInput || error instanceof Failure || isOutage(error) ? message : stack;
  remark(withoutCredentials(addressSpaceAdvice(error) ?? text));
  return isBadInput ? 2 : 1;
}

// A closed pipe must not end the process before it has stopped what it started.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
honourNohup();
await relaunchIfLimited();
try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = exitCodeFor(error);
}
// A plug-in, or a connection that was given up on, could otherwise keep the process alive.
process.stdout.write('', () => void exit());
