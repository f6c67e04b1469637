import fc from 'fast-check';
import { expect, test } from 'vitest';
import { renderSlice } from '../../../../src/core/publish/pictures/slices';
import { clustersWithin, colourLayer, structureLayer } from '../../../../src/core/publish/pictures/subcortex-picture';
import { domainOf } from '../../../../src/core/space/domain';
import { placeCount } from '../../../../src/core/space/space';
import { subcortexOf } from '../../../../src/core/space/surface/subcortex';
import { surfaceOf } from '../../../../src/core/space/surface/surface';
import { worldOf } from '../../../../src/core/space/volume/grid';
import { wholeMask } from '../../../support/grids';
import { range } from '../../../support/numbers';

const SHEET = {
  kind: 'mesh',
  structure: 'CORTEX_LEFT',
  coordinates: Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0),
  triangles: Int32Array.of(0, 1, 2),
};

/** A triangle and some structures, of which the sites in `leftOut` are not analysed. */
function studyOf(grid, structures, leftOut = []) {
  const parts = Object.entries(structures).map(([structure, voxels]) => ({
    kind: 'voxels',
    structure,
    grid,
    indices: Int32Array.from(voxels),
  }));
  const surface = surfaceOf([SHEET, ...parts]);
  return { surface, voxels: Int32Array.from(range(placeCount({ surface })).filter((site) => !leftOut.includes(site))) };
}

test('each voxel keeps its place in the world, however the axes are stored', () => {
  const order = fc.shuffledSubarray([0, 1, 2], { minLength: 3 });
  const steps = fc.array(fc.constantFrom(-2, 2, -3), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(order, steps, fc.shuffledSubarray(range(120), { minLength: 4 }), (axes, step, voxels) => {
      const affine = range(3).map((row) => [...axes.map((axis) => (axis === row ? step[row] : 0)), 7 * row]);
      const parts = { THALAMUS_LEFT: voxels.slice(0, 2), BRAIN_STEM: voxels.slice(2) };
      const study = studyOf({ shape: [4, 5, 6], affine, spaceCode: 2 }, parts, [1, 4]);
      const { mask, places } = subcortexOf(study);
      expect([...places].sort((a, b) => a - b)).toEqual([-1, ...range(voxels.length - 1).map((at) => at + 2)]);
      const { pointOf } = domainOf(study);
      places.forEach((place, at) => {
        if (place >= 0) expect(worldOf(mask.grid, mask.voxels[at]).join()).toBe(pointOf(place).join());
      });
    }),
  );
});

test('a volume, or a surface without voxels, has no subcortex', () => {
  expect([subcortexOf(wholeMask([3, 3, 3])), subcortexOf(studyOf(null, {}))]).toEqual([null, null]);
});

test("a slice has the left on its left, in a grid that is stored from the right as the HCP's is", () => {
  const affine = [
    [-2, 0, 0, 4],
    [0, 2, 0, 0],
    [0, 0, 2, 0],
  ];
  const structures = { THALAMUS_RIGHT: [0, 1], BRAIN_STEM: [2], THALAMUS_LEFT: [3, 4] };
  // The outer voxel on the right is not analysed, and the outer one on the left is a cluster.
  const subcortex = subcortexOf(studyOf({ shape: [5, 1, 1], affine, spaceCode: 2 }, structures, [3]));
  const layers = [structureLayer(subcortex), colourLayer(subcortex, (place) => (place === 6 ? [255, 0, 0] : null))];
  const { pixels, width } = renderSlice(layers, { axis: 2, position: 0 });
  const [cluster, left, stem, right, unanalysed] = range(5).map((at) => pixels[4 * (2 * width + 2 + at)]);
  expect([cluster, left]).toEqual([255, right]);
  expect(stem).not.toBe(left);
  expect(unanalysed).toBeLessThan(Math.min(left, stem));
  const clusters = [{ members: Int32Array.of(0, 1) }, { members: Int32Array.of(5, 6) }];
  expect(clustersWithin(subcortex, clusters)).toEqual([{ members: Int32Array.of(1, 0) }]);
});
