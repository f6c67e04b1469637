import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { DEFAULT_SLURM_OPTIONS, parseSlurmOption } from '../../../src/contract/run/slurm';
import { ProjectFolder } from '../../../src/services/project/project-folder';
import { MIXED_ENGINES } from '../../../src/services/run/engine';
import { readResults } from '../../../src/services/run/read-results';
import { RunFolder } from '../../../src/services/run/run-folder';
import { startRun } from '../../../src/services/run/start-run';
import { gatherJob, prepareJob, shardJob } from '../../../src/services/slurm/jobs';
import { jobScript, quoted } from '../../../src/services/slurm/scripts';
import { describeShards, missingShards, partsOf, readLayout } from '../../../src/services/slurm/shards';
import { planForSlurm } from '../../../src/services/slurm/submit';
import { closeCopy, createNamedCopy } from '../../../src/services/working-copy/copy-files';
import { range } from '../../support/numbers';
import { findProgram, needProgram, ROOT } from '../../support/outside';
import { scratchFolders } from '../../support/scratch';
import {
  copiesIn,
  FINISHED_NAMES,
  installation,
  namesIn,
  savedParts,
  SMALL_FLAGS,
  smallRequest,
} from '../../support/small-run';
import { readRecord, resultBytes, TCGP, tcgp } from '../../support/study-files';

const scratch = scratchFolders();
let local;

beforeAll(async () => {
  const request = await smallRequest(scratch());
  await startRun(installation, request).result;
  local = request.folder;
});

test('shards share out every part once, and are named as Slurm reads them', () => {
  fc.assert(
    fc.property(fc.nat(40), fc.nat(30), fc.integer({ min: 1, max: 50 }), (blocks, batches, count) => {
      const parts = range(count).map((shard) =>
        partsOf({ blocks: range(blocks), batches: range(batches) }, shard, count),
      );
      const joined = (kind) => parts.flatMap((part) => part[kind]).sort((a, b) => a - b);
      expect([joined('blocks'), joined('batches')]).toEqual([range(blocks), range(batches)]);
    }),
  );
  expect(describeShards([0, 1, 2, 5, 7, 8])).toBe('0-2,5,7-8');
});

test('paths stay text in a script, and options that could not are refused', (context) => {
  context.skip(!findProgram('sh'), 'needs sh');
  const word = `it's "$(echo run)" \`echo\` \\ é;\n#SBATCH --x`;
  const script = jobScript('gather', DEFAULT_SLURM_OPTIONS, ['printf', '%s|', word]);
  expect(execFileSync('sh', ['-c', script], { encoding: 'utf8' }).split('|').slice(0, 3)).toEqual([
    word,
    'submit',
    '.',
  ]);
  const bad = { partition: 'a\nb', account: 'my lab', time: 'soon', memory: '8', threads: '0', shards: '1.5' };
  for (const [name, text] of Object.entries(bad)) expect(parseSlurmOption(name, text), name).toHaveProperty('fault');
});

test('the working copy is private and goes even if a shard is missing, and a preparation by another engine is noted', async () => {
  const order = await smallRequest(scratch());
  await planForSlurm(installation, { order, changes: {}, command: ['tcgp'] });
  const folder = new RunFolder(order.folder);
  const job = { installation, folder, threads: 1, shards: 2 };
  await expect(shardJob(job, 0).result).rejects.toThrow(/preparation job has not finished/);
  await prepareJob(job).result;
  expect(copiesIn(folder.path).map((name) => statSync(join(folder.path, name)).mode & 0o777)).toEqual([0o600, 0o600]);
  await shardJob(job, 0).result;
  await expect(gatherJob(job).result).rejects.toThrow(/Shard 1 did not finish/);
  expect([copiesIn(folder.path), await missingShards(folder, await readLayout(folder), 2)]).toEqual([[], [1]]);

  await prepareJob(job).result;
  const file = join(folder.checkpointFolder, 'prepared.json');
  writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, 'utf8')), engine: 'other kernels' }));
  await shardJob(job, 1).result;
  expect((await gatherJob(job).result).record.checks).toContainEqual(MIXED_ENGINES);
  expect(resultBytes(folder.path)).toEqual(resultBytes(local));
});

