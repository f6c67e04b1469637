import { basename } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { describeProblem, InputError } from '../contract/common/problem';
import { counted } from '../contract/common/wording';
import { DEFAULT_BAND } from '../contract/tools/falff';
import { makeFalffMaps } from '../services/falff/falff';
import type { Installation } from '../services/system/installation';
import { followJob } from './follow-job';
import { threadsOption } from './setting-options';
import { alignedRows, problemLine } from './terminal';

interface Options {
  out: string;
  tr?: number;
  low: number;
  high: number;
  overwrite: boolean;
  threads: number;
}

function parseNumber(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a number, with a point for decimals.');
}

export function falffCommand(installation: Installation): Command {
  return new Command('falff')
    .description("Make a map of fALFF from each subject's preprocessed, unfiltered resting-state series.")
    .argument('<series...>', 'A 4D image for each subject.')
    .requiredOption('--out <folder>', 'Where to write the maps.')
    .option(
      '--tr <seconds>',
      "The repetition time of every series. (default: each sidecar's, else each header's)",
      parseNumber,
    )
    .option('--low <Hz>', 'The bottom of the band.', parseNumber, DEFAULT_BAND.low)
    .option('--high <Hz>', 'The top of the band.', parseNumber, DEFAULT_BAND.high)
    .option('--overwrite', 'Replace maps that were made from other files or with other values.', false)
    .addOption(threadsOption())
    .action(async (files: string[], { out: folder, tr, low, high, overwrite, threads }: Options) => {
      const mayReplace = ([file]: string[]): true => {
        if (overwrite) return true;
        const cause = 'This is in the way, and was not made from the same file with the same values.';
        throw new InputError({ file, cause, remedy: 'Choose another folder, or add --overwrite to replace it.' });
      };
      const request = { files, folder, threads, mayReplace, band: { low, high }, repetitionTime: tr ?? null };
      const outcome = await followJob('Making fALFF maps', (control) => makeFalffMaps(installation, request, control));
      if (outcome === null) return;

      const rows = outcome.maps.map(({ map, meanFalff, kept }) => [
        basename(map),
        meanFalff.toFixed(3),
        kept ? 'already there' : '',
      ]);
      if (rows.length > 0) {
        console.log(alignedRows([['Map', 'Mean fALFF', ''], ...rows]));
        console.log(`\n${counted(rows.length, 'map')} in ${outcome.folder}`);
      }
      for (const problem of outcome.problems)
        console.error(problem.severity === 'error' ? `Error: ${describeProblem(problem)}` : problemLine(problem));
      const failed = outcome.problems.filter(({ severity }) => severity === 'error').length;
      if (failed === 0) return;
      throw new InputError({
        cause: `${counted(failed, 'file')} gave no map.`,
        remedy: 'Mend what is named above and repeat the command: finished maps are kept.',
      });
    });
}
