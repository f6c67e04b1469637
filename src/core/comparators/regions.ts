import type { Mask } from '../../contract/study/space';
import { regionName, type Labelling } from '../space/atlas/atlas';
import { boundsOf } from '../space/neighbours';
import { positionOf, triple } from '../space/volume/grid';

const TILES_A_SIDE = 4;

/** What the region-wise method averages over. */
export interface Regions {
  /** Null for tiles. */
  atlas: string | null;
  names: string[];
  /** Per mask voxel, its place among the names, or −1 if it is in no region. */
  places: Int32Array;
}

function numbered(atlas: string | null, labels: Int32Array, nameOf: (label: number) => string): Regions {
  const present = [...new Set(labels)].filter((label) => label !== 0).sort((one, other) => one - other);
  const places = new Map(present.map((label, place) => [label, place]));
  return { atlas, names: present.map(nameOf), places: labels.map((label) => places.get(label) ?? -1) };
}

/** The atlas's regions, or without any, even tiles of a volume's bounding box. A surface then has none. */
export function regionsOf(mask: Mask, labelling: Labelling | null): Regions {
  if (labelling?.labels.some(Boolean))
    return numbered(labelling.atlas, labelling.labels, (label) => regionName(labelling.regionNames, label));
  if (mask.surface) return numbered(null, new Int32Array(mask.voxels.length), String);
  const { lower, upper } = boundsOf(mask);
  const tiles = mask.voxels.map((voxel) => {
    const [i, j, k] = positionOf(mask.grid.shape, voxel).map((index, axis) =>
      Math.floor((TILES_A_SIDE * (index - lower[axis])) / (upper[axis] - lower[axis] + 1)),
    );
    return 1 + i + TILES_A_SIDE * (j + TILES_A_SIDE * k);
  });
  const layout = triple(() => TILES_A_SIDE);
  const nameOf = (tile: number): string =>
    `Tile ${positionOf(layout, tile - 1)
      .map((index) => index + 1)
      .join('-')}`;
  return numbered(null, tiles, nameOf);
}
