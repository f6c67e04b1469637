import { spawnSync } from 'node:child_process';
import {
  appendFileSync,
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, test, vi } from 'vitest';
import { storedOrder } from '../../../src/services/run/claim';
import { MIXED_ENGINES } from '../../../src/services/run/engine';
import { RunFolder } from '../../../src/services/run/run-folder';
import { startRun } from '../../../src/services/run/start-run';
import { Installation } from '../../../src/services/system/installation';
import { Cancelled } from '../../../src/services/system/pool';
import { ROOT } from '../../support/outside';
import { scratchFolders } from '../../support/scratch';
import { copiesIn, FINISHED_NAMES, installation, namesIn, savedParts, smallRequest } from '../../support/small-run';
import { readMap, resultBytes, savedBlocks, TCGP, tcgp } from '../../support/study-files';

const scratch = scratchFolders();
let finished, stopped, unbroken;

/** The request for a copy of a run and its data. */
async function copyOf({ folder }) {
  const home = scratch();
  cpSync(dirname(folder), home, { recursive: true });
  return smallRequest(home);
}

const resume = async (folder, using = installation) =>
  startRun(using, { ...(await storedOrder(new RunFolder(folder))), threads: 1 }).result;
const readPart = (folder, name) => JSON.parse(readFileSync(join(folder, 'checkpoints', name), 'utf8'));
const writePart = (folder, name, part) => writeFileSync(join(folder, 'checkpoints', name), JSON.stringify(part));

beforeAll(async () => {
  finished = await smallRequest(scratch());
  await startRun(installation, finished).result;
  unbroken = resultBytes(finished.folder);
  stopped = await smallRequest(scratch());
  const run = startRun(installation, stopped, { onBlock: () => run.cancel() });
  await expect(run.result).rejects.toBeInstanceOf(Cancelled);
});

test('a paused run stands still, keeps others out, and goes on to the same results', async () => {
  const request = await smallRequest(scratch());
  const seen = [];
  const run = startRun(installation, request, {
    onProgress: (progress) => seen.push(progress),
    onChecked: () => run.pause(),
  });
  await vi.waitUntil(() => seen.filter(({ paused }) => paused).length > 4, { timeout: 60_000 });
  await expect(startRun(installation, { ...request, overwrite: true }).result).rejects.toThrow(
    /Another process is writing/,
  );
  expect(await tcgp('resume', request.folder)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/Another process/),
  });
  expect(new Set(seen.filter(({ paused }) => paused).map(({ share }) => share)).size).toBe(1);
  run.resume();
  await run.result;
  const shares = seen.map(({ share }) => share);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.at(-1)).toBeGreaterThan(shares[0]);
  expect(resultBytes(request.folder)).toEqual(unbroken);
});

test('a cancelled run, moved with its data and with damaged parts and a stale cache, resumes to the same results', async () => {
  expect(namesIn(stopped.folder)).toEqual(['checkpoints']);
  const { folder } = await copyOf(stopped);
  const [saved] = savedBlocks(folder);
  writeFileSync(join(folder, 'checkpoints/block-3.json'), '{"maps":');
  writePart(folder, 'block-2.json', { ...readPart(folder, saved), of: 'other voxels' });
  writePart(folder, 'permutations-1.json', [1, 2, 3]);
  writeFileSync(join(folder, `.tcgp-images-${crypto.randomUUID()}`), 'images');
  const moved = join(scratch(), 'moved');
  renameSync(dirname(folder), moved);
  const { record } = await resume(join(moved, 'run'));
  expect(resultBytes(join(moved, 'run'))).toEqual(unbroken);
  expect(namesIn(join(moved, 'run'))).toEqual(FINISHED_NAMES);
  expect(record.checks).not.toContainEqual(MIXED_ENGINES);
});

test('an unfinished run is not taken up with other settings, choices or images', async () => {
  const request = await copyOf(stopped);
  const parts = savedParts(request.folder);
  for (const changes of [
    { settings: { ...request.settings, seed: 2 } },
    { design: { ...request.design, resample: true } },
  ])
    await expect(startRun(installation, { ...request, ...changes }).result).rejects.toThrow(
      /other subjects or settings/,
    );
  const [first, second] = request.design.subjects;
  copyFileSync(first.images[0].path, second.images[0].path);
  await expect(resume(request.folder)).rejects.toThrow(/sub-02_rest.nii.gz: The file has changed/);
  expect([savedParts(request.folder), namesIn(request.folder)]).toEqual([parts, ['checkpoints']]);
});

test('a resumed run keeps the parts of another engine and the values of a changed table, and says so', async () => {
  const { folder, design } = await copyOf(stopped);
  const [saved] = savedBlocks(folder);
  const part = readPart(folder, saved);
  writePart(folder, saved, { ...part, engine: 'other kernels', report: { ...part.report, meanThreshold: 1234 } });
  appendFileSync(design.table, 'sub-99,a.nii,b.nii,30,F\n');
  const { record } = await resume(folder);
  expect(record.diagnostics.blocks.map(({ meanThreshold }) => meanThreshold)).toContain(1234);
  expect(record.checks).toContainEqual(MIXED_ENGINES);
  expect(record.warnings.join()).toMatch(/subjects.csv: The table has changed/);
  expect(record.design.subjects).toHaveLength(16);
});

