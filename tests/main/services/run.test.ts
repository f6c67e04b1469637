import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, existsSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, test, vi } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src/contract/settings';
import { Installation } from '../../../src/main/services/installation';
import { Cancelled } from '../../../src/main/services/pool';
import { startRun } from '../../../src/main/services/run/start-run';
import { designStudy } from '../../../src/main/services/study-source';
import { ROOT } from '../../support/outside';
import { scratchFolders } from '../../support/scratch';
import { resultBytes, savedBlocks, TCGP, tcgp, writeStudy } from '../../support/study-files';

const scratch = scratchFolders();
const installation = new Installation(ROOT);
const settings = { ...DEFAULT_SETTINGS, permutations: 120 };
let unbroken;

async function newRequest() {
  const folder = scratch();
  const study = await designStudy(installation, { subjects: writeStudy(folder) }, {});
  return { ...study, settings, folder: join(folder, 'run'), threads: 1, overwrite: false };
}

async function cancelledRun() {
  const request = await newRequest();
  const run = startRun(installation, request, { onBlock: () => run.cancel() });
  await expect(run.result).rejects.toBeInstanceOf(Cancelled);
  return request;
}

beforeAll(async () => {
  const request = await newRequest();
  await startRun(installation, request).result;
  unbroken = resultBytes(request.folder);
});

test('a paused run stands still, keeps others out, and goes on to the same results', async () => {
  const request = await newRequest();
  const seen = [];
  const run = startRun(installation, request, {
    onProgress: (progress) => seen.push(progress),
    onChecked: () => run.pause(),
  });
  await vi.waitUntil(() => seen.filter(({ paused }) => paused).length > 4, { timeout: 60_000 });
  await expect(startRun(installation, request).result).rejects.toThrow(/Another process is writing/);
  expect(new Set(seen.filter(({ paused }) => paused).map(({ share }) => share)).size).toBe(1);
  run.resume();
  await run.result;
  const shares = seen.map(({ share }) => share);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.at(-1)).toBeGreaterThan(0.3);
  expect(resultBytes(request.folder)).toEqual(unbroken);
});

test('a cancelled run, moved with its data and with a damaged part, resumes to the same results', async () => {
  const { folder } = await cancelledRun();
  expect(savedBlocks(folder).length).toBeGreaterThan(0);
  expect(existsSync(join(folder, 'run.json'))).toBe(false);
  writeFileSync(join(folder, 'checkpoints/block-3.json'), '{"maps":');
  const moved = join(scratch(), 'moved');
  renameSync(dirname(folder), moved);
  expect((await tcgp('resume', join(moved, 'run'), '--threads', '2')).code).toBe(0);
  expect(resultBytes(join(moved, 'run'))).toEqual(unbroken);
});

test('an unfinished run is not taken up with other settings or changed images', async () => {
  const request = await cancelledRun();
  await expect(startRun(installation, { ...request, settings: { ...settings, seed: 2 } }).result).rejects.toThrow(
    /other subjects or settings/,
  );
  const [first, second] = request.design.subjects;
  copyFileSync(first.images[0].path, second.images[0].path);
  await expect(startRun(installation, request).result).rejects.toThrow(/sub-02_rest.nii.gz: The file has changed/);
});

test('a killed process leaves a run that resumes at once', async () => {
  const { folder, design } = await newRequest();
  const child = spawn(process.execPath, [
    TCGP,
    'analyze',
    '--subjects',
    design.table,
    '--out',
    folder,
    '--permutations',
    '120',
    '--threads',
    '1',
  ]);
  const ended = once(child, 'exit');
  while (savedBlocks(folder).length === 0 && child.exitCode === null) await sleep(5);
  child.kill('SIGKILL');
  await ended;
  expect(existsSync(join(folder, '.lock'))).toBe(true);
  expect((await tcgp('resume', folder)).code).toBe(0);
  expect(resultBytes(folder)).toEqual(unbroken);
});
