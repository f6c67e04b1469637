import type { VolumeMask } from '../../contract/study/space';
import { cohortSizes, type Adjustment } from '../design/covariates';
import type { Projection } from '../design/residualiser';
import { sequence } from '../numeric/arrays';
import { matrix, rowsOf, withHeap } from '../numeric/heap';
import { spacingOf } from '../space/volume/grid';
import { stackRows, type ImageStack } from './image-stack';
import { measureStudy } from './measure';
import { standardise } from './standardise';
import type { VolumeStudy } from './study';
import { CHUNK_SLOTS } from './working-copy/layout';

/** As `standardise`, for stacks in memory that vary in every column. Gives them with the projection's rows. */
export function standardiseStacks(stacks: ImageStack[], projection: Projection): ImageStack[] {
  const [all, { stride }] = [stacks.map(stackRows), stacks[0]];
  withHeap(() => {
    const chunks = stacks.map(({ rowCount }) => matrix(rowCount, CHUNK_SLOTS));
    const pages = chunks.map(rowsOf);
    for (let start = 0; start < stride; start += CHUNK_SLOTS) {
      const width = Math.min(CHUNK_SLOTS, stride - start);
      all.forEach((rows, role) => rows.forEach((row, at) => pages[role][at].set(row.subarray(start, start + width))));
      standardise(chunks, sequence(width), projection);
      all.forEach((rows, role) => rows.forEach((row, at) => row.set(pages[role][at].subarray(0, width), start)));
    }
  });
  return stacks.map((stack) => ({ ...stack, rowCount: projection.rowSubjects.length }));
}

/** Standardises and measures simulated images as a user's would be. They must vary at every voxel, and are overwritten. */
export function studyInMemory(mask: VolumeMask, stacks: [ImageStack, ImageStack], adjustment: Adjustment): VolumeStudy {
  const { residualiser, rowGroups, families, question, columnNames } = adjustment;
  const [first, second] = standardiseStacks(stacks, residualiser);
  const images: VolumeStudy['images'] = [first, second];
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
