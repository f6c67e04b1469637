import { Command } from 'commander';
import { signFlipSettings } from '../contract/migrations';
import { InputError } from '../contract/problem';
import { relocatePlan } from '../main/services/inputs/relocate';
import { RunFolder } from '../main/services/run/run-folder';
import type { Installation } from '../main/services/system/installation';
import { finishedRun } from './finished-run';
import { followRun } from './follow-run';
import { threadsOption } from './setting-options';

export function confirmCommand(installation: Installation): Command {
  return new Command('confirm')
    .description('Repeat a run that was confirmed by permutation, with the sign-flip test. The run itself is kept.')
    .argument('<folder>', "The finished run's folder.")
    .option('--out <folder>', 'Where to write the new run. (default: the same name with -sign-flip)')
    .option('--overwrite', 'Replace a run that is already there.', false)
    .addOption(threadsOption())
    .action(async (path: string, { out, ...options }: { out?: string; overwrite: boolean; threads: number }) => {
      const run = await finishedRun(path);
      const refusal = (cause: string, remedy: string): InputError => new InputError({ file: run.path, cause, remedy });
      const { source, design, settings, sourceChecks, census } = await relocatePlan(await run.readRecord(), run.path);
      if (settings.test === 'sign-flip' && settings.permutations > 0)
        throw refusal(
          `This run was already confirmed by ${design.compareGroups ? "permuting the groups' labels" : 'sign flips'}.`,
          'There is nothing to do.',
        );
      const folder = new RunFolder(out ?? `${run.path}-sign-flip`).path;
      if (folder === run.path)
        throw refusal('The new run would replace the one that it repeats.', 'Choose another --out.');
      await followRun(installation, {
        source,
        design,
        problems: sourceChecks,
        census,
        settings: signFlipSettings(settings),
        folder,
        ...options,
      });
    });
}
