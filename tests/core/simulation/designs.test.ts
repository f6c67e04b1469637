import { expect, test } from 'vitest';
import { parseOptions } from '../../../src/contract/tools/simulation-options';
import { brainTruth } from '../../../src/core/simulation/brain-design';
import { drawImages } from '../../../src/core/simulation/draw-study';
import { paperTruth } from '../../../src/core/simulation/paper-design';
import { runTruth } from '../../../src/core/simulation/run-design';
import { outcomeMap, scoreMap } from '../../../src/core/simulation/scoring';
import { trueCorrelations } from '../../../src/core/simulation/truth';
import { worldOf } from '../../../src/core/space/volume/grid';
import { createStack, stackRows } from '../../../src/core/study/image-stack';
import { Installation } from '../../../src/services/system/installation';
import { wholeMask } from '../../support/grids';
import { average, expectClose, pearson, range } from '../../support/numbers';
import { ROOT } from '../../support/outside';

const optionsOf = (texts) => parseOptions(texts).data;

/** Gives a modality's values at a voxel, over the subjects. */
function draw(truth, subjects, changes = {}) {
  const stacks = [0, 1].map(() => createStack(subjects, truth.signs.length));
  drawImages({ truth, stacks, seed: 1, replicate: 1, noiseFactor: 1, smoothness: 0, ...changes });
  const rows = stacks.map(stackRows);
  return (modality, voxel) => rows[modality].map((row) => row[voxel]);
}

const covariance = (one, other) => average(one.map((value, at) => value * other[at]));

/** The paper's κ between two pixels of a square image. */
function kappa(side, ...pixels) {
  const [[a, b], [c, d]] = pixels.map((pixel) => [(pixel % side) / (side - 1), Math.floor(pixel / side) / (side - 1)]);
  return Math.exp(-0.1 * (a * a + b * b + c * c + d * d) - 10 * ((a - c) ** 2 + (b - d) ** 2));
}

test("the 2D design has the paper's regions", () => {
  const { signs, regions } = paperTruth(optionsOf({ resolution: '201' }), 1, 1);
  const found = regions.map((members) => [
    average(members.map((pixel) => pixel % 201)) / 200,
    average(members.map((pixel) => Math.floor(pixel / 201))) / 200,
    (signs[members[0]] * members.length) / 400,
  ]);
  // In units of the radius squared, a diamond's area is 2 and a disc's π.
  const expected = [0.3, 0.3, 2, 0.7, 0.3, -Math.PI, 0.5, 0.5, -2, 0.3, 0.7, 2, 0.7, 0.7, 2];
  const order = ([x, y]) => Math.round(10 * x) + 10 * Math.round(10 * y);
  expectClose(found.sort((one, other) => order(one) - order(other)).flat(), expected, 0.04);
});

test("the 2D design's images have the paper's covariances", () => {
  const truth = paperTruth(optionsOf({ resolution: '16', positiveVariance: '3', negativeVariance: '2' }), 1, 1);
  const at = draw(truth, 4000, { noiseFactor: 0.25 });
  const pixels = [0, 100, ...truth.regions.flatMap((members) => [members[0], members.at(-1)])];
  for (const one of pixels) {
    for (const other of pixels) {
      const sign = truth.signs[one] === truth.signs[other] ? truth.signs[one] : 0;
      const shared = { 1: 3, 0: 0, [-1]: 2 }[sign] * kappa(16, one, other);
      const noise = one === other ? 0.25 * truth.noiseVariance[1][one] : 0;
      const measured = [covariance(at(0, one), at(1, other)), covariance(at(1, one), at(1, other))];
      expectClose(measured, [sign * shared, shared + noise], 0.2);
    }
  }
});

test("the logarithm of its noise variance is the paper's process, drawn anew for each replicate and modality", () => {
  const options = optionsOf({ resolution: '16' });
  const logs = range(400).map((replicate) => paperTruth(options, 1, replicate).noiseVariance);
  const at = (modality, pixel) => logs.map((pair) => Math.log(pair[modality][pixel]));
  for (const other of [85, 88, 133, 255]) {
    const measured = [covariance(at(0, 85), at(0, other)), covariance(at(0, 85), at(1, other))];
    expectClose(measured, [kappa(16, 85, other), 0], 0.2);
  }
});

