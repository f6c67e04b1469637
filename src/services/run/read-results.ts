import { join } from 'node:path';
import { z } from 'zod';
import { EVIDENCE_FILE, evidenceSchema, type Evidence } from '../../contract/run/findings';
import {
  emptyMaps,
  GROUP_MAPS,
  MEAN_IMAGE,
  RESULT_MAPS,
  SUBJECT_COUNT_MAP,
  WHOLE_SCALE_MAP,
  type ResultMaps,
} from '../../contract/run/maps';
import { traceSchema, type RunRecord, type Trace } from '../../contract/run/run';
import type { Grid, Mask } from '../../contract/study/space';
import { analysisOf } from '../../core/analysis/resolve';
import { indicesWhere } from '../../core/numeric/arrays';
import type { Labelling } from '../../core/space/atlas/atlas';
import { gather, inCanonicalOrder } from '../../core/space/values';
import { canonical, storedIndices } from '../../core/space/volume/orientation';
import { relocatePlan } from '../inputs/relocate';
import { readStored } from '../system/files';
import { readKeptAtlas } from './run-atlas';
import type { RunFolder } from './run-folder';
import { mapReader } from './stored-maps';

export interface StoredResults {
  record: RunRecord;
  mask: Mask;
  /** The first image's own grid, on which maps are written. A surface has none. */
  storedGrid?: Grid;
  maps: ResultMaps;
  traces: Trace[];
  /** By the user's own atlas, if the run had one. */
  ownLabels?: Labelling;
  evidence: Evidence;
}

/** A finished run, from its own files alone. */
export async function readResults(folder: RunFolder): Promise<StoredResults> {
  const record = await relocatePlan(await folder.readRecord(), folder.path, folder.located);
  const read = await mapReader(folder.path, record.design);
  const stored = await read('mask');
  const { values, ...space } = inCanonicalOrder(stored);
  const voxels = indicesWhere(values.length, (voxel) => values[voxel] !== 0);
  const mask = { ...space, voxels };
  const storedPlaces = stored.grid ? gather(storedIndices(canonical(stored.grid)), voxels) : voxels;
  const { question, test } = analysisOf(record);
  const names = [
    ...RESULT_MAPS,
    ...GROUP_MAPS.slice(0, question.compared.length),
    ...(test?.wholeScaleApart ? ([WHOLE_SCALE_MAP] as const) : []),
    ...(record.resolved.meanImageOf === undefined ? [] : ([MEAN_IMAGE] as const)),
    ...(record.study.partialCoverage ? ([SUBJECT_COUNT_MAP] as const) : []),
  ];
  const maps = emptyMaps(names, voxels.length);
  for (const name of names) {
    // Without a test at the scales this map is empty, and the first release did not write it.
    if (name === 'scale' && !test?.usesScales) continue;
    maps[name].set(gather((await read(name)).values, storedPlaces));
  }
  return {
    record,
    mask,
    storedGrid: stored.grid,
    maps,
    traces: await readStored(join(folder.path, 'traces.json'), z.array(traceSchema)),
    ownLabels: record.design.atlas && (await readKeptAtlas(folder.path, record.atlas ?? '', mask, read)),
    // The first release stored none, and the images can give it again.
    evidence: await readStored(join(folder.path, EVIDENCE_FILE), evidenceSchema).catch(() => ({})),
  };
}
