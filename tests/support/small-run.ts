// A run that has every stage and several parts of each, and takes little time.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_SETTINGS, flagOf } from '../../src/contract/analysis/settings';
import { designStudy } from '../../src/services/inputs/study-source';
import { Installation } from '../../src/services/system/installation';
import { wholeMask } from './grids';
import { ROOT } from './outside';
import { writeStudy } from './study-files';

export const installation = new Installation(ROOT);

/** Blocks are atlas regions, since even ones are this many only in a large mask. */
const CHANGES = { chains: 1, iterations: 40, basisSize: 4, permutations: 200, blocks: 'atlas', space: 'mni' };
export const SMALL_FLAGS = Object.entries(CHANGES).flatMap(([name, value]) => [flagOf(name), String(value)]);

export async function smallRequest(folder) {
  const subjects = writeStudy(join(folder, 'data'), { mask: wholeMask([9, 9, 7], [-52, -19, 40], 3), subjects: 16 });
  const settings = { ...DEFAULT_SETTINGS, ...CHANGES };
  const study = await designStudy(installation, { subjects }, { covariates: ['age'] });
  return { ...study, settings, folder: join(folder, 'run'), threads: 1, overwrite: false };
}

export const namesIn = (folder) => (existsSync(folder) ? readdirSync(folder).sort() : []);
export const savedParts = (run) =>
  namesIn(join(run, 'checkpoints')).filter((name) => /^(block|permutations)-\d+\.json$/.test(name));
export const copiesIn = (folder) => namesIn(folder).filter((name) => name.startsWith('.tcgp-images-'));
export const FINISHED_NAMES = [
  'clusters.csv',
  'maps',
  'overall.csv',
  'parcels.csv',
  'peaks.csv',
  'regions.csv',
  'report.html',
  'resampling.json',
  'run.json',
  'sets.csv',
  'traces.json',
];