test('smooth noise keeps its variance up to the edge, and has the FWHM asked for', () => {
  const mask = wholeMask([13, 9, 7]);
  const ones = new Float32Array(mask.voxels.length).fill(1);
  const at = draw({ mask, signs: new Int8Array(ones.length), patches: [], noiseVariance: [ones, ones] }, 2000, {
    smoothness: 2.5,
    noiseFactor: 4,
  });
  const middle = ones.length >> 1;
  expectClose(
    [0, 6, middle].map((voxel) => covariance(at(0, voxel), at(0, voxel))),
    [4, 4, 4],
    0.12,
  );
  const neighbours = [1, 13, 13 * 9].map((step) => pearson(at(1, middle), at(1, middle + step)));
  expectClose(neighbours, Array(3).fill(2 ** (-2 / 2.5 ** 2)), 0.035);
});

test('spheres lie in a slab of the cerebrum, and correlate as asked', async () => {
  const atlas = await new Installation(ROOT).atlas();
  const texts = { voxelSize: '6', slab: '12', spheres: '3', radius: '13', correlation: '0.6' };
  const truth = brainTruth(atlas, optionsOf(texts), 1);
  const { grid, values } = atlas.labels;
  const inSlab = range(values.length)
    .filter((voxel) => values[voxel] > 0 && values[voxel] <= 90)
    .map((voxel) => worldOf(grid, voxel))
    .filter(([x, y, z]) => x % 6 === 0 && y % 6 === 0 && (z === 18 || z === 24));
  expect(Array.from(truth.mask.voxels, (voxel) => worldOf(truth.mask.grid, voxel))).toEqual(inSlab);
  expect(truth.regions.map((members) => [...new Set(Array.from(members, (voxel) => truth.signs[voxel]))])).toEqual([
    [1],
    [-1],
    [1],
  ]);
  // Three times the noise: 0.6 / (0.6 + 3 × 0.4).
  const expected = Array.from(truth.signs, (sign) => sign / 3);
  expectClose(trueCorrelations(truth, 3), expected, 1e-5);
  const at = draw(truth, 1500, { noiseFactor: 3, smoothness: 1.5 });
  expectClose(
    expected.map((_, voxel) => pearson(at(0, voxel), at(1, voxel))),
    expected,
    0.13,
  );
  expect(() => brainTruth(atlas, optionsOf({ ...texts, spheres: '90' }), 1)).toThrow(/could be placed apart, not 90/);
});

test("a run's selected voxels become the truth, each with its correlation given that it has one", () => {
  const record = { settings: { pipThreshold: 0.5, kernelSmoothness: 1.5 }, resolved: { kernelRange: 12 }, atlas: null };
  const maps = {
    pip_positive: [1, 0.6, 0.4, 0, 0.1],
    pip_negative: [0, 0, 0, 0, 0.9],
    correlation_mean: [0.7, 0.3, 0.2, 0, -0.32],
  };
  const truth = runTruth({ record, maps, mask: wholeMask([5, 1, 1]) }, 1);
  const at = draw(truth, 8000);
  expectClose(
    range(5).map((voxel) => covariance(at(0, voxel), at(1, voxel))),
    [0.7, 0.5, 0, 0, -0.4],
    0.05,
  );
  expectClose(
    range(5).map((voxel) => covariance(at(0, voxel), at(0, voxel))),
    [1, 1, 1, 1, 1],
    0.07,
  );
});

test('a wrong sign counts as a miss and as a false finding', () => {
  const truth = Int8Array.of(1, 1, 1, 0, 1, 0, 0, 0, -1, -1);
  const called = Int8Array.of(1, 1, 0, 1, -1, 0, 0, 0, 0, 0);
  expect(scoreMap(truth, [[0, 1, 2], [4], [8, 9]], called)).toEqual({
    positive: { sensitivity: 2 / 4, specificity: 5 / 6, fdr: 1 / 3, detection: 1 / 2 },
    negative: { sensitivity: 0, specificity: 7 / 8, fdr: 1, detection: 0 },
  });
  expect([...outcomeMap(truth, called)]).toEqual([1, 1, 2, 3, 3, 0, 0, 0, 2, 2]);
  const nothing = new Int8Array(4);
  expect(scoreMap(nothing, [], nothing).positive).toEqual({
    sensitivity: null,
    specificity: 1,
    fdr: 0,
    detection: null,
  });
});
