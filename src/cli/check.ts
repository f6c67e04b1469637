import { relative } from 'node:path';
import { Command, Option } from 'commander';
import { counted, listed } from '../contract/common/wording';
import { describeDuration } from '../contract/run/progress';
import type { Census } from '../contract/study/census';
import type { ImageRef } from '../contract/study/study';
import { requireSettings } from '../core/analysis/capabilities';
import { circumstancesOf } from '../core/analysis/resolve';
import { describeAbsence } from '../core/cohort/census';
import { sum } from '../core/numeric/arrays';
import { roleNames } from '../core/study/image-numbers';
import { checkStudy } from '../services/run/check-study';
import type { Installation } from '../services/system/installation';
import { withPool } from '../services/system/pool';
import { withStudy } from '../services/working-copy/with-study';
import { addSettingOptions, settingsFrom, threadsOption, type SettingOptions } from './setting-options';
import { addStudyOptions, designFrom, type StudyOptions } from './study-options';
import { alignedRows, problemLine } from './terminal';

function describePath({ path, volume }: ImageRef): string {
  const nearby = relative('', path);
  return (nearby.length < path.length ? nearby : path) + (volume === null ? '' : ` (volume ${volume + 1})`);
}

/** A kind's name stands for its images. */
function absenceLines(absence: Census['leftOut'][number]): string {
  const { kind, names } = absence;
  return `  ${describeAbsence(absence)}: ${listed(names, kind === undefined ? Infinity : 1)}`;
}

export function checkCommand(installation: Installation): Command {
  const command = addStudyOptions(
    new Command('check').description('Print the pairing and the data checks. Fits and writes nothing.'),
  )
    .addOption(threadsOption())
    // So that an analyze command can be checked by changing one word.
    .addOption(new Option('--out <folder>').hideHelp())
    .addOption(new Option('--overwrite').hideHelp());
  return addSettingOptions(command).action(async (options: StudyOptions & SettingOptions & { threads: number }) => {
    const settings = settingsFrom(options);
    const { design, problems, census } = await designFrom(installation, options);
    requireSettings(settings, circumstancesOf(design));
    const rows = design.subjects.map(({ id, images, covariateImage, values }) => [
      id,
      ...[...images, ...(covariateImage ? [covariateImage] : [])].map(describePath),
      ...design.covariates.map((name) => values[name]),
    ]);
    console.log(`${alignedRows([['Subject', ...roleNames(design), ...design.covariates], ...rows])}\n`);
    if (census?.leftOut.length) console.log(`Left out:\n${census.leftOut.map(absenceLines).join('\n')}\n`);
    for (const problem of problems) console.log(problemLine(problem));

    const { threads } = options;
    const { analysis, cost } = await withPool(installation, { threads }, (pool) =>
      withStudy(pool, design, (loaded) => checkStudy(installation, pool, loaded, { ...design, settings, threads })),
    );
    for (const problem of analysis.problems) console.log(problemLine(problem));
    console.log(
      `\nReady: ${counted(design.subjects.length, 'subject')}, ${analysis.model} model, ${counted(analysis.blocks.length, 'block')}.`,
    );
    console.log(
      `Expect roughly ${describeDuration(sum(Object.values(cost.seconds)))} and ${(cost.bytes / 1e9).toFixed(1)} GB.`,
    );
  });
}
