// Windows's refusals, injected: no system that the tests run on makes them by itself.
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { Random } from '../../../src/core/numeric/random';
import { ProjectFolder } from '../../../src/services/project/project-folder';
import { storedOrder } from '../../../src/services/run/claim';
import { RunFolder } from '../../../src/services/run/run-folder';
import { startRun } from '../../../src/services/run/start-run';
import { saveFile } from '../../../src/services/system/files';
import { removeCopies, withCopy } from '../../../src/services/working-copy/copy-files';
import { range } from '../../support/numbers';
import { scratchFolders } from '../../support/scratch';
import { copiesIn, installation, namesIn, savedParts, smallRequest } from '../../support/small-run';
import { resultBytes } from '../../support/study-files';

/** `fault` gives the code to fail with, 'pending' to succeed and do nothing, or nothing to let the call through. */
const system = vi.hoisted(() => ({ fault: null }));
vi.mock('node:fs/promises', async (original) => {
  const files = await original();
  const faulty = (name) => [
    name,
    async (...given) => {
      const code = system.fault?.(name, name === 'rename' ? given[1] : given[0]);
      if (code === 'pending') return undefined;
      if (code) throw Object.assign(new Error(`${code}: ${name}`), { code, syscall: name });
      return files[name](...given);
    },
  ];
  return { ...files, ...Object.fromEntries(['rename', 'rm', 'rmdir', 'unlink'].map(faulty)) };
});
vi.mock('node:timers/promises', async (original) => {
  const timers = await original();
  return { ...timers, setTimeout: (ms) => timers.setTimeout(ms / 100) };
});

const scratch = scratchFolders();
let request;

beforeAll(async () => {
  request = await smallRequest(scratch());
  await startRun(installation, request).result;
});
afterEach(() => (system.fault = null));

function failAtRandom(seed) {
  const random = new Random(seed);
  const failed = [];
  system.fault = (name) => {
    if (random.uniform() > 0.3) return undefined;
    failed.push(name);
    return random.uniform() < 0.5 ? 'EPERM' : 'EBUSY';
  };
  return failed;
}

test('20 runs in which 3 of 10 renames and deletes fail all give the files of an undisturbed run', async () => {
  const [names, bytes] = [namesIn(request.folder), resultBytes(request.folder)];
  const folder = join(scratch(), 'run');
  const failed = failAtRandom(1);
  for (const round of range(20)) {
    const before = failed.length;
    // Every other run replaces the one before.
    if (round % 2 === 0) rmSync(folder, { recursive: true, force: true });
    await startRun(installation, { ...request, folder, overwrite: true }).result;
    expect(failed.length).toBeGreaterThan(before);
    expect([namesIn(folder), resultBytes(folder)]).toEqual([names, bytes]);
  }
  expect(failed).toEqual(expect.arrayContaining(['rename', 'rm', 'rmdir']));
}, 900_000);

test('a project is saved through such failures', async () => {
  const project = await ProjectFolder.create(join(scratch(), 'project'));
  const failed = failAtRandom(1);
  for (const seed of range(12)) await project.update({ settings: { ...project.content.settings, seed } });
  expect([failed.length > 0, (await ProjectFolder.open(project.path)).content.settings.seed]).toEqual([true, 11]);
});

test('a table that Excel holds is named, and the run then resumes from all its parts', async () => {
  const folder = join(scratch(), 'run');
  await startRun(installation, { ...request, folder }).result;
  system.fault = (_, path) => basename(path) === 'clusters.csv' && 'EBUSY';
  await expect(startRun(installation, { ...request, folder, overwrite: true }).result).rejects.toThrow(
    /clusters\.csv: Another program, such as Excel, has this file open.*resume the run/,
  );
  expect(savedParts(folder).length).toBeGreaterThan(4);
  system.fault = null;
  await startRun(installation, { ...(await storedOrder(new RunFolder(folder))), threads: 1 }).result;
  expect(resultBytes(folder)).toEqual(resultBytes(request.folder));
});

test('a file that stays held is left as it was, with no draft beside it, and other faults are not tried again', async () => {
  const folder = scratch();
  const file = join(folder, 'table.csv');
  writeFileSync(file, 'before');
  system.fault = (name) => name === 'rename' && 'EPERM';
  await expect(saveFile(file, 'after')).rejects.toThrow(/has this file open/);
  expect([readFileSync(file, 'utf8'), namesIn(folder)]).toEqual(['before', ['table.csv']]);
  system.fault = vi.fn((name) => name === 'rename' && 'ENOSPC');
  await expect(saveFile(file, 'after')).rejects.toThrow(/disk is full/);
  expect(system.fault.mock.calls.filter(([name]) => name === 'rename')).toHaveLength(1);
});

test('a working copy that Windows lists until it is closed is not removed a second time', async () => {
  const folder = scratch();
  let removals = 0;
  system.fault = () => (removals++ === 0 ? 'pending' : 'EPERM');
  await withCopy(folder, async () => {
    expect(copiesIn(folder)).toHaveLength(1);
    await removeCopies(folder);
  });
  expect(removals).toBe(1);
});

test('a working copy that cannot be removed while it is open goes once it is closed', async () => {
  const folder = scratch();
  system.fault = () => 'EBUSY';
  const [name] = await withCopy(folder, async () => {
    await removeCopies(folder);
    system.fault = null;
    return copiesIn(folder);
  });
  expect([typeof name, existsSync(join(folder, name))]).toEqual(['string', false]);
});
