import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src/contract/analysis/settings';
import { commandLine } from '../../../src/core/publish/files/command-line';
import { storedOrder } from '../../../src/services/run/claim';
import { RunFolder } from '../../../src/services/run/run-folder';
import { startRun } from '../../../src/services/run/start-run';
import { gatherJob, prepareJob, shardJob } from '../../../src/services/slurm/jobs';
import { planForSlurm } from '../../../src/services/slurm/submit';
import { Cancelled } from '../../../src/services/system/pool';
import { wholeMask } from '../../support/grids';
import { writeGroups } from '../../support/group-study';
import { scratchFolders } from '../../support/scratch';
import { installation } from '../../support/small-run';
import { design } from '../../support/small-study';
import { readCsv, resultBytes, tcgp } from '../../support/study-files';

const scratch = scratchFolders();
const settings = { ...DEFAULT_SETTINGS, chains: 1, iterations: 60, permutations: 200, blocks: 'atlas', space: 'mni' };
let study, local;
const request = () => ({ ...study, settings, folder: join(scratch(), 'run'), threads: 1, overwrite: false });

beforeAll(async () => {
  const source = writeGroups(scratch(), wholeMask([11, 11, 9], [-55, -22, 38], 3), 24);
  study = await design(source, {
    covariates: ['age'],
    compareGroups: 'diagnosis',
    compareLevels: ['controls', 'patients'],
  });
  local = request();
  await startRun(installation, local).result;
});

test("a comparison names the direction in the user's words, and who was left out", () => {
  expect(study.census.leftOut[0]).toMatchObject({
    reason: 'in neither of the compared groups',
    names: ['sub-153', 'sub-154'],
  });
  expect(commandLine(study.source, study.design, settings, 'out', 'posix')).toContain(
    '--compare-groups diagnosis --compare-levels controls,patients',
  );
  const [cluster] = readCsv(join(local.folder, 'clusters.csv'));
  expect(cluster).toMatchObject({ sign: 'positive', first_group: 'controls', second_group: 'patients' });
  expect(cluster.sample_correlation).toBeCloseTo(
    cluster.sample_correlation_second - cluster.sample_correlation_first,
    3,
  );
  expect(cluster.sample_correlation_second_lower).toBeGreaterThan(cluster.sample_correlation_first_upper);
  const report = readFileSync(join(local.folder, 'report.html'), 'utf8');
  expect(report).toContain('confirmed: 1 higher in patients than in controls');
  expect(report).toContain('controls (28 subjects) and patients (24 subjects)');
  expect(report).not.toMatch(/Sample r</i);
});

test('resuming and the Slurm jobs give the same maps and tables', async () => {
  const stopped = request();
  const run = startRun(installation, stopped, { onBlock: () => run.cancel() });
  await expect(run.result).rejects.toBeInstanceOf(Cancelled);
  await startRun(installation, { ...(await storedOrder(new RunFolder(stopped.folder))), threads: 1 }).result;

  const order = request();
  await planForSlurm(installation, { order, changes: {}, command: ['tcgp'] });
  const job = { installation, folder: new RunFolder(order.folder), threads: 1, shards: 2 };
  await prepareJob(job).result;
  for (const shard of [0, 1]) await shardJob(job, shard).result;
  await gatherJob(job).result;
  const expected = resultBytes(local.folder);
  expect(expected).toHaveProperty(['maps/sample_correlation_second.nii.gz']);
  expect([resultBytes(stopped.folder), resultBytes(order.folder)]).toEqual([expected, expected]);
});

test('a simulation from the run counts subjects per group', async () => {
  const quick = '--subjects 40 --replicates 1 --threads 1 --chains 1 --iterations 60 --permutations 100'.split(' ');
  const out = join(scratch(), 'power');
  const { stdout } = await tcgp('simulate', '--from-run', local.folder, '--out', out, ...quick);
  expect(stdout).toMatch(/Higher in the second group\s+Per group/);
  const { summary } = JSON.parse(readFileSync(join(out, 'simulation.json'), 'utf8'));
  expect(summary.at(-1)).toMatchObject({ subjects: 40, confirmed: true, positive: { detection: { mean: 1 } } });
});
