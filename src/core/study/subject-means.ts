import type { StudyDesign } from '../../contract/study';
import type { SubjectPoint } from '../../contract/views';
import { withHeap } from '../numeric/heap';
import { CHUNK_SLOTS } from './cache-layout';
import { prepareAdjustment } from './covariates';
import { gatherVoxels, type ImageStack } from './image-stack';
import type { Study } from './study';

function rowMeans(stack: ImageStack, members: Int32Array): Float64Array {
  const totals = new Float64Array(stack.rowCount);
  for (let start = 0; start < members.length; start += CHUNK_SLOTS) {
    withHeap(() => {
      const { values, rows, columns, stride } = gatherVoxels(stack, members.subarray(start, start + CHUNK_SLOTS));
      for (let row = 0; row < rows; row++) {
        let total = totals[row];
        for (let column = 0; column < columns; column++) total += values[row * stride + column];
        totals[row] = total;
      }
    });
  }
  return totals.map((total) => total / members.length);
}

/** Each subject's mean, over some mask voxels, of the adjusted and standardised images. */
export function subjectMeans(study: Study, design: StudyDesign, members: Int32Array): SubjectPoint[] {
  const { residualiser } = prepareAdjustment(design);
  const [first, second] = study.images.map((stack) => residualiser.toSubjects(rowMeans(stack, members)));
  return design.subjects.map(({ id }, subject) => ({ id, values: [first[subject], second[subject]] }));
}
