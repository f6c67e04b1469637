import { join } from 'node:path';
import { z } from 'zod';
import { traceSchema, type RunRecord, type Trace } from '../../../contract/run';
import { gather, toCanonical, type Mask, type Volume } from '../../../core/imaging/volume';
import { emptyMaps, RESULT_MAPS, type ResultMaps } from '../../../core/inference/result-maps';
import { indicesWhere } from '../../../core/numeric/arrays';
import { readOwnVolume, readStored } from '../files';
import { relocatePlan } from '../relocate';
import type { RunFolder } from './run-folder';

export interface StoredResults {
  record: RunRecord;
  mask: Mask;
  maps: ResultMaps;
  traces: Trace[];
}

/** A finished run, from its own files alone. */
export async function readResults(folder: RunFolder): Promise<StoredResults> {
  const record = await relocatePlan(await folder.readRecord(), folder.path);
  const read = async (name: string): Promise<Volume> =>
    toCanonical(await readOwnVolume(join(folder.path, `maps/${name}.nii.gz`)));
  const { grid, values } = await read('mask');
  const voxels = indicesWhere(values.length, (voxel) => values[voxel] !== 0);
  const maps = emptyMaps(RESULT_MAPS, voxels.length);
  for (const name of RESULT_MAPS) maps[name].set(gather((await read(name)).values, voxels));
  return {
    record,
    mask: { grid, voxels },
    maps,
    traces: await readStored(join(folder.path, 'traces.json'), z.array(traceSchema)),
  };
}
