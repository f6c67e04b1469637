import { resolve } from 'node:path';
import { Command } from 'commander';
import { COMPARED, type Comparison } from '../contract/follow-ups/comparison';
import { compareRun, comparisonFolder } from '../services/follow-ups/compare';
import { readResults } from '../services/run/read-results';
import type { Installation } from '../services/system/installation';
import { requireEmpty } from '../services/system/new-folder';
import { addAtlasOptions, labellingFrom, type AtlasOptions } from './atlas-options';
import { finishedRun } from './finished-run';
import { followJob } from './follow-job';
import { threadsOption } from './setting-options';
import { alignedRows } from './terminal';

function describe({ methods }: Comparison): string {
  const table = alignedRows([
    ['Method', 'Positive voxels', 'Negative voxels', `Also in ${COMPARED[methods[0].method].label}`, 'Dice'],
    ...methods.map(({ method, positive, negative, shared, dice }) => [
      COMPARED[method].label,
      ...[positive, negative, shared].map((count) => count.toLocaleString('en-US')),
      dice?.toFixed(2) ?? '–',
    ]),
  ]);
  const controls = methods.map(({ method }) => `  ${COMPARED[method].label}: ${COMPARED[method].control}`);
  return [table, '', 'Error control', ...controls, ''].join('\n');
}

export function compareCommand(installation: Installation): Command {
  return addAtlasOptions(new Command('compare'), "the run's own")
    .description('Set a finished run beside the voxel-wise, region-wise, integrated and cluster-mass methods.')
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
      const { comparison } = await followJob('Comparing', (control) =>
        compareRun(installation, { results, design, labelling, folder, threads }, control),
      );
      console.log(`${describe(comparison)}\nMaps, tables and a figure are in ${folder}`);
    });
}
