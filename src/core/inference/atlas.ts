import { voxelFinder, worldOf } from '../imaging/grid';
import type { Mask, Volume } from '../imaging/volume';

export interface Atlas {
  name: string;
  /** Canonical order. Label 0 is no region. */
  labels: Volume;
  regionNames: Map<number, string>;
}

/** An atlas brought to a mask: one label per mask voxel. */
export interface Labelling {
  atlas: string;
  labels: Int32Array;
  regionNames: Map<number, string>;
}

export const UNLABELLED = 'unlabelled';

/** Nearest neighbour in world coordinates, so neither grid's size or orientation matters. */
export function labelMask(mask: Mask, { name, labels, regionNames }: Atlas): Labelling {
  const find = voxelFinder(labels.grid);
  const labelOf = (voxel: number): number => {
    const place = find(worldOf(mask.grid, voxel));
    return place < 0 ? 0 : Math.round(labels.values[place]);
  };
  return { atlas: name, labels: mask.voxels.map(labelOf), regionNames };
}

export function regionName(regionNames: Map<number, string>, label: number): string {
  return label === 0 ? UNLABELLED : (regionNames.get(label) ?? `Region ${label}`);
}

/** Lines of a label and a name, as MRIcron, FreeSurfer and BIDS list them. Other lines are passed over. */
export function parseRegionNames(text: string): Map<number, string> {
  const names = new Map<number, string>();
  for (const line of text.split(/\r\n?|\n/)) {
    const match = /^\s*"?(\d+)"?\s*[\s,;]\s*(?:"([^"]+)"|([^\t,;]+))/.exec(line);
    const name = (match?.[2] ?? match?.[3])?.trim().replace(/(\s+\d+){4}$|(?<=^\S+)\s+\d{4}$/, '');
    if (match && name) names.set(Number(match[1]), name);
  }
  return names;
}
