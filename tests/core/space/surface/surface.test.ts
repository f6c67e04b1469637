import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../../src/contract/analysis/settings';
import { twinsOf } from '../../../../src/core/formats/hemispheres';
import { planBlocks } from '../../../../src/core/model/block-plan';
import { matern } from '../../../../src/core/model/matern';
import { meshMaternMatrix } from '../../../../src/core/model/mesh-matern';
import { prepareBlock } from '../../../../src/core/model/prepare-block';
import { mean, sequence } from '../../../../src/core/numeric/arrays';
import { rowsOf, withHeap } from '../../../../src/core/numeric/heap';
import { Random } from '../../../../src/core/numeric/random';
import { fitBlock } from '../../../../src/core/posterior/fit-block';
import { domainOf } from '../../../../src/core/space/domain';
import { domainBlur } from '../../../../src/core/space/domain-blur';
import { Lattice } from '../../../../src/core/space/lattice';
import { heatBlur } from '../../../../src/core/space/surface/laplacian';
import { siteCells } from '../../../../src/core/space/surface/site-cells';
import { surfaceOf } from '../../../../src/core/space/surface/surface';
import { gridOf, wholeMask } from '../../../support/grids';
import { expectClose, normals, range } from '../../../support/numbers';
import { simulatePairs, studyOf } from '../../../support/studies';

const [SIDE, STEP] = [31, 2];
const MIDDLE = (SIDE * SIDE - 1) / 2;

/** A square sheet, folded flat on itself along its middle column, so that its halves touch in space. */
function foldedSheet(side = SIDE) {
  const all = [...sequence(side * side)];
  const coordinates = all.flatMap((at) => [
    STEP * Math.abs((at % side) - (side >> 1)),
    STEP * Math.floor(at / side),
    0,
  ]);
  const triangles = all
    .filter((at) => at % side < side - 1 && at < side * (side - 1))
    .flatMap((at) => [at, at + 1, at + side, at + 1, at + side + 1, at + side]);
  const sheet = {
    kind: 'mesh',
    structure: null,
    coordinates: Float32Array.from(coordinates),
    triangles: Int32Array.from(triangles),
  };
  return { surface: surfaceOf([sheet]), voxels: sequence(all.length) };
}

test('areas add up to that of the sheet', () => {
  const mask = foldedSheet();
  expect(domainOf(mask).extentOf(mask.voxels).area).toBeCloseTo(60 * 60, 3);
});

test('a blur has its SD along the sheet, and does not jump across a fold', () => {
  const map = new Float32Array(SIDE * SIDE);
  map[MIDDLE + 7] = 1;
  withHeap(() => domainBlur(foldedSheet(), 4)([map]));
  const spread = map.reduce((total, share, at) => total + share * (STEP * (Math.floor(at / SIDE) - 15)) ** 2, 0);
  expect(Math.sqrt(spread)).toBeCloseTo(4, 0);
  expect(Math.abs(map[MIDDLE - 7])).toBeLessThan(1e-3 * map[MIDDLE + 7]);
});

test.each([1, 2, 5, 16, 21])('%i maps blurred together are as when the window blurs each alone', (count) => {
  const [mask, random] = [foldedSheet(), new Random(count)];
  const maps = range(count).map(() => Float32Array.from(normals(random, SIDE * SIDE)));
  const alone = maps.map((map) => map.slice());
  alone.forEach(heatBlur(domainOf(mask).neighbours(6), 5));
  withHeap(() => domainBlur(mask, 5)(maps));
  maps.forEach((map, at) => expectClose(map, alone[at], 1e-5));
});

test('the kernel is the Matérn function of the distance along the sheet, with unit variance up to the border', () => {
  const [mask, kernel] = [foldedSheet(), { smoothness: 1.5, range: 8 }];
  withHeap(() => {
    const rows = rowsOf(meshMaternMatrix(mask, kernel));
    for (const steps of [1, 2, 4])
      expect(rows[MIDDLE - steps][MIDDLE + steps]).toBeCloseTo(matern(2 * steps * STEP, kernel), 1);
    for (const place of [0, 15, MIDDLE]) expect(rows[place][place]).toBeCloseTo(1, 4);
  });
});

