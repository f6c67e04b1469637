// Work that is shared, between the batches of a test or between two questions, changes no result.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src/contract/analysis/settings';
import { keyOf } from '../../../src/core/findings/set-key';
import { gatherEvidence, standingEvidence } from '../../../src/core/findings/resampling';
import { sequence } from '../../../src/core/numeric/arrays';
import { designStudy } from '../../../src/services/inputs/study-source';
import { startRun } from '../../../src/services/run/start-run';
import { passesOf } from '../../../src/services/run/test-stage';
import { LastStudy } from '../../../src/services/working-copy/last-study';
import { wholeMask } from '../../support/grids';
import { scratchFolders } from '../../support/scratch';
import { installation, smallRequest } from '../../support/small-run';
import { designOf, simulatePairs, studyOf } from '../../support/studies';
import { resultBytes, writeStudy } from '../../support/study-files';

const scratch = scratchFolders();

test('a pass takes only whole batches that follow one another', () => {
  expect(passesOf([0, 1, 2, 3, 5, 6, 7], [9, 9, 9, 9, 9, 9, 9, 4], 3)).toEqual([[0, 1, 2], [3], [5, 6], [7]]);
});

test("a large study's results do not depend on how its batches and clusters are shared among threads", async () => {
  const home = scratch();
  const subjects = writeStudy(join(home, 'data'), { mask: wholeMask([6, 6, 3], [-52, -19, 40], 3), subjects: 600 });
  const order = await designStudy(installation, { subjects }, {});
  const settings = { ...DEFAULT_SETTINGS, chains: 1, iterations: 40, permutations: 400 };
  const results = [];
  for (const threads of [1, 4]) {
    const folder = join(home, `run-${threads}`);
    await startRun(installation, { ...order, settings, folder, threads, overwrite: false }).result;
    results.push([resultBytes(folder), readFileSync(join(folder, 'resampling.json'), 'utf8')]);
  }
  expect(results[0]).toEqual(results[1]);
});

test('a second question takes the bases of the first, unless the kernel has changed', async () => {
  const studies = new LastStudy(installation);
  onTestFinished(() => studies.clear());
  const request = await smallRequest(scratch());
  const run = async (changes, more = { studies }) => {
    const [folder, settings] = [join(scratch(), 'run'), { ...request.settings, permutations: 0, ...changes }];
    await startRun(installation, { ...request, folder, settings, ...more }).result;
    return resultBytes(folder);
  };
  await run({ iterations: 20 });
  const fresh = await run({}, {});
  expect(await run({})).toEqual(fresh);
  // Spoilt bases show that they are used.
  for (const { functions } of studies.bases.kept.values()) functions.reverse();
  expect(await run({})).not.toEqual(fresh);
  expect(await run({ kernelRangeMm: 9 })).toEqual(await run({ kernelRangeMm: 9 }, {}));
});

test.each([{}, { relative: true }])(
  "a set that fills most of the mask gets the same evidence from the mask's: %o",
  (question) => {
    const mask = wholeMask([10, 10, 1]);
    const run = { design: designOf(30, {}, question), settings: DEFAULT_SETTINGS };
    const study = studyOf(mask.grid, simulatePairs(mask, { subjects: 30, correlation: (at) => at / 150 }), run.design);
    const set = { kind: 'cluster', members: sequence(100).subarray(20) };
    const { maskMeans } = standingEvidence(study, run, null);
    expect(gatherEvidence(study, run, [set], maskMeans)).toEqual(gatherEvidence(study, run, [set]));
    const shifted = maskMeans.map((row) => row.map((value) => value + 0.1));
    const [own, other] = [maskMeans, shifted].map((means) => gatherEvidence(study, run, [set], means)[keyOf(set)]);
    expect(other.interval).not.toEqual(own.interval);
  },
);
