import { expect, test } from 'vitest';
import { questionOf } from '../../../src/core/analysis/resolve';
import { chooseLevels } from '../../../src/core/cohort/tables/compared-levels';
import { estimatorOf } from '../../../src/core/estimate/estimator-of';
import { groupCorrelationsWithout, groupMaps } from '../../../src/core/estimate/group-correlations';
import { detectableEffect } from '../../../src/core/findings/detectable';
import { plainMap } from '../../../src/core/findings/plain-map';
import { gatherEvidence } from '../../../src/core/findings/resampling';
import { drawStudy } from '../../../src/core/simulation/draw-study';
import { truthWith } from '../../../src/core/simulation/truth';
import { createStack } from '../../../src/core/study/image-stack';
import { wholeMask } from '../../support/grids';
import { range } from '../../support/numbers';
import { designOf, simulatePairs, studyOf } from '../../support/studies';

const MASK = wholeMask([4, 3, 2]);
const ALL = Int32Array.from(range(24));
const average = (values) => values.reduce((total, value) => total + value, 0) / values.length;

function pearson(pairs, voxel) {
  const [x, y] = [0, 1].map((side) => {
    const values = pairs.map((pair) => pair[side][voxel]);
    return values.map((value) => value - average(values));
  });
  return (x.length * average(x.map((value, at) => value * y[at]))) / Math.hypot(...x) / Math.hypot(...y);
}

/** 20 subjects who correlate at 0.1, and 30 with a higher mean at 0.6. */
function twoGroups(seed) {
  const groups = [
    simulatePairs(MASK, { subjects: 20, seed: 2 * seed, correlation: () => 0.1 }),
    simulatePairs(MASK, { subjects: 30, seed: 2 * seed + 1, correlation: () => 0.6 }).map((pair) =>
      pair.map((map) => map.map((value) => 2 * value + 5)),
    ),
  ];
  const design = designOf(
    50,
    { arm: range(50).map((at) => (at < 20 ? 'a' : 'b')) },
    { compareGroups: { column: 'arm', levels: ['a', 'b'] } },
  );
  return { groups, design, study: studyOf(MASK.grid, groups.flat(), design) };
}

test("a run's first map is Pearson's r, or the second group's minus the first's", () => {
  const { groups, study } = twoGroups(3);
  const [alone, compared] = [studyOf(MASK.grid, groups[1]), study].map(plainMap);
  for (const voxel of ALL) {
    const [first, second] = groups.map((pairs) => pearson(pairs, voxel));
    expect(alone[voxel]).toBeCloseTo(second, 4);
    expect(compared[voxel]).toBeCloseTo(second - first, 4);
  }
});

test("each group's map is its own Pearson correlation, with or without some subjects", () => {
  const { groups, study } = twoGroups(1);
  const maps = groupMaps(study, study.question.groups);
  for (const voxel of ALL) {
    const [first, second] = groups.map((pairs) => pearson(pairs, voxel));
    expect(maps.sample_correlation_first[voxel]).toBeCloseTo(first, 5);
    expect(maps.sample_correlation_second[voxel]).toBeCloseTo(second, 5);
    expect(maps.sample_correlation[voxel]).toBeCloseTo(second - first, 5);
  }
  groupCorrelationsWithout(study, study.question.groups, ALL, [[3], [0, 20]]).forEach(([, without], arm) =>
    expect(without).toBeCloseTo(average(range(24).map((voxel) => pearson(groups[arm].slice(1), voxel))), 5),
  );
});

test.each([1, 24])('the intervals of each group and of the difference cover the truth, over %i voxels', (count) => {
  const covered = range(200).map((seed) => {
    const { study, design } = twoGroups(seed);
    const [{ interval, groupIntervals }] = Object.values(
      gatherEvidence(study, { design }, [{ kind: 'parcel', members: ALL.slice(0, count) }]),
    );
    return [...groupIntervals, interval].map(({ lower, upper }, at) =>
      Number(lower < [0.1, 0.6, 0.5][at] && [0.1, 0.6, 0.5][at] < upper),
    );
  });
  for (const at of range(3))
    expect(average(covered.map((row) => row[at]))).toSatisfy((share) => share > 0.9 && share < 1);
});

test('levels are sorted, or chosen in any spelling, and bad choices are refused', () => {
  const choose = (cells, wanted) =>
    chooseLevels(
      cells.map((cell) => ({ values: { dx: cell } })),
      'dx',
      'table.csv',
      wanted,
    );
  expect(choose(['10', '2', 'n/a', '2.0'])).toEqual(['2', '10']);
  expect(choose(['Patient', 'control'])).toEqual(['control', 'Patient']);
  expect(choose(['AD', 'CN', 'MCI'], ['cn', 'ad'])).toEqual(['CN', 'AD']);
  expect(choose(['AD, early', 'CN', 'MCI'], ['CN', 'AD', 'early'])).toEqual(['CN', 'AD, early']);
  expect(() => choose(['AD', 'CN', 'MCI'])).toThrow(/3 levels: AD, CN and MCI/);
  expect(() => choose(['AD', 'CN'], ['AD', 'PD'])).toThrow(/No subject is in "PD"/);
  expect(() => choose(['AD', 'CN'], ['AD', 'ad'])).toThrow(/2 levels/);
  expect(() => choose(['AD'])).toThrow(/1 level/);
});

test('codes are named with their column', () => {
  const direction = (levels) => questionOf({ compareGroups: { column: 'dx', levels } }).words.direction.positive;
  expect([direction(['0', '1']), direction(['CN', 'AD'])]).toEqual([
    'higher in dx 1 than in dx 0',
    'higher in AD than in CN',
  ]);
});

test("the detectable difference is Cohen's q for the usual power", () => {
  expect(detectableEffect(estimatorOf(twoGroups(1).study).precision(0), 0.05)).toBeCloseTo(
    2.8016 * Math.sqrt(1 / 17 + 1 / 27),
    2,
  );
});

test('a simulated comparison has the correlation in its second group only', () => {
  const truth = truthWith(
    new Float32Array(24).fill(0.5),
    { mask: MASK, isMni: false, regions: [ALL] },
    { smoothness: 1.5, range: 2 },
    1,
  );
  const stacks = [createStack(4000, 24), createStack(4000, 24)];
  const study = drawStudy({ truth, noiseFactor: 1, smoothness: 0, seed: 1, replicate: 1, question: 'groups', stacks });
  const maps = groupMaps(study, study.question.groups);
  expect(study.summary.armSizes).toEqual([2000, 2000]);
  expect(average(maps.sample_correlation_first)).toBeCloseTo(0, 1);
  expect(average(maps.sample_correlation_second)).toBeCloseTo(0.5, 1);
});
