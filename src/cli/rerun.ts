// The commands that repeat a finished run as a new one, with one fault mended.
import { Command } from 'commander';
import type { RerunName } from '../contract/analysis/analysis';
import { METHOD_VERSION } from '../contract/analysis/setting-definitions';
import { InputError } from '../contract/common/problem';
import type { RunRecord } from '../contract/run/run';
import { RERUNS } from '../core/analysis/reruns';
import { analysisOf } from '../core/analysis/resolve';
import { relocatePlan } from '../services/inputs/relocate';
import { RunFolder } from '../services/run/run-folder';
import type { Installation } from '../services/system/installation';
import { finishedRun } from './finished-run';
import { followRun } from './follow-run';
import { threadsOption } from './setting-options';

interface Repeat {
  name: RerunName;
  description: string;
  /** Added to the run's name for the new folder. */
  suffix: string;
  /** Why repeating this run would change nothing, if that is so. */
  needless: (record: RunRecord) => string | false;
}

function repeatCommand(installation: Installation, { name, description, suffix, needless }: Repeat): Command {
  return new Command(name)
    .description(`${description} The run itself is kept.`)
    .argument('<folder>', "The finished run's folder.")
    .option('--out <folder>', `Where to write the new run. (default: the same name with ${suffix})`)
    .option('--overwrite', 'Replace a run that is already there.', false)
    .addOption(threadsOption())
    .action(async (path: string, { out, ...options }: { out?: string; overwrite: boolean; threads: number }) => {
      const run = await finishedRun(path);
      const refusal = (cause: string, remedy: string): InputError => new InputError({ file: run.path, cause, remedy });
      const record = await relocatePlan(await run.readRecord(), run.path);
      const { source, design, settings, sourceChecks, census } = record;
      const reason = needless(record);
      if (reason) throw refusal(reason, 'There is nothing to do.');
      const folder = new RunFolder(out ?? run.path + suffix).path;
      if (folder === run.path)
        throw refusal('The new run would replace the one that it repeats.', 'Choose another --out.');
      await followRun(installation, {
        source,
        design,
        problems: sourceChecks,
        census,
        settings: RERUNS[name].settings(settings),
        folder,
        ...options,
      });
    });
}

export function confirmCommand(installation: Installation): Command {
  return repeatCommand(installation, {
    name: 'confirm',
    description: 'Repeat a run that was confirmed by permutation, with the sign-flip test.',
    suffix: '-sign-flip',
    needless(record) {
      const { test } = analysisOf(record);
      return test !== null && test.kind !== 'permutation' && `This run was already confirmed by ${test.draw}s.`;
    },
  });
}

export function rerunCommand(installation: Installation): Command {
  return repeatCommand(installation, {
    name: 'rerun',
    description: 'Repeat a run of an earlier method version with the current one.',
    suffix: `-method-${METHOD_VERSION}`,
    needless: ({ settings }) =>
      settings.methodVersion === METHOD_VERSION && 'This run already used the current version of the method.',
  });
}