test.each([
  ['/left/lh.thickness.mgh', '/left/rh.thickness.mgh'],
  ['sub-01_hemi-R_bold.func.gii', 'sub-01_hemi-L_bold.func.gii'],
  ['100307.L.MyelinMap.func.gii', '100307.R.MyelinMap.func.gii'],
  ['7_lh2fsaverage5.mgh', '7_rh2fsaverage5.mgh'],
  ['C:\\study\\FunSurfLH\\ALFF\\ALFF_01.gii', 'C:\\study\\FunSurfRH\\ALFF\\ALFF_01.gii'],
  ['/left/sub-01_thickness.shape.gii', null],
  ['sub-01_thickness.shape.gii', null],
])('the other hemisphere of %s is %s', (path, twin) => {
  expect(twinsOf(path).at(0) ?? null).toBe(twin);
});

test('a patch on a mesh is judged to have settled as one region, however its vertices are numbered', async () => {
  const mask = foldedSheet();
  const inside = (at) => Math.hypot((at % SIDE) - 8, Math.floor(at / SIDE) - 15) < 6;
  const pairs = simulatePairs(wholeMask([SIDE, SIDE, 1]), { fwhm: 1.5, correlation: (at) => 0.8 * inside(at) });
  const settings = { ...DEFAULT_SETTINGS, kernelRangeMm: 10, iterations: 60, chains: 1 };
  const [block] = planBlocks(mask, pairs.length, 'marginal', settings);
  const study = { ...studyOf(wholeMask([SIDE, SIDE, 1]).grid, pairs), mask };
  const job = { ...block, study, model: 'marginal', settings, index: 0 };
  const { pieces } = await fitBlock(job, prepareBlock(job), () => undefined);
  expect(pieces).toHaveLength(1);
  expect(pieces[0].size).toBeGreaterThan(0.8 * mask.voxels.filter(inside).length);
});

test.each([1, 2])(
  'a mesh whose edges are doubled %i times keeps its kernel, and no map crosses its fold',
  (doublings) => {
    const mask = foldedSheet(61);
    const lattice = new Lattice(mask, siteCells(mask.surface, doublings));
    expect((lattice.sizes.length * 4 ** doublings) / 61 ** 2).toBeCloseTo(1, 0);
    // Unfolded, in mm.
    const along = [(at) => at % 61, (at) => Math.floor(at / 61)].map((of) =>
      Float32Array.from(mask.voxels, (at) => STEP * of(at)),
    );
    const [xs, ys] = along.map((map) => lattice.average(map));
    const isInner = (_, at) => along.every((map) => map[at] > 12 && map[at] < 108);
    const errors = lattice.interpolate(xs).map((x, at) => Math.abs(x - along[0][at]));
    expect(Math.max(...errors.filter(isInner))).toBeLessThan(STEP * 2 ** doublings);
    expect(mean(errors.filter(isInner))).toBeLessThan(0.15 * STEP * 2 ** doublings);
    const kernel = { smoothness: 1.5, range: 16 };
    const centre = lattice.nodeOf[30 * 61 + 18];
    withHeap(() => {
      const row = rowsOf(meshMaternMatrix(lattice.nodes, kernel))[centre].subarray(0, xs.length);
      const exact = xs.map((x, node) => matern(Math.hypot(x - xs[centre], ys[node] - ys[centre]), kernel));
      expect(mean(row.map((value, node) => Math.abs(value - exact[node])))).toBeLessThan(0.06);
    });
  },
);

test('a dense mesh and a large structure are fitted on cells, but not a small structure or an earlier method', () => {
  const cube = (side, structure) => ({
    kind: 'voxels',
    structure,
    grid: gridOf([side, side, side], [0, 0, 0], 2),
    indices: sequence(side ** 3).reverse(),
  });
  const surface = surfaceOf([
    ...foldedSheet(71).surface.pieces,
    cube(14, 'CEREBELLUM_LEFT'),
    cube(6, 'ACCUMBENS_LEFT'),
  ]);
  const mask = { surface, voxels: sequence(71 ** 2 + 14 ** 3 + 6 ** 3) };
  const blocksOf = (methodVersion) => planBlocks(mask, 50, 'multiscale', { ...DEFAULT_SETTINGS, methodVersion });
  const sitesPerNode = ({ members, nodeCount }) => Math.round(members.length / nodeCount);
  expect([...new Set(blocksOf(3).map(sitesPerNode))]).toEqual([4, 8, 1]);
  expect([...new Set(blocksOf(2).map(sitesPerNode))]).toEqual([1]);
  const totals = new Float64Array(mask.voxels.length);
  for (const { members, shares } of blocksOf(3)) members.forEach((site, at) => (totals[site] += shares?.[at] ?? 1));
  expect(totals.every((share) => Math.abs(share - 1) < 1e-6)).toBe(true);
});
