import type { StudyDesign } from '../../contract/study';
import type { SubjectPoint } from '../../contract/views';
import { prepareAdjustment } from './covariates';
import { stackRows } from './image-stack';
import type { Study } from './study';

/** Each subject's mean, over some mask voxels, of the adjusted and standardised images. */
export function subjectMeans(study: Study, design: StudyDesign, members: Int32Array): SubjectPoint[] {
  const { residualiser } = prepareAdjustment(design);
  const [first, second] = study.images.map((stack) =>
    residualiser.toSubjects(
      Float64Array.from(
        stackRows(stack),
        (row) => members.reduce((total, voxel) => total + row[voxel], 0) / members.length,
      ),
    ),
  );
  return design.subjects.map(({ id }, subject) => ({ id, values: [first[subject], second[subject]] }));
}
