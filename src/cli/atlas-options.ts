import { resolve } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { InputError } from '../contract/common/problem';
import { atlasProbabilitySchema, DEFAULT_ATLAS_PROBABILITY, type OwnAtlas } from '../contract/study/atlas';
import type { Labelling } from '../core/space/atlas/atlas';
import type { StoredResults } from '../services/run/read-results';
import { runLabelling } from '../services/run/run-atlas';
import type { Installation } from '../services/system/installation';
import { problemLine } from './terminal';

export interface AtlasOptions {
  atlas?: string;
  atlasNames?: string;
  atlasProbability?: number;
}

function parseProbability(text: string): number {
  const parsed = atlasProbabilitySchema.safeParse(text.trim() === '' ? NaN : Number(text));
  if (parsed.success) return parsed.data;
  throw new InvalidArgumentError('Give a number from 0 to 1, such as 0.5.');
}

export function addAtlasOptions(command: Command, usual: string): Command {
  return command
    .option('--atlas <image>', `Name regions by this label image or 4D probabilistic atlas. (default: ${usual})`)
    .option('--atlas-names <file>', "The atlas's list of region names: text, TSV, CSV or XML. (default: numbers)")
    .option(
      '--atlas-probability <number>',
      `The least probability at which a probabilistic atlas labels a voxel. (default: ${DEFAULT_ATLAS_PROBABILITY})`,
      parseProbability,
    );
}

export function atlasFrom({ atlas, atlasNames, atlasProbability: probability }: AtlasOptions): OwnAtlas | undefined {
  if (atlas !== undefined)
    return { image: resolve(atlas), names: atlasNames === undefined ? null : resolve(atlasNames), probability };
  if ((atlasNames ?? probability) === undefined) return undefined;
  const cause = `${atlasNames === undefined ? '--atlas-probability' : '--atlas-names'} belongs to an atlas of your own.`;
  throw new InputError({ cause, remedy: 'Give its image with --atlas.' });
}

/** A finished run's labels under these options. Prints what there is to say of the atlas. */
export async function labellingFrom(
  installation: Installation,
  results: StoredResults,
  options: AtlasOptions,
): Promise<Labelling | null> {
  const { labelling, problems } = await runLabelling(installation, results, atlasFrom(options));
  for (const problem of problems) console.error(problemLine(problem));
  return labelling;
}
