import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src/contract/analysis/settings';
import { chooseModel } from '../../../src/core/model/model-choice';
import { clusterConnectivity, maskConnectivity, methodConnectivity } from '../../../src/core/space/connectivity';
import { wholeMask } from '../../support/grids';
import { simulatePairs, studyOf } from '../../support/studies';

const SIDE = 16;
const CUBE = wholeMask([SIDE, SIDE, SIDE]);
const indicesOf = (voxel) => [1, SIDE, SIDE ** 2].map((step) => Math.floor(voxel / step) % SIDE);
const maskWhere = (holds) => ({ grid: CUBE.grid, voxels: CUBE.voxels.filter((voxel) => holds(...indicesOf(voxel))) });
const radius = (...indices) => Math.hypot(...indices.map((index) => index - 7.5));

test.for([
  ['a ball', 6, (...at) => radius(...at) < 7],
  ['a flat slice', 6, (_i, _j, k) => k === 3],
  ['a thick shell', 6, (...at) => radius(...at) > 4 && radius(...at) < 7.5],
  ['a slanting sheet', 26, (i, j) => i === j],
  ['a shell that is thinner than a voxel', 26, (...at) => radius(...at) >= 6 && radius(...at) < 6.8],
])('the voxels of %s have %i neighbours', ([, expected, holds]) => {
  expect(maskConnectivity(maskWhere(holds))).toBe(expected);
});

test("the user's own choice holds for clusters, and earlier methods keep to faces", () => {
  const sheet = maskWhere((i, j) => i === j);
  expect(['auto', '6', '18'].map((connectivity) => clusterConnectivity(sheet, { connectivity }))).toEqual([26, 6, 18]);
  expect([2, 3].map((methodVersion) => methodConnectivity(sheet, { methodVersion }))).toEqual([6, 26]);
});

test('smooth images are called smooth in a mask whose voxels share no face', () => {
  const inMask = Uint8Array.from(CUBE.voxels, (voxel) => indicesOf(voxel).reduce((sum, index) => sum + index) % 2);
  const study = studyOf(CUBE.grid, simulatePairs(CUBE, { fwhm: 3, subjects: 20 }), undefined, inMask);
  expect(chooseModel(study, DEFAULT_SETTINGS).reason.cause).toMatch(/^The images are smooth.*multiscale/);
});
