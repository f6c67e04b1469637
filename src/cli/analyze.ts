import { Command } from 'commander';
import type { Installation } from '../services/system/installation';
import { followRun } from './follow-run';
import { addSettingOptions, settingsFrom, threadsOption, type SettingOptions } from './setting-options';
import { addStudyOptions, designFrom, type StudyOptions } from './study-options';

type Options = StudyOptions & SettingOptions & { out: string; overwrite: boolean; threads: number };

export function analyzeCommand(installation: Installation): Command {
  const command = addStudyOptions(
    new Command('analyze').description('Fit the model, confirm clusters and write the results.'),
  )
    .requiredOption('--out <folder>', 'Where to write the results.')
    .option('--overwrite', 'Replace a run that is already there.', false)
    .addOption(threadsOption());
  return addSettingOptions(command).action(async (options: Options) => {
    const { out: folder, threads, overwrite } = options;
    const settings = settingsFrom(options);
    await followRun(installation, {
      ...(await designFrom(installation, options)),
      settings,
      folder,
      threads,
      overwrite,
    });
  });
}
