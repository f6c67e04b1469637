import { resolve } from 'node:path';
import { Command } from 'commander';
import { capitalised } from '../contract/common/wording';
import type { ComparisonView } from '../contract/follow-ups/comparison';
import { compareRun, comparisonFolder } from '../services/follow-ups/compare';
import { readResults } from '../services/run/read-results';
import type { Installation } from '../services/system/installation';
import { requireEmpty } from '../services/system/new-folder';
import { addAtlasOptions, labellingFrom, type AtlasOptions } from './atlas-options';
import { finishedRun } from './finished-run';
import { followJob } from './follow-job';
import { threadsOption } from './setting-options';
import { alignedRows } from './terminal';

function describe({ comparison: { methods }, words }: ComparisonView): string {
  const { methods: texts, signs, places } = words;
  const counts = [signs.positive, signs.negative].map((sign) =>
    sign.includes(' ') ? `${capitalised(places)} ${sign}` : capitalised(`${sign} ${places}`),
  );
  const table = alignedRows([
    ['Method', ...counts, `Also in ${texts[methods[0].method].label}`, 'Dice'],
    ...methods.map(({ method, positive, negative, shared, dice }) => [
      texts[method].label,
      ...[positive, negative, shared].map((count) => count.toLocaleString('en-US')),
      dice?.toFixed(2) ?? '–',
    ]),
  ]);
  const controls = methods.map(({ method }) => `  ${texts[method].label}: ${texts[method].control}`);
  return [`The usual method is ${words.usualMethod}.`, '', table, '', 'Error control', ...controls, ''].join('\n');
}

export function compareCommand(installation: Installation): Command {
  return addAtlasOptions(new Command('compare'), "the run's own")
    .description('Set a finished run beside the usual methods for its question.')
    .argument('<folder>', "The run's folder.")
    .option('--out <folder>', 'A new folder to write. (default: compare in the run, which is replaced)')
    .addOption(threadsOption())
    .action(async (path: string, { out, threads, ...options }: AtlasOptions & { out?: string; threads: number }) => {
      const run = await finishedRun(path);
      const folder = out === undefined ? comparisonFolder(run) : resolve(out);
      if (out !== undefined) await requireEmpty(folder);
      const results = await readResults(run);
      const { design } = results.record;
      const labelling = await labellingFrom(installation, results, options);
      const view = await followJob('Comparing', (control) =>
        compareRun(installation, { results, design, labelling, folder, threads }, control),
      );
      console.log(`${describe(view)}\nMaps, tables and a figure are in ${folder}`);
    });
}
