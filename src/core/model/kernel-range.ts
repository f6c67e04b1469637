import type { Model, Settings } from '../../contract/analysis/settings';
import type { Space } from '../../contract/study/space';
import { lengthUnit } from '../space/lengths';
import { placeSize } from '../space/space';

type Ranges = Record<Model, { volume: number; plane: number }>;

/** One function per 15 voxels resolves finer detail in a volume than in a plane, and the joint model's prior must allow it. */
const IN_MM: Ranges = {
  joint: { volume: 16, plane: 24 },
  marginal: { volume: 10, plane: 10 },
  multiscale: { volume: 14, plane: 14 },
};
/** Version 1 of the method took every voxel to be 2 mm. */
const FIRST_VOXEL_SIZE = 2;

/** In voxels, or in edges of a mesh. */
export function automaticRange({ methodVersion }: Settings, model: Model, space: Space): number {
  const range = IN_MM[model][space.grid?.shape.every((side) => side > 1) ? 'volume' : 'plane'];
  if (methodVersion === 1) return range / FIRST_VOXEL_SIZE;
  return Number(((range * lengthUnit(space)) / placeSize(space)).toPrecision(3));
}

/** In voxels, or in edges of a mesh. */
export function kernelRangeOf(settings: Settings, model: Model, space: Space): number {
  const { kernelRange, kernelRangeMm } = settings;
  if (kernelRangeMm !== null) return Number((kernelRangeMm / placeSize(space)).toPrecision(6));
  return kernelRange ?? automaticRange(settings, model, space);
}
