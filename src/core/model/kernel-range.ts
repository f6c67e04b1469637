import type { Model, Settings } from '../../contract/settings';
import type { Grid } from '../../contract/space';
import { voxelSize } from '../space/grid';
import { lengthUnit } from '../space/lengths';

type Ranges = Record<Model, { volume: number; plane: number }>;

/** One function per 15 voxels resolves finer detail in a volume than in a plane, and the joint model's prior must allow it. */
const IN_MM: Ranges = {
  joint: { volume: 16, plane: 24 },
  marginal: { volume: 10, plane: 10 },
  multiscale: { volume: 14, plane: 14 },
};
/** Version 1 of the method took every voxel to be 2 mm. */
const FIRST_VOXEL_SIZE = 2;

/** In voxels. */
export function automaticRange({ methodVersion }: Settings, model: Model, grid: Grid): number {
  const range = IN_MM[model][grid.shape.every((side) => side > 1) ? 'volume' : 'plane'];
  if (methodVersion === 1) return range / FIRST_VOXEL_SIZE;
  return Number(((range * lengthUnit(grid)) / voxelSize(grid)).toPrecision(3));
}

/** In voxels. */
export function kernelRangeOf(settings: Settings, model: Model, grid: Grid): number {
  const { kernelRange, kernelRangeMm } = settings;
  if (kernelRangeMm !== null) return Number((kernelRangeMm / voxelSize(grid)).toPrecision(6));
  return kernelRange ?? automaticRange(settings, model, grid);
}
