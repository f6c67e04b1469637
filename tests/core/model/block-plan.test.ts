import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS, MODELS } from '../../../src/contract/analysis/settings';
import { emptyMaps, POSTERIOR_MAPS } from '../../../src/contract/run/maps';
import { planBlocks } from '../../../src/core/model/block-plan';
import { kernelRangeOf } from '../../../src/core/model/kernel-range';
import { Random } from '../../../src/core/numeric/random';
import { blendBlocks } from '../../../src/core/posterior/blend';
import { Lattice } from '../../../src/core/space/lattice';
import { splitIntoBlocks } from '../../../src/core/space/parts';
import { positionOf, voxelSize, worldOf } from '../../../src/core/space/volume/grid';
import { gridOf, wholeMask } from '../../support/grids';
import { expectClose } from '../../support/numbers';

const BOX = wholeMask([66, 22, 14]);

test('in any mask, every voxel has shares that add up to 1, from blocks within its own region', () => {
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom(...MODELS), (seed, model) => {
      const random = new Random(seed);
      const mask = { ...BOX, voxels: BOX.voxels.filter(() => random.uniform() < 0.7) };
      const regions = mask.voxels.map((voxel) => Number(voxel % 66 > 50));
      const totals = new Float64Array(mask.voxels.length);
      for (const { members, shares } of planBlocks(mask, 50, model, DEFAULT_SETTINGS, regions)) {
        expect(new Set(members.map((voxel) => regions[voxel])).size).toBe(1);
        members.forEach((voxel, at) => (totals[voxel] += shares?.[at] ?? 1));
      }
      expect(totals.every((total) => Math.abs(total - 1) < 1e-6)).toBe(true);
    }),
    { numRuns: 6 },
  );
});

test.each([
  ['joint', 0.65],
  ['marginal', 0.5],
  ['multiscale', 0.3],
])('blocks of the %s model that disagree are joined by a slope, not a step', (model, steepest) => {
  const blocks = planBlocks(BOX, 50, model, DEFAULT_SETTINGS).map((block, index) => {
    const maps = emptyMaps(POSTERIOR_MAPS, block.members.length);
    maps.correlation_mean.fill(index % 2);
    return { ...block, maps };
  });
  const { correlation_mean: means, correlation_sd: sds } = blendBlocks(BOX.voxels.length, blocks);
  const steps = [1, 66, 66 * 22].flatMap((stride, axis) =>
    [...BOX.voxels]
      .filter((voxel) => positionOf(BOX.grid.shape, voxel)[axis] > 0)
      .map((voxel) => Math.abs(means[voxel] - means[voxel - stride])),
  );
  expect(steps.reduce((most, step) => Math.max(most, step))).toBeLessThan(steepest);
  expect([means.includes(0), means.includes(1)]).toEqual([true, true]);
  // A mixture of 0 and 1.
  expectClose(
    sds,
    means.map((mean) => Math.sqrt(Math.max(0, mean * (1 - mean)))),
    1e-3,
  );
});

test.each([
  ['joint', 399, 'auto', true],
  ['joint', 400, 'auto', false],
  ['joint', 400, 'always', true],
  ['multiscale', 4000, 'auto', true],
])('do blocks of the %s model with %i subjects overlap under %s? %s', (model, subjects, overlap, overlaps) => {
  const members = planBlocks(BOX, subjects, model, { ...DEFAULT_SETTINGS, overlap }).flatMap(({ members }) => [
    ...members,
  ]);
  expect([new Set(members).size, members.length > BOX.voxels.length]).toEqual([BOX.voxels.length, overlaps]);
});

test('version 1 of the method keeps its blocks', () => {
  const blocks = planBlocks(BOX, 50, 'marginal', { ...DEFAULT_SETTINGS, methodVersion: 1 });
  expect(blocks.map(({ members }) => members)).toEqual(splitIntoBlocks(BOX));
});

test('a lattice lies where its voxels do, and gives a sloping map back exactly away from the border', () => {
  const mask = wholeMask([12, 9, 4], [-7, 3, 10], 1.5);
  const lattice = new Lattice(mask, [2, 3, 1]);
  const slope = ({ grid, voxels }) =>
    Float32Array.from(voxels, (voxel) => worldOf(grid, voxel).reduce((sum, x, axis) => sum + (axis + 1) * x, 0));
  expectClose(lattice.average(slope(mask)), slope(lattice.nodes), 1e-4);
  const inner = (_, voxel) =>
    positionOf([12, 9, 4], voxel)
      .slice(0, 2)
      .every((at, axis) => at > 0 && at < [11, 8][axis]);
  expectClose(lattice.interpolate(slope(lattice.nodes)).filter(inner), slope(mask).filter(inner), 1e-4);
});

test.each([
  ['a human brain at 1 mm', [182, 218, 182], 1, {}, 14],
  ['at 4 mm', [46, 55, 46], 4, {}, 14],
  ['a mouse brain', [128, 128, 80], 0.1, {}, 1.4],
  ['a stated range in voxels', [46, 55, 46], 4, { kernelRange: 5 }, 20],
  ['a stated range in mm', [46, 55, 46], 3, { kernelRangeMm: 20 }, 20],
])('the range of the prior: %s', (_, shape, side, changes, millimetres) => {
  const grid = gridOf(shape, [0, 0, 0], side);
  expect(kernelRangeOf({ ...DEFAULT_SETTINGS, ...changes }, 'multiscale', { grid }) * voxelSize(grid)).toBeCloseTo(
    millimetres,
    3,
  );
});
