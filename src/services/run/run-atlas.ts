// A run keeps the labels of its own atlas, so that it is labelled alike wherever the atlas's files go.
import { join } from 'node:path';
import { z } from 'zod';
import type { RunRecord } from '../../contract/run/run';
import type { OwnAtlas } from '../../contract/study/atlas';
import type { Grid, Mask } from '../../contract/study/space';
import { mapWriter } from '../../core/publish/files/map-files';
import type { Files } from '../../core/publish/files/run-files';
import { labelMask, labelPlaces, type Labelling } from '../../core/space/atlas/atlas';
import { structureLabelling } from '../../core/space/atlas/structures';
import { inCanonicalOrder } from '../../core/space/values';
import { ownLabelling, type AtlasReading } from '../inputs/own-atlas';
import { readStored } from '../system/files';
import type { Installation } from '../system/installation';
import { withPool } from '../system/pool';
import type { ReadMap } from './stored-maps';

const LABELS = 'atlas';
const NAMES = 'maps/atlas.json';

export function atlasFiles({ labels, regionNames }: Labelling, mask: Mask, grid: Grid | undefined): Files {
  return new Map<string, Uint8Array | string>([
    ...mapWriter(mask, grid)(LABELS, labels),
    [NAMES, `${JSON.stringify(Object.fromEntries(regionNames), null, 2)}\n`],
  ]);
}

export async function readKeptAtlas(folder: string, name: string, mask: Mask, read: ReadMap): Promise<Labelling> {
  const names = await readStored(join(folder, NAMES), z.record(z.string(), z.string()));
  return labelPlaces(mask, {
    name,
    labels: inCanonicalOrder(await read(LABELS)),
    regionNames: new Map(Object.entries(names).map(([label, region]) => [Number(label), region])),
  });
}

/** By `chosen` if it is given, else as the run was labelled: by its own atlas, by AAL, or not at all. */
export async function runLabelling(
  installation: Installation,
  { record, mask, ownLabels }: { record: RunRecord; mask: Mask; ownLabels?: Labelling },
  chosen?: OwnAtlas | null,
): Promise<AtlasReading & { labelling: Labelling | null }> {
  if (chosen) return withPool(installation, { threads: 1 }, (pool) => ownLabelling(pool, chosen, mask));
  const labelling =
    ownLabels ??
    structureLabelling(mask) ??
    (record.atlas === null || mask.surface ? null : labelMask(mask, await installation.atlas()));
  return { labelling, probability: null, problems: [] };
}
