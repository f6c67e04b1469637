// Reads each subject's two images side by side, for the table of their own values.
import type { Findings } from '../../core/findings/findings';
import { ownValues, subjectTable, valueSets } from '../../core/findings/subject-table';
import { inCanonicalOrder } from '../../core/space/values';
import { COVARIATE, ownerOf } from '../../core/study/image-numbers';
import type { Study } from '../../core/study/study';
import { imagesByFile, inspectImages, readStudyFile } from '../inputs/study-images';

/** One modality's images wait in memory for the other's, so a large 4D file is read for some subjects at a time. */
const MOST_WAITING_BYTES = 500e6;

export async function subjectValues({ findings, study }: { findings: Findings; study: Study }): Promise<string> {
  const { design } = findings.record;
  const [{ voxels }, count, sets] = [findings.mask, design.subjects.length, valueSets(findings)];
  const inspection = await inspectImages(design);
  const own: number[][][] = [];
  const waiting = new Map<number, Float32Array[]>();
  const step = Math.ceil(MOST_WAITING_BYTES / (4 * voxels.length));
  for (let first = 0; first < count; first += step)
    for (const [file, uses] of imagesByFile(design)) {
      const wanted = uses.filter(({ image }) => {
        const { subject, role } = ownerOf(image, count);
        return role !== COVARIATE && subject >= first && subject < first + step;
      });
      if (wanted.length === 0) continue;
      await readStudyFile(inspection, file, wanted, (image, volume) => {
        const [{ subject, role }, { values }] = [ownerOf(image, count), inCanonicalOrder(volume)];
        const pair = waiting.get(subject) ?? [];
        pair[role] = Float32Array.from(voxels, (voxel) => values[voxel]);
        if (waiting.delete(subject)) own[subject] = sets.map(({ members }) => ownValues(study, subject, pair, members));
        else waiting.set(subject, pair);
      });
    }
  return subjectTable(
    study,
    design.subjects.map(({ id }) => id),
    sets,
    own,
  );
}
