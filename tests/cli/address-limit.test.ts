import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { flagsToFit, threadsThatFit } from '../../src/services/system/address-space';
import { needShared } from '../support/outside';
import { scratchFolders } from '../support/scratch';
import { SMALL_FLAGS, smallRequest } from '../support/small-run';
import { readCsv, resultBytes, TCGP, tcgp } from '../support/study-files';

const scratch = scratchFolders();
const USUAL_KB = 8_388_608;
const limited = (kilobytes, words) => [
  '-c',
  `ulimit -v ${kilobytes}; exec "$@"`,
  'sh',
  process.execPath,
  TCGP,
  ...words,
];
const under = (kilobytes, ...words) =>
  new Promise((done) => {
    execFile('sh', limited(kilobytes, words), (error, _, stderr) => done({ code: error?.code ?? 0, stderr }));
  });
const analysis = async () => ['analyze', '--subjects', (await smallRequest(scratch())).design.table, ...SMALL_FLAGS];

test('a limit that leaves room for every core costs nothing, and a larger one never gives fewer threads', () => {
  expect([flagsToFit(2 ** 40, 16), flagsToFit(2 ** 40, 128).length]).toEqual([[], 2]);
  const threads = [1, 3, 4, 8, 16, 24, 64].map((gigabytes) => threadsThatFit(gigabytes * 2 ** 30, true));
  expect(threads).toEqual([...threads].sort((one, other) => one - other));
  expect([threads[0], threads[3]]).toEqual([0, 4]);
});

describe.skipIf(process.platform !== 'linux')('under ulimit -v', () => {
  test('an analysis that asks for 64 threads gives the maps that it gives without the limit', async () => {
    const [words, free, bound] = [await analysis(), join(scratch(), 'run'), join(scratch(), 'run')];
    await tcgp(...words, '--threads', '1', '--out', free);
    expect(await under(USUAL_KB, ...words, '--threads', '64', '--out', bound)).toMatchObject({ code: 0 });
    expect(resultBytes(bound)).toEqual(resultBytes(free));
  });

  test("the authors' example is analysed and exported", async (context) => {
    const data = needShared(context, 'data/reference-2d');
    const run = join(scratch(), 'run');
    const images = [1, 2].flatMap((number) => [`--image${number}`, join(data, `image${number}.nii.gz`)]);
    expect(await under(USUAL_KB, 'analyze', ...images, '--preset', 'quick', '--out', run)).toMatchObject({ code: 0 });
    expect(readCsv(join(run, 'clusters.csv')).some(({ confirmed }) => confirmed)).toBe(true);
    expect(await under(USUAL_KB, 'export', run, '--out', join(run, '../export'))).toMatchObject({ code: 0 });
  });

  test('a limit that is too low is named as the cause', async () => {
    expect(await under(1_900_000, ...(await analysis()), '--out', join(scratch(), 'run'))).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/address space to 1\.8 GB \(ulimit -v 1900000\)/),
    });
  });

  test.each([
    ['SIGTERM', [1, null]],
    ['SIGKILL', [null, 'SIGKILL']],
  ])('%s reaches the process that does the work', async (signal, ending) => {
    const run = join(scratch(), 'run');
    const words = [...(await analysis()), '--iterations', '50000', '--threads', '1', '--out', run];
    const child = spawn('sh', limited(USUAL_KB, words), { stdio: ['ignore', 'pipe', 'ignore'] });
    await vi.waitUntil(() => existsSync(join(run, 'checkpoints/plan.json')), { timeout: 100_000 });
    expect(parseInt(readFileSync(join(run, '.lock'), 'utf8'))).not.toBe(child.pid);
    child.kill(signal);
    // Its output closes only when both have ended.
    child.stdout.resume();
    expect([await once(child, 'close'), existsSync(join(run, 'run.json'))]).toEqual([ending, false]);
  });
});