describe('on a real Slurm', () => {
  const control = (action) =>
    spawnSync('sh', [join(ROOT, 'scripts/test-slurm.sh'), action, home], { encoding: 'utf8' });
  const slurm = (program, ...words) => execFileSync(program, words, { encoding: 'utf8' }).trim();
  const drained = () => vi.waitUntil(() => slurm('squeue', '--noheader') === '', { timeout: 200_000, interval: 500 });
  const hold = (state) => slurm('scontrol', 'update', 'PartitionName=test', `State=${state}`);
  let home;

  afterAll(() => {
    vi.unstubAllEnvs();
    if (home === undefined) return;
    control('stop');
    rmSync(home, { recursive: true, force: true });
  });

  test('a run planned elsewhere gives the local results, and submitting again neither doubles nor repeats work', async (context) => {
    needProgram(context, findProgram('sbatch'), 'Slurm (Debian: slurm-wlm and munge)');
    home = mkdtempSync(join(tmpdir(), 'tcgp-slurm-'));
    const started = control('start');
    context.skip(started.status === 77, started.stderr.trim());
    expect(started.status, started.stderr).toBe(0);
    for (const name of Object.keys(process.env)) if (/^(SLURM|SBATCH)_/.test(name)) vi.stubEnv(name, undefined);
    vi.stubEnv('SLURM_CONF', started.stdout.trim());
    vi.stubEnv('XDG_STATE_HOME', join(home, 'user'));
    // None of these may count, though Slurm puts them above a script's own options.
    const habits = {
      PARTITION: 'other',
      ACCOUNT: 'other',
      TIMELIMIT: '1',
      MEM_PER_CPU: '9',
      ARRAY_INX: '0-3',
      WAIT: '1',
    };
    for (const [name, value] of Object.entries({ ...habits, OUTPUT: '/dev/null', ERROR: '/dev/null', JOB_NAME: 'x' }))
      vi.stubEnv(`SBATCH_${name}`, value);

    const { folder: planned, design } = await smallRequest(scratch());
    const study = ['--subjects', design.table, '--covariates', 'age', ...SMALL_FLAGS];
    const resources = ['--shards', '3', '--threads', '1', '--memory', '2G', '--time', '10', '--account', 'lab-1'];
    expect((await tcgp('submit', planned, ...study, ...resources, '--plan-only')).code).toBe(0);
    const remote = join(scratch(), `it's $HOME 100%j "é"`);
    const run = join(remote, 'run');
    mkdirSync(remote);
    renameSync(planned, run);
    renameSync(dirname(design.table), join(remote, 'images'));
    const submit = (...words) => tcgp('submit', run, ...words);
    expect(await submit()).toMatchObject({ code: 2, stderr: expect.stringMatching(/does not exist[^]*--data/) });
    const refused = await submit('--data', remote, '--partition', 'absent');
    expect(refused).toMatchObject({ code: 2, stderr: expect.stringMatching(/Slurm refused.*partition/) });

    hold('DOWN');
    const [, array] = /Job (\d+) computes shards 0-2/.exec((await submit('--partition', 'test')).stdout);
    const queue = () => slurm('squeue', '--noheader', '--array', '--format=%i %P %a %l %m %c');
    const before = queue();
    expect(before.split('\n').map((line) => line.replace(/^\S+ /, ''))).toEqual(Array(5).fill('test lab-1 10:00 2G 1'));
    expect([(await submit()).stdout, queue()]).toEqual([expect.stringMatching(/still in the queue/), before]);
    slurm('scancel', `${array}_1`);
    hold('UP');
    await drained();
    const logs = () =>
      namesIn(join(run, 'cluster/logs')).map((name) => readFileSync(join(run, 'cluster/logs', name), 'utf8'));
    expect(logs().join()).toMatch(/Shard 1 did not finish/);
    expect([savedParts(run).length > 0, copiesIn(run), existsSync(join(run, 'run.json'))]).toEqual([true, [], false]);

    hold('DOWN');
    // For a centre that refuses --mem and arrays. The run remembers both, up to the jobs that finish it below.
    vi.stubEnv('SBATCH_MEM_PER_CPU', undefined);
    const { stdout: apart } = await submit('--memory', 'none', '--no-arrays', '--shards', '2');
    expect(apart).toMatch(/Jobs \d+ and \d+ compute shards 0-1/);
    expect(queue()).toMatch(/^(\d+ test lab-1 10:00 0 1\n?){4}$/);
    expect(readFileSync(join(run, 'cluster/shard.sh'), 'utf8')).not.toMatch(/--mem|ARRAY|%a/);
    const leaveCopy = async () => {
      const { file, name } = await createNamedCopy(run);
      await closeCopy(file);
      return join(run, name);
    };
    await leaveCopy();
    expect([(await submit('--cancel')).code, queue(), copiesIn(run)]).toEqual([0, '', []]);

    await submit();
    const left = [await leaveCopy(), await leaveCopy()];
    const unrelated = ['resume', scratch()];
    expect((await tcgp(...unrelated)).stderr).not.toMatch(/working copy/);
    slurm('scancel', '--partition=test');
    await drained();
    const { stderr: told } = await tcgp(...unrelated);
    for (const text of [...left, '--cancel']) expect(told).toContain(text);
    // On a terminal it asks, and only a yes removes them.
    const answer = (input) =>
      spawnSync('script', ['-qc', [process.execPath, TCGP, ...unrelated].map(quoted).join(' '), '/dev/null'], {
        input,
      });
    expect([String(answer('\n').stdout), copiesIn(run).length]).toEqual([expect.stringContaining('Remove it?'), 2]);
    expect([String(answer('y\n').stdout), copiesIn(run)]).toEqual([expect.stringContaining('Removed.'), []]);
    hold('UP');
    expect((await submit('--threads', '2', '--shards', '3')).stdout).toMatch(/computes shard 1\./);
    await drained();
    expect(resultBytes(run), logs().join()).toEqual(resultBytes(local));
    expect(namesIn(run)).toEqual([...FINISHED_NAMES, 'cluster'].sort());
    expect(readRecord(run).study).toEqual(readRecord(local).study);
    expect(readRecord(run).checks).toEqual(readRecord(local).checks);
    const project = await ProjectFolder.open(run);
    expect([await project.missingFiles(), (await readResults(project.runFolder(1))).mask.voxels.length]).toEqual([
      [],
      567,
    ]);
  });
});