test("the first release's checkpoint is used, with a note", async () => {
  const home = scratch();
  cpSync(join(ROOT, 'tests/fixtures/format-1'), home, { recursive: true });
  const folder = join(home, 'runs/run-2');
  const { report } = readPart(folder, 'block-0.json');
  const { record } = await resume(folder);
  expect(record.diagnostics.blocks[0]).toMatchObject(report);
  expect(record.checks).toContainEqual(MIXED_ENGINES);
});

test("the command that began a run under the first release finishes it with that release's method", async () => {
  const home = scratch();
  cpSync(join(ROOT, 'tests/fixtures/format-1'), home, { recursive: true });
  const folder = join(home, 'runs/run-2');
  const order = await storedOrder(new RunFolder(folder));
  const settings = { ...order.settings, methodVersion: 3, connectivity: 'auto', test: 'sign-flip' };
  // It also spelled some IDs, and named the modalities, in another way.
  const subjects = order.design.subjects.map((subject) => ({ ...subject, id: `OAS1_${subject.id}` }));
  const design = { ...order.design, subjects, modalityNames: ['gm', 'pet'] };
  const { record } = await startRun(installation, { ...order, design, settings, threads: 1 }).result;
  expect(record).toMatchObject({ model: 'marginal', settings: { methodVersion: 1, test: 'permutation' } });
  // The first release finished the same plan as run 1.
  for (const name of ['signed_log_p', 'pip_positive', 'confirmed'])
    expect(readMap(folder, name).values).toEqual(readMap(join(home, 'runs/run-1'), name).values);
});

test("a worker's crash ends the run with its parts kept, and it resumes to the same results", async () => {
  const request = await smallRequest(scratch());
  const crashing = new Installation(ROOT);
  crashing.workerFile = join(scratch(), 'worker.js');
  const real = `require(${JSON.stringify(installation.workerFile)}).default`;
  writeFileSync(
    crashing.workerFile,
    `module.exports = (task) => task.name === 'nullMasses' ? process.exit(9) : ${real}(task);`,
  );
  await expect(startRun(crashing, request).result).rejects.toThrow(/exited with code: 9/);
  expect(savedBlocks(request.folder).length).toBeGreaterThan(2);
  expect(namesIn(request.folder)).toEqual(['checkpoints']);
  await resume(request.folder);
  expect(resultBytes(request.folder)).toEqual(unbroken);
});

test('a disk that fills in the middle of a write gives a clear error, no cut file, and a run that resumes', async (context) => {
  context.skip(process.platform === 'win32', 'needs ulimit');
  // A method without scales, so that the report is the largest file.
  const usual = await smallRequest(scratch());
  const request = { ...usual, settings: { ...usual.settings, model: 'marginal', test: 'permutation' } };
  const { folder } = request;
  await startRun(installation, request).result;
  const unbroken = resultBytes(folder);
  const again = startRun(installation, { ...request, overwrite: true }, { onBlock: () => again.cancel() });
  await expect(again.result).rejects.toBeInstanceOf(Cancelled);
  rmSync(join(folder, 'report.html'));
  // A limit on a file's size cuts a write short just as a full disk does.
  const limited = (blocks) =>
    spawnSync(
      'sh',
      ['-c', `ulimit -f ${blocks}; exec "$@"`, 'sh', process.execPath, TCGP, 'resume', folder, '--threads', '1'],
      { encoding: 'utf8' },
    );
  for (const [blocks, place] of [
    [20, /run\n/],
    [400, /report\.html\n/],
  ]) {
    const { status, stderr } = limited(blocks);
    expect([status, stderr]).toEqual([2, expect.stringMatching(place)]);
    expect(stderr).toMatch(/larger than this drive/);
    expect(namesIn(folder).filter((name) => /^(\.|report|run\.json)/.test(name))).toEqual([]);
  }
  await resume(folder);
  expect(resultBytes(folder)).toEqual(unbroken);
});

test('a finished run is replaced only when asked and only by a sound study, and takes what was derived from it along', async () => {
  const request = await copyOf(finished);
  const { folder, design } = request;
  for (const file of ['compare/compare.json', 'sensitivity/my-notes.txt']) {
    mkdirSync(dirname(join(folder, file)));
    writeFileSync(join(folder, file), '{}');
  }
  await expect(startRun(installation, request).result).rejects.toThrow(/already holds a finished run/);
  const unsound = { ...request, overwrite: true, design: { ...design, mask: design.table } };
  await expect(startRun(installation, unsound).result).rejects.toThrow(/subjects.csv/);
  expect([resultBytes(folder), existsSync(join(folder, 'compare'))]).toEqual([unbroken, true]);
  await startRun(installation, { ...request, overwrite: true, settings: { ...request.settings, seed: 2 } }).result;
  expect(resultBytes(folder)).not.toEqual(unbroken);
  expect(namesIn(folder)).toEqual([...FINISHED_NAMES, 'sensitivity'].sort());
  expect(copiesIn(folder)).toEqual([]);
});

test.each([
  ['damaged', (text) => text.slice(0, 40), /damaged/],
  ['newer', (text) => text.replace(/"formatVersion": \d+/, '"formatVersion": 99'), /newer version/],
])('a %s plan is refused, and it and its parts are left untouched', async (_, spoil, message) => {
  const request = await copyOf(stopped);
  const file = join(request.folder, 'checkpoints/plan.json');
  const spoiled = spoil(readFileSync(file, 'utf8'));
  writeFileSync(file, spoiled);
  await expect(startRun(installation, request).result).rejects.toThrow(message);
  expect([readFileSync(file, 'utf8'), savedParts(request.folder)]).toEqual([spoiled, savedParts(stopped.folder)]);
});
