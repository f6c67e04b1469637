// The questions that compare correlations, on a study with everything at once: visits, sites, a third image and gaps.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src/contract/analysis/settings';
import { commandLine } from '../../../src/core/publish/files/command-line';
import { unmask } from '../../../src/core/space/values';
import { storedOrder } from '../../../src/services/run/claim';
import { RunFolder } from '../../../src/services/run/run-folder';
import { startRun } from '../../../src/services/run/start-run';
import { gatherJob, prepareJob, shardJob } from '../../../src/services/slurm/jobs';
import { planForSlurm } from '../../../src/services/slurm/submit';
import { Cancelled } from '../../../src/services/system/pool';
import { wholeMask } from '../../support/grids';
import { range } from '../../support/numbers';
import { scratchFolders } from '../../support/scratch';
import { installation } from '../../support/small-run';
import { design, put } from '../../support/small-study';
import { simulatePairs } from '../../support/studies';
import { blobCorrelation, readCsv, resultBytes, tcgp, writeStudy } from '../../support/study-files';

const scratch = scratchFolders();
const MASK = wholeMask([10, 10, 8], [-53, -20, 39], 3);
const settings = { ...DEFAULT_SETTINGS, chains: 1, iterations: 40, permutations: 200, blocks: 'atlas', space: 'mni' };
let subjects;

/** Everyone correlates at 0.2, but in a blob at the second visit, when the dose is high too. */
beforeAll(() => {
  const folder = scratch();
  const visits = [() => 0.2, (voxel) => blobCorrelation(MASK, voxel) || 0.2].map((correlation, seed) =>
    simulatePairs(MASK, { subjects: 30, seed: seed + 1, fwhm: 2, correlation }),
  );
  const thirds = simulatePairs(MASK, { subjects: 30, seed: 9, fwhm: 2 });
  const rows = range(60).map((scan) => {
    const [person, visit] = [scan >> 1, scan % 2];
    const files = [...visits[visit][person], thirds[person][visit]].map((map, at) =>
      put(folder, `${scan}_${at}.nii`, unmask(MASK, scan < 6 ? map.fill(NaN, 0, 100) : map)),
    );
    const cells = [`p${person}`, visit + 1, 40 * visit + person, 20 + ((person * 7) % 31), 'abc'[person % 3]];
    return [`scan${scan}`, ...files, ...cells].join();
  });
  subjects = put(
    folder,
    'all.csv',
    ['id,image1,image2,covariate_image,person,visit,dose,age,site', ...rows].join('\n'),
  );
});

test.for([
  ['--relative', { relative: true }, 'is stronger than in the whole mask'],
  ['--varies-with dose', { variesWith: 'dose' }, 'strengthens with dose'],
  ['--compare-groups visit', { compareGroups: 'visit' }, 'is stronger in visit 2 than in visit 1'],
])('%s finds the blob, and gives the same files when resumed and under Slurm', async ([flags, asked, sentence]) => {
  const choices = { curved: ['age'], group: 'site', family: 'person', minCoverage: 0.5, ...asked };
  const study = await design({ subjects }, { ...choices, regionsOfInterest: ['Precentral_L'] });
  const [local, remote] = range(2).map(() => ({ ...study, settings, folder: join(scratch(), 'run'), threads: 1 }));
  const stopped = startRun(installation, local, { onBlock: () => stopped.cancel() });
  await expect(stopped.result).rejects.toBeInstanceOf(Cancelled);
  const resumed = { ...(await storedOrder(new RunFolder(local.folder))), threads: 1 };
  const { findings } = await startRun(installation, resumed).result;
  expect(findings.record.study).toMatchObject({ voxelCount: 800, familyCount: 30, covariateImage: {} });

  await planForSlurm(installation, { order: remote, changes: {}, command: ['tcgp'] });
  const job = { installation, folder: new RunFolder(remote.folder), threads: 1, shards: 1 };
  await prepareJob(job).result;
  await shardJob(job, 0).result;
  await gatherJob(job).result;
  expect(resultBytes(remote.folder)).toEqual(resultBytes(local.folder));

  expect(commandLine(study.source, study.design, settings, 'out', 'posix')).toContain(flags);
  const [blob] = readCsv(join(local.folder, 'clusters.csv'));
  expect(blob).toMatchObject({ sign: 'positive', confirmed: true, region: 'Precentral_L' });
  expect(readFileSync(join(local.folder, 'report.html'), 'utf8')).toContain(sentence);
  const [overall] = readCsv(join(local.folder, 'overall.csv'));
  expect([overall.lower < overall.estimate, overall.estimate < overall.upper]).toEqual([true, true]);
  const corrected = readCsv(join(local.folder, 'parcels.csv')).filter(({ p_fwe: p }) => p !== null);
  expect(corrected).toMatchObject([{ region: 'Precentral_L', p_fwe: corrected[0].p }]);
  expect(corrected[0].p).toBeLessThan(0.05);
});

test('each pair of three groups is a run whose corrected p covers all pairs', async () => {
  const folder = scratch();
  const [plain, strong] = [0, 0.9].map((r, seed) => simulatePairs(MASK, { subjects: 24, seed, correlation: () => r }));
  const table = writeStudy(folder, { mask: MASK, pairs: [...plain, ...strong.slice(0, 12)] });
  const arms = ['arm', ...range(36).map((at) => ['none', 'low', 'high'][Math.floor(at / 12)])];
  const lines = readFileSync(table, 'utf8').trim().split('\n');
  put(folder, 'subjects.csv', lines.map((line, at) => `${line},${arms[at]}`).join('\n'));
  const out = join(folder, 'out');
  const quick = '--chains 1 --iterations 20 --permutations 199 --threads 1'.split(' ');
  const analyze = (pairs) =>
    tcgp('analyze', '--subjects', table, '--compare-groups', 'arm', '--compare-pairs', pairs, '--out', out, ...quick);
  expect(await analyze('none:low,none:hihg')).toMatchObject({ code: 2, stderr: expect.stringContaining('hihg') });
  expect(existsSync(out)).toBe(false);
  const { code, stderr } = await analyze('none:low,none:high');
  expect(code, stderr).toBe(0);
  expect(readdirSync(out)).toEqual(['1-low-minus-none', '2-high-minus-none']);
  const [alike, unlike] = readdirSync(out).map((name) => readCsv(join(out, name, 'overall.csv'))[0]);
  expect(alike.p).toBeGreaterThan(0.05);
  expect(unlike.p).toBe(2 / 200);
  expect(readCsv(join(out, '2-high-minus-none/clusters.csv'))[0].p_fwe).toBeGreaterThanOrEqual(2 / 200);
});
