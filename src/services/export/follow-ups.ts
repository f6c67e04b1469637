// What has been made of a run since it finished, for its export: the comparison with other methods, and other priors.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { withFile } from '../../contract/common/file-error';
import { describeProblem, toOutcome } from '../../contract/common/problem';
import type { Files } from '../../core/publish/files/run-files';
import type { Publication } from '../../core/publish/publication';
import { robustnessCsv } from '../../core/robustness/follow-clusters';
import { comparisonFolder, readComparison } from '../follow-ups/compare';
import { readRobustness } from '../follow-ups/robustness';
import type { StoredResults } from '../run/read-results';
import type { RunFolder } from '../run/run-folder';
import { exists } from '../system/files';

type FollowUps = Pick<Publication, 'comparison' | 'robustness'>;

/** By name, since the user may have put files of their own beside them. */
const COMPARISON_FILES = [
  ...['methods.csv', 'cluster-shares.csv', 'regionwise.csv', 'integrated.csv'],
  ...['methods.svg', 'methods.pdf', 'methods.png'],
];

/** One that cannot be read is left out, with a note. */
export async function readFollowUps(
  folder: RunFolder,
  results: StoredResults,
): Promise<FollowUps & { notes: string[] }> {
  const compared = await toOutcome(() => readComparison(comparisonFolder(folder), results));
  const refitted = await toOutcome(() => readRobustness(folder));
  return {
    comparison: (compared.ok && compared.value) || undefined,
    robustness: (refitted.ok && refitted.value) || undefined,
    notes: [
      ...(compared.ok ? [] : [`The comparison with other methods is left out. ${describeProblem(compared.problem)}`]),
      ...(refitted.ok ? [] : [`The refits under other priors are left out. ${describeProblem(refitted.problem)}`]),
    ],
  };
}

export async function followUpFiles(folder: RunFolder, { comparison, robustness }: FollowUps): Promise<Files> {
  const files: Files = new Map();
  for (const name of comparison ? COMPARISON_FILES : []) {
    const file = join(comparisonFolder(folder), name);
    if (await exists(file)) files.set(`compare/${name}`, await withFile(file, () => readFile(file)));
  }
  return robustness ? files.set('sensitivity/sensitivity.csv', robustnessCsv(robustness)) : files;
}
