// What the window and the command do with a finished run whose images have moved.
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test, vi } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src/contract/analysis/settings';
import { fromOutcome } from '../../../src/contract/common/problem';
import { journalStyle } from '../../../src/contract/tools/export';
import { designFromSetup, joinTable } from '../../../src/core/cohort/setup';
import { createApi } from '../../../src/services/desktop/api';
import { Session } from '../../../src/services/desktop/session';
import { wholeMask } from '../../support/grids';
import { scratchFolders } from '../../support/scratch';
import { installation } from '../../support/small-run';
import { readCsv, tcgp, writeStudy } from '../../support/study-files';

const scratch = scratchFolders();
const home = scratch();
const host = { preferencesFile: join(home, 'preferences.json'), projectsFolder: home, emit: () => undefined };
const api = createApi(new Session(installation, host));
const settings = { ...DEFAULT_SETTINGS, chains: 1, iterations: 40, permutations: 50 };
const { pipThreshold, minCluster, alpha } = settings;
const request = { run: 1, rule: { pipThreshold, minCluster, alpha }, style: journalStyle() };

async function ask(method, given = null, answer = undefined) {
  host.choose = async () => [answer];
  host.chooseNewPath = vi.fn(async () => answer);
  return fromOutcome(await api(method, given));
}

beforeAll(async () => {
  const { folder } = await ask('newProject', null, join(home, 'project'));
  const table = writeStudy(join(home, 'data'), { mask: wholeMask([7, 7, 6], [-49, -16, 42], 3), subjects: 16 });
  const data = await ask('pickSubjectsTable', null, table);
  await ask('saveProject', { folder, data, settings });
  await ask('startRun', { ...designFromSetup(data, joinTable(data, await ask('readTable', table))), settings });
  await vi.waitUntil(async () => (await ask('getProject')).runs[0].state === 'finished', { timeout: 100_000 });
  await ask('closeProject');
  renameSync(join(home, 'data'), join(home, 'moved'));
  await ask('openProject', null, folder);
  expect((await ask('relink', null, join(home, 'moved'))).missingFiles).toEqual([]);
});

test('after Locate files every follow-up finds the images, in the window and on the command line', async () => {
  const evidence = await ask('getEvidence', { run: 1, sets: [{ kind: 'cluster', members: Int32Array.of(0, 1) }] });
  expect(Object.values(evidence)[0].points).toHaveLength(16);
  expect(await ask('compareRun', 1)).not.toBeNull();
  expect(await ask('assessRobustness', 1)).not.toBeNull();
  const compared = await tcgp('compare', join(home, 'project/runs/run-1'), '--out', join(home, 'compared'));
  expect(compared).toMatchObject({ code: 0 });
});

test("subjects' values replace a file only through the dialog that asks, and never one that the project reads", async () => {
  const [file, table] = [join(home, 'values.csv'), join(home, 'moved/subjects.csv')];
  writeFileSync(file, 'earlier');
  await ask('exportSubjects', request, file);
  expect([host.chooseNewPath.mock.lastCall[2], readCsv(file).length >= 16]).toEqual(['file', true]);
  const before = readFileSync(table);
  await expect(ask('exportSubjects', request, table)).rejects.toThrow(/The project reads this file/);
  expect(readFileSync(table)).toEqual(before);
});
