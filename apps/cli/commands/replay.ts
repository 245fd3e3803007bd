import type { Command } from 'commander';
import { MAX_ID } from '#api/common';
import { integerFrom, pluginOption, type SettingOptions, settingsWith } from '../arguments.js';

export function addReplayCommand(program: Command): void {
  program
    .command('replay')
    .description('run one stored trial again, and say whether it matches')
    .argument('<point_id>', 'as in the results', integerFrom(1, MAX_ID))
    .argument('<trial>', 'counted from 0', integerFrom(0, MAX_ID))
    .option('--dump <folder>', 'write its matrix and vectors as Matrix Market files')
    .addOption(pluginOption())
    .action(async (pointId: number, trial: number, options: SettingOptions & { dump?: string }) => {
      const { replayTrial } = await import('../replay/replay-trial.js');
      await replayTrial(settingsWith(options), pointId, trial, options.dump);
    });
}
