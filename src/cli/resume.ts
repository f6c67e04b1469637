import { Command } from 'commander';
import { InputError } from '../contract/problem';
import type { Installation } from '../main/services/installation';
import { relocatePlan } from '../main/services/relocate';
import { RunFolder } from '../main/services/run/run-folder';
import { followRun } from './follow-run';
import { threadsOption } from './setting-options';

export function resumeCommand(installation: Installation): Command {
  return new Command('resume')
    .description('Finish a run that was interrupted.')
    .argument('<folder>', "The run's folder.")
    .addOption(threadsOption())
    .action(async (path: string, { threads }: { threads: number }) => {
      const folder = new RunFolder(path);
      const state = await folder.state();
      if (state === 'absent') {
        throw new InputError({
          file: folder.path,
          cause: 'There is no run to resume here.',
          remedy: 'Start one with "tcgp analyze".',
        });
      }
      if (state === 'finished') {
        console.log(`The run in ${folder.path} is already finished.`);
        return;
      }
      const {
        source,
        design,
        settings,
        sourceChecks: problems,
      } = await relocatePlan(await folder.readPlan(), folder.path);
      await followRun(installation, {
        source,
        design,
        settings,
        problems,
        folder: folder.path,
        threads,
        overwrite: false,
      });
    });
}
