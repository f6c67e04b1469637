// Patients and controls who differ in two blobs, and a few relatives of a third group.
import { join } from 'node:path';
import { unmask } from '../../src/core/space/values';
import { put } from './small-study';
import { simulatePairs } from './studies';
import { blobCorrelation } from './study-files';

/** Writes rest/, task/ and people.csv. Everyone correlates at 0.2, but for patients in the blobs. */
export function writeGroups(folder, mask, size) {
  const groups = [
    ['patients', size, (voxel) => blobCorrelation(mask, voxel) || 0.2],
    ['controls', size + 4, () => 0.2],
    ['siblings', 2, () => 0.2],
  ];
  const people = groups.flatMap(([name, subjects, correlation], at) =>
    simulatePairs(mask, { subjects, seed: at + 1, fwhm: 2, correlation }).map((pair) => ({ name, pair })),
  );
  const rows = people.map(({ name, pair }, subject) => {
    const id = `sub-${subject + 101}`;
    ['rest', 'task'].forEach((kind, at) => put(folder, `${kind}/${id}_${kind}.nii`, unmask(mask, pair[at])));
    return [id, name, 20 + ((subject * 7) % 31)].join();
  });
  const table = put(folder, 'people.csv', `id,diagnosis,age\n${rows.join('\n')}\n`);
  return { stacks: ['rest', 'task'].map((kind) => join(folder, kind)), table };
}
