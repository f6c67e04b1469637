import type { VolumeMask } from '../../contract/study/space';
import { cohortSizes, type Adjustment } from '../design/covariates';
import { sequence } from '../numeric/arrays';
import { spacingOf } from '../space/volume/grid';
import type { ImageStack } from './image-stack';
import { measureStudy } from './measure';
import { standardise } from './standardise';
import type { VolumeStudy } from './study';

/** Standardises and measures simulated images as a user's would be. They must vary at every voxel, and are overwritten. */
export function studyInMemory(mask: VolumeMask, stacks: [ImageStack, ImageStack], adjustment: Adjustment): VolumeStudy {
  const { residualiser, rowGroups, families, question, columnNames } = adjustment;
  const { images } = standardise(stacks, sequence(mask.voxels.length), residualiser);
  return {
    mask,
    images,
    projection: residualiser,
    rowGroups,
    families,
    question,
    summary: {
      subjectCount: stacks[0].rowCount,
      covariateColumns: columnNames,
      ...cohortSizes(adjustment),
      shape: mask.grid.shape,
      voxelSize: spacingOf(mask.grid),
      voxelCount: mask.voxels.length,
      dropped: { missing: 0, constant: 0 },
      ...measureStudy({ mask, images }, residualiser),
      outliers: [],
      problems: [],
    },
  };
}
