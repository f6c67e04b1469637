import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Grid } from '../src/contract/study/space';
import { encodeNifti } from '../src/core/formats/nifti/write';
import { Random } from '../src/core/numeric/random';

const CELL = [20, 20, 15] as const;
const CELL_VOXELS = CELL[0] * CELL[1] * CELL[2];

/** Writes white noise over a stack of cells of 6,000 voxels, each with one ball of correlation 0.2, and gives the flags. */
export function writeBlobStudy(folder: string, cells: number, subjects: number): string[] {
  const grid: Grid = {
    shape: [CELL[0], CELL[1], CELL[2] * cells],
    affine: [
      [2, 0, 0, 0],
      [0, 2, 0, 0],
      [0, 0, 2, 0],
    ],
    spaceCode: 1,
  };
  const random = new Random(1);
  const inBall = Array.from(
    { length: CELL_VOXELS },
    (_, voxel) =>
      Math.hypot(
        (voxel % CELL[0]) - 7,
        (Math.floor(voxel / CELL[0]) % CELL[1]) - 7,
        Math.floor(voxel / CELL[0] / CELL[1]) - 7,
      ) < 5,
  );
  mkdirSync(folder);
  const rows = Array.from({ length: subjects }, (_, subject) => {
    const shared = Array.from({ length: cells }, () => random.normal() / 2);
    const names = ['a', 'b'].map((modality) => `${subject}${modality}.nii`);
    for (const name of names) {
      const values = new Float32Array(cells * CELL_VOXELS).map(
        (_, voxel) => random.normal() + (inBall[voxel % CELL_VOXELS] ? shared[Math.floor(voxel / CELL_VOXELS)] : 0),
      );
      writeFileSync(join(folder, name), encodeNifti({ grid, values }));
    }
    return [subject, ...names].join();
  });
  const table = join(folder, 'subjects.csv');
  writeFileSync(table, ['id,image1,image2', ...rows].join('\n'));
  return ['--subjects', table];
}
