import type { Coverage } from '../../../contract/study/atlas';
import type { Image, Mask, Volume, VolumeMask } from '../../../contract/study/space';
import { sum } from '../../numeric/arrays';
import { determinant, voxelFinder, worldOf } from '../volume/grid';

export interface Atlas<Labels extends Image = Volume> {
  name: string;
  /** Canonical order. Label 0 is no region. */
  labels: Labels;
  regionNames: Map<number, string>;
}

/** An atlas brought to a mask: one label per mask voxel. */
export interface Labelling {
  atlas: string;
  labels: Int32Array;
  regionNames: Map<number, string>;
}

export const UNLABELLED = 'unlabelled';
export const AAL_NAME = 'AAL (116 regions, 2 mm)';

export function isAal(atlas: string | null): boolean {
  return atlas === AAL_NAME;
}

/** Nearest neighbour in world coordinates, so neither grid's size or orientation matters. */
export function labelMask(mask: VolumeMask, { name, labels, regionNames }: Atlas): Labelling {
  const find = voxelFinder(labels.grid);
  const labelOf = (voxel: number): number => {
    const place = find(worldOf(mask.grid, voxel));
    return place < 0 ? 0 : Math.round(labels.values[place]);
  };
  return { atlas: name, labels: mask.voxels.map(labelOf), regionNames };
}

/** For an atlas that lies on the mask's own grid or surface. */
export function labelPlaces(mask: Mask, { name, labels, regionNames }: Atlas<Image>): Labelling {
  return { atlas: name, labels: mask.voxels.map((place) => Math.round(labels.values[place])), regionNames };
}

export function atlasCoverage(mask: VolumeMask, { labels }: Labelling, atlas: Atlas): Coverage {
  const scale = Math.abs(determinant(mask.grid.affine) / determinant(atlas.labels.grid.affine));
  const [covered, whole] = [labels, atlas.labels.values].map((values) => {
    const counts = new Map<number, number>();
    for (const label of values) if (label !== 0) counts.set(label, (counts.get(label) ?? 0) + 1);
    return counts;
  });
  const sparse = [...atlas.regionNames].filter(
    ([label]) => 2 * scale * (covered.get(label) ?? 0) < (whole.get(label) ?? 0),
  );
  return {
    share: Math.min(1, (scale * sum([...covered.values()])) / sum([...whole.values()])),
    sparseRegions: sparse.map(([, name]) => name),
  };
}

export function regionName(regionNames: Map<number, string>, label: number): string {
  return label === 0 ? UNLABELLED : (regionNames.get(label) ?? `Region ${label}`);
}
