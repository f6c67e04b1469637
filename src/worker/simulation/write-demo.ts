import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Volume, VoxelArray } from '../../contract/study/space';
import type { Cell } from '../../core/formats/csv';
import { encodeNifti } from '../../core/formats/nifti/write';
import { mapWriter, meshFiles } from '../../core/publish/files/map-files';
import { DEMO_SUBJECTS, demoMask, demoSubject, demoTruth } from '../../core/simulation/demo';
import { surfaceDemoMask, surfaceDemoSubject, surfaceDemoTruth } from '../../core/simulation/surface-demo';
import { unmask } from '../../core/space/values';
import { gzipSync } from '../zlib';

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

/** The same for all the subjects of the surface demo. Also gives the names of its meshes. */
export function writeSurfaceDemo({ folder, seed }: { folder: string; seed: number }): {
  rows: Cell[][];
  meshes: string[];
} {
  const mask = surfaceDemoMask();
  const truth = surfaceDemoTruth(mask);
  const save = (files: [string, Uint8Array][]): string[] =>
    files.map(([path, content]) => {
      const name = path.replace('maps/', '');
      writeFileSync(join(folder, name), content);
      return name;
    });
  const write = mapWriter(mask);
  save(write('true_correlation', truth));
  const rows = Array.from({ length: DEMO_SUBJECTS }, (_, index) => {
    const { id, age, sex, maps } = surfaceDemoSubject(mask, truth, seed, index);
    return [id, save(write(`rest/${id}_falff`, maps[0]))[0], save(write(`task/${id}_contrast`, maps[1]))[0], age, sex];
  });
  return { rows, meshes: save(meshFiles(mask)) };
}
