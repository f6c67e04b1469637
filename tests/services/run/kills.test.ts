import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Random } from '../../../src/core/numeric/random';
import { startRun } from '../../../src/services/run/start-run';
import { range } from '../../support/numbers';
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
import { resultBytes, TCGP, tcgp } from '../../support/study-files';

const scratch = scratchFolders();

// A moment is a count of calls on the file system, so that it falls in its stage on a machine of any speed.
const KILLER = `
const files = require('node:fs/promises');
if (require('node:worker_threads').isMainThread) {
  const { stage, calls, delay } = JSON.parse(process.env.KILL_AT);
  let left = null;
  for (const name of ['open', 'rename', 'rm', 'statfs']) {
    const real = files[name];
    files[name] = (path, ...rest) => {
      if (new RegExp(stage).test(String(path))) left ??= calls;
      const kill = () => process.kill(process.pid, 'SIGKILL');
      if (left !== null && left-- === 0) delay ? setTimeout(kill, delay) : kill();
      return real(path, ...rest);
    };
  }
}`;

/** For each stage in order: the file that it first touches, and how many calls later it is still going. */
const STAGES = [
  ['tcgp-images', 2],
  ['block-\\d', 4],
  ['block-\\d', 4],
  ['permutations-\\d', 4],
  ['nii\\.gz\\.', 20],
];

function stageOf(run) {
  const parts = savedParts(run);
  if (existsSync(join(run, 'maps'))) return 'report';
  if (namesIn(join(run, 'checkpoints')).some((name) => name.startsWith('permutations'))) return 'permute';
  return parts.length > 0 ? 'sample' : 'load';
}

test('runs killed at 20 random moments resume, on any number of threads, to the maps of an unbroken run', async () => {
  const home = scratch();
  const request = await smallRequest(home);
  await startRun(installation, request).result;
  const unbroken = resultBytes(request.folder);
  writeFileSync(join(home, 'killer.js'), KILLER);
  const random = new Random(7);
  const below = (count) => Math.floor(count * random.uniform());
  const threads = () => ['--threads', String(1 + below(3))];
  const met = [];

  for (const round of range(4)) {
    const run = join(home, `run-${round}`);
    let words = ['analyze', '--subjects', request.design.table, '--covariates', 'age', '--out', run, ...SMALL_FLAGS];
    for (const [index, [stage, calls]] of STAGES.entries()) {
      const moment = {
        stage: `${stage}${index > 0 ? '.*draft' : ''}`,
        calls: below(calls + 1),
        delay: index === 0 ? below(40) : 0,
      };
      const env = { ...process.env, KILL_AT: JSON.stringify(moment) };
      const child = spawn(process.execPath, ['-r', join(home, 'killer.js'), TCGP, ...words, ...threads()], {
        env,
        stdio: 'ignore',
      });
      expect(await once(child, 'exit'), `${round} ${stage}`).toEqual([null, 'SIGKILL']);
      expect(namesIn(run)).toContain('.lock');
      met.push(stageOf(run));
      // A cache has a name only for the moment in which it is empty.
      if (index > 0) expect(copiesIn(run)).toEqual([]);
      words = ['resume', run];
    }
    expect((await tcgp(...words, ...threads())).code).toBe(0);
    expect(resultBytes(run)).toEqual(unbroken);
    expect(namesIn(run)).toEqual(FINISHED_NAMES);
  }
  expect(met).toHaveLength(20);
  expect([...new Set(met)].sort()).toEqual(['load', 'permute', 'report', 'sample']);
});
