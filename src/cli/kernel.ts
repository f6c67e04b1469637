import { resolve } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { flagOf, SETTINGS } from '../contract/analysis/settings';
import { InputError } from '../contract/common/problem';
import { DEFAULT_KERNEL_GRID, describeBayesFactor, scoreRows } from '../contract/follow-ups/kernel-choice';
import { kernelCsv } from '../core/robustness/kernel-choice/verdict';
import { compareKernels } from '../services/follow-ups/kernel-choice';
import { designPaths } from '../services/inputs/relocate';
import { exists, saveFile } from '../services/system/files';
import type { Installation } from '../services/system/installation';
import { inputWithin } from '../services/system/same-place';
import { followJob } from './follow-job';
import { addSettingOptions, settingsFrom, threadsOption, type SettingOptions } from './setting-options';
import { addStudyOptions, designFrom, type StudyOptions } from './study-options';
import { alignedRows, problemLine } from './terminal';

type Options = StudyOptions &
  SettingOptions & { smoothnesses: number[]; ranges: number[]; csv?: string; overwrite: boolean };

function gridOption(flags: string, help: string, usual: number[], { min, max }: { min: number; max: number }): Option {
  return new Option(flags, help).default(usual, usual.join()).argParser((text) => {
    const values = text.split(',').map(Number);
    if (values.every((value) => value >= min && value <= max)) return values;
    throw new InvalidArgumentError(`Give numbers from ${min} to ${max}, with commas between them.`);
  });
}

async function requireFree(file: string, inputs: (string | null)[], overwrite: boolean): Promise<void> {
  if ((await inputWithin(inputs, [file])) !== undefined)
    throw new InputError({ file, cause: 'This is one of the inputs.', remedy: 'Choose another name for the table.' });
  if (!overwrite && (await exists(file)))
    throw new InputError({
      file,
      cause: 'The file already exists.',
      remedy: 'Choose another name, or add --overwrite.',
    });
}

export function kernelCommand(installation: Installation): Command {
  const { smoothnesses, ranges } = DEFAULT_KERNEL_GRID;
  const command = addStudyOptions(
    new Command('kernel').description("Choose the prior's smoothness and range by Bayes factor. Fits no maps."),
  )
    .addOption(gridOption('--smoothnesses <list>', 'Smoothnesses to try.', smoothnesses, SETTINGS.kernelSmoothness))
    .addOption(gridOption('--ranges <list>', 'Ranges to try, in voxels.', ranges, SETTINGS.kernelRange))
    .option('--csv <file>', 'Save the table here.')
    .option('--overwrite', 'Replace that file if it exists.', false)
    // So that an analyze command can be turned into this one by changing one word.
    .addOption(threadsOption().hideHelp())
    .addOption(new Option('--out <folder>').hideHelp());

  return addSettingOptions(command).action(async (options: Options) => {
    const settings = settingsFrom(options);
    const { design, problems } = await designFrom(installation, options);
    const csv = options.csv === undefined ? null : resolve(options.csv);
    if (csv !== null) await requireFree(csv, [...designPaths(design), design.table], options.overwrite);
    for (const problem of problems) console.error(problemLine(problem));
    const grid = { smoothnesses: options.smoothnesses, ranges: options.ranges };
    const choice = await followJob('Comparing kernels', (control) =>
      compareKernels(installation, { design, settings, grid }, control),
    );

    console.log(`Approximate Bayes factors against the best kernel, for the ${choice.model} model:\n`);
    const rows = scoreRows(choice).map((row) => [`Smoothness ${row[0].smoothness}`, ...row.map(describeBayesFactor)]);
    console.log(`${alignedRows([['Range in voxels', ...choice.ranges.map(String)], ...rows])}\n`);
    for (const finding of choice.findings) console.log(problemLine(finding));
    const [{ smoothness, range }] = choice.scores;
    if (choice.informative)
      console.log(`\nTo use the best: ${flagOf('kernelSmoothness')} ${smoothness} ${flagOf('kernelRange')} ${range}`);
    if (csv === null) return;
    await saveFile(csv, kernelCsv(choice));
    console.log(`Wrote ${csv}`);
  });
}
