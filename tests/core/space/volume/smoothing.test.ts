import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withHeap } from '../../../../src/core/numeric/heap';
import { gaussianSmoother } from '../../../../src/core/space/volume/smoothing';
import { wholeMask } from '../../../support/grids';

test('a map in a scattered mask is blurred as the whole volume with zeros around it is', () => {
  const whole = wholeMask([40, 9, 8]);
  const voxelSets = fc.uniqueArray(fc.nat(whole.voxels.length - 1), { minLength: 1, maxLength: 200, size: 'max' });
  const width = fc.constantFrom(0, 0.6, 2, 4);
  fc.assert(
    fc.property(voxelSets, fc.tuple(width, width, width), (chosen, fwhm) => {
      const voxels = Int32Array.from(chosen).sort();
      const map = Float32Array.from(voxels, Math.cos);
      const volume = new Float32Array(whole.voxels.length);
      voxels.forEach((voxel, place) => (volume[voxel] = map[place]));
      withHeap(() => {
        gaussianSmoother({ grid: whole.grid, voxels }, fwhm)(map);
        gaussianSmoother(whole, fwhm)(volume);
      });
      expect(map).toEqual(Float32Array.from(voxels, (voxel) => volume[voxel]));
    }),
  );
});
