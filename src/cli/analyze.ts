import { join } from 'node:path';
import { Command, Option } from 'commander';
import { InputError } from '../contract/common/problem';
import { questionOf } from '../core/analysis/resolve';
import type { DesignedStudy } from '../services/inputs/study-source';
import { planOf } from '../services/run/claim';
import { RunFolder } from '../services/run/run-folder';
import type { Installation } from '../services/system/installation';
import { followRun } from './follow-run';
import { addSettingOptions, settingsFrom, threadsOption, type SettingOptions } from './setting-options';
import { RARE } from './short-help';
import { addStudyOptions, designFrom, type StudyOptions } from './study-options';

type Options = StudyOptions &
  SettingOptions & { out: string; overwrite: boolean; threads: number; comparePairs?: string };

function pairsIn(text: string, { compareLevels, comparisons }: StudyOptions): string[][] {
  const pairs = text.split(',').map((pair) => pair.split(':').map((level) => level.trim()));
  const isRepeated = new Set(pairs.map((pair) => [...pair].sort().join().toLowerCase())).size < pairs.length;
  if (pairs.every(({ length }) => length === 2) && !isRepeated && (compareLevels ?? comparisons) === undefined)
    return pairs;
  throw new InputError({
    cause: '--compare-pairs takes different pairs of levels, and stands in for --compare-levels and --comparisons.',
    remedy: 'Write them as controls:mild,controls:severe. Each difference is the second minus the first.',
  });
}

/** Each pair is a run in a folder of its own. All are designed first, so that a mistyped level stops the command at once. */
async function runsOf(installation: Installation, options: Options): Promise<(DesignedStudy & { folder: string })[]> {
  if (options.comparePairs === undefined)
    return [{ ...(await designFrom(installation, options)), folder: options.out }];
  const pairs = pairsIn(options.comparePairs, options);
  const runs = [];
  for (const [at, compareLevels] of pairs.entries()) {
    const designed = await designFrom(installation, { ...options, compareLevels, comparisons: pairs.length });
    const name = questionOf(designed.design).words.contrast.replace(/[^\p{L}\p{N}]+/gu, '-');
    runs.push({ ...designed, folder: join(options.out, `${at + 1}-${name}`) });
  }
  return runs;
}

export function analyzeCommand(installation: Installation): Command {
  const command = addStudyOptions(
    new Command('analyze').description('Fit the model, confirm clusters and write the results.'),
  )
    .addOption(
      new Option(
        '--compare-pairs <a:b,a:c>',
        'Compare several pairs of groups, each in a folder of its own, with one correction over all.',
      ).helpGroup(RARE.comparisons),
    )
    .requiredOption('--out <folder>', 'Where to write the results.')
    .option('--overwrite', 'Replace a run that is already there.', false)
    .addOption(threadsOption())
    .addHelpText('after', '\nExample:\n  tcgp analyze --subjects subjects.csv --covariates age,sex --out results');
  return addSettingOptions(command).action(async (options: Options) => {
    const { threads, overwrite } = options;
    const settings = settingsFrom(options);
    const runs = await runsOf(installation, options);
    for (const run of runs) {
      // So that the same command takes up a series of pairs where it stopped.
      if (
        runs.length > 1 &&
        !overwrite &&
        (await new RunFolder(run.folder).holdsFinished(planOf({ ...run, settings, overwrite })))
      )
        continue;
      await followRun(installation, { ...run, settings, threads, overwrite });
    }
  });
}
