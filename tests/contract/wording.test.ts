import { expect, test } from 'vitest';
import { inPlaceWords } from '../../src/contract/wording';
import { designOf } from '../support/studies';

test("a surface's texts speak of vertices, except in the user's own names", () => {
  const design = designOf(2, { 'Voxel count': [1, 2] }, { modalityNames: ['mean voxel value', 'depth'] });
  const text = 'Voxels: mean voxel value at 9 voxels, with Voxel count removed at each voxel.';
  expect(inPlaceWords(text, { study: { voxelCount: 9, surface: { vertices: 9 } }, design })).toBe(
    'Vertices: mean voxel value at 9 vertices, with Voxel count removed at each vertex.',
  );
  expect(inPlaceWords(text, { study: { voxelCount: 9 }, design })).toBe(text);
});
