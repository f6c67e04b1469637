import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Volume, VoxelArray } from '../../contract/space';
import { encodeNifti } from '../../core/formats/nifti/write';
import type { Cell } from '../../core/publish/csv';
import { demoMask, demoSubject, demoTruth } from '../../core/simulation/demo';
import { unmask } from '../../core/space/volume';

/** Writes the listed subjects' images, and the truth with the first, and gives their rows of the subjects table. */
export function writeDemoSubjects(input: {
  folder: string;
  labels: Volume;
  seed: number;
  indices: number[];
}): Cell[][] {
  const mask = demoMask(input.labels);
  const truth = demoTruth(mask);
  const save = (name: string, map: VoxelArray): string => {
    writeFileSync(join(input.folder, name), gzipSync(encodeNifti(unmask(mask, map)), { level: 1 }));
    return name;
  };
  if (input.indices.includes(0)) save('true_correlation.nii.gz', truth);
  return input.indices.map((index) => {
    const { id, age, sex, maps } = demoSubject(mask, truth, input.seed, index);
    return [id, save(`rest/${id}_falff.nii.gz`, maps[0]), save(`task/${id}_contrast.nii.gz`, maps[1]), age, sex];
  });
}
