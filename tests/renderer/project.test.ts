// A project stays true to its files, and loses nothing that the user did.
import { cpSync, existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { presetChanges, presetOf, presetSettings } from '../../src/contract/analysis/presets';
import { editRow } from '../../src/core/cohort/pairing/pairing';
import { repeatFault } from '../../src/core/cohort/pairing/subject-ids';
import { ask } from '../../src/renderer/bridge';
import { useImageSearch } from '../../src/renderer/data/use-image-search';
import { useExport } from '../../src/renderer/stores/export';
import { useFalff } from '../../src/renderer/stores/falff';
import { useResults } from '../../src/renderer/stores/results';
import { LastStudy } from '../../src/services/working-copy/last-study';
import { range } from '../support/numbers';
import { scratchFolders } from '../support/scratch';
import { readRecord, resultBytes, tcgp } from '../support/study-files';
import { addSubject, imageOf, openWindow, writeAges } from '../support/window';

const scratch = scratchFolders();
const IDS = range(12).map((at) => `sub-${String(at + 1).padStart(2, '0')}`);
const AGES = Object.fromEntries(IDS.map((id, at) => [id, 20 + ((at * 7) % 31)]));

async function started(ages = AGES) {
  const home = scratch();
  const data = join(home, 'data');
  IDS.forEach((id, at) => addSubject(data, id, at + 1));
  writeAges(data, ages);
  const window = openWindow(home);
  await window.create(data);
  const withdraw = (id) => ['task', 'rest'].forEach((name) => rmSync(join(data, name, id), { recursive: true }));
  const reopen = () => window.act(window.project.close).then(() => window.open(join(home, 'project')));
  return { ...window, home, data, withdraw, reopen, notice: () => window.project.notice.join(' ') };
}

describe('a run uses the data on screen, and its record stays', () => {
  test("locating gives no one another's images, finds a renamed subject by content, and asks about a changed image", async () => {
    const { act, project, files, host, data, home, row, run, withdraw, reopen } = await started();
    await run();
    withdraw('sub-03');
    addSubject(data, 'sub-26', 26);
    addSubject(data, 'sub-05', 55);
    for (const name of ['task', 'rest']) renameSync(join(data, name, 'sub-04'), join(data, name, 'sub-104'));
    const moved = join(home, 'moved');
    renameSync(data, moved);
    await reopen();
    await act(project.relink, moved);
    expect(['sub-03', 'sub-04', 'sub-05'].map((id) => row(id).images[0].path)).toEqual([
      imageOf(data, 'task', 'sub-03'),
      imageOf(moved, 'task', 'sub-104'),
      imageOf(moved, 'task', 'sub-05'),
    ]);
    expect(host.questions.map(({ detail }) => detail)).toEqual([expect.stringContaining('task/sub-05/con_0001')]);
    await ask('getResults', 1);
    const table = readFileSync(join(home, 'project/runs/run-1/subjects.csv'), 'utf8');
    expect(table).not.toMatch(/sub-26|moved.task.sub-05/);
    expect(table).toMatch(/moved.task.sub-104/);

    expect(files.rowsWithoutFiles.map(({ id }) => id)).toEqual(['sub-03']);
    await act(() => project.toggleRow(row('sub-03')));
    expect(files.missing).toEqual([]);
  });

  test('a corrected table stops the run once, says what changed, and is then used', async () => {
    const { data, home, run, notice, study } = await started();
    const stale = study.order;
    writeAges(data, { ...AGES, 'sub-02': 72 });
    await expect(ask('startRun', stale)).rejects.toThrow(/table has changed/);
    expect(await run()).toBeNull();
    expect(notice()).toContain('age of sub-02 from 27 to 72');
    expect(await run()).toBe(1);
    expect(readFileSync(join(home, 'project/runs/run-1/subjects.csv'), 'utf8')).toMatch(/sub-02.*,72\n/);
  });

  test('third images are missed and located, and a moved table is called missing', async () => {
    const { act, project, files, study, data, home } = await started();
    cpSync(join(data, 'task'), join(data, 'grey'), { recursive: true });
    const found = await act(() => ask('pickImages', 'folder'), join(data, 'grey'));
    await act(() => project.editData({ covariateImage: { ...found, name: 'grey', kind: null } }));
    renameSync(join(data, 'grey'), join(home, 'elsewhere'));
    renameSync(join(data, 'people.csv'), join(home, 'people.csv'));
    await act(files.look);
    expect([files.missing.length, study.error.file, study.problems]).toEqual([13, join(data, 'people.csv'), []]);
    // The other modalities' files have the same names, so only the whole folder tells these apart.
    renameSync(join(home, 'elsewhere'), join(home, 'grey'));
    await act(project.relink, home);
    expect([files.missing, study.error]).toEqual([[], null]);
  });

  test('a project that is moved while open is not made anew, and keeps the edits since', async () => {
    const { act, app, project, files, runs, home, run, row, analysed } = await started();
    await run();
    renameSync(join(home, 'project'), join(home, 'renamed'));
    await act(() => project.toggleRow(row('sub-07')));
    expect([app.error.cause, files.projectLost]).toEqual([expect.stringMatching(/moved or deleted/), true]);
    expect(existsSync(join(home, 'project'))).toBe(false);
    await act(() => project.open(null), join(home, 'renamed'));
    expect([analysed().includes('sub-07'), runs.finished.length]).toEqual([false, 1]);

    rmSync(join(home, 'renamed/runs'), { recursive: true });
    await act(() => ask('refreshRuns', null));
    expect(runs.runs[0]).toMatchObject({ state: 'stopped', hasFiles: false });
  });

  test('the shortcut waits for the checks, and pressed twice starts one run', async () => {
    const { act, app, runs } = await started();
    app.screen = 'results';
    await runs.startByShortcut();
    await act(runs.startByShortcut);
    expect([app.screen, runs.runs.length]).toEqual(['analysis', 0]);
    await act(() => runs.startByShortcut().then(runs.startByShortcut));
    expect(runs.runs).toHaveLength(1);
  });
});

describe('no choice is dropped', () => {
  test('by choosing the table or a folder again, or by a rescan, and each edit can be undone', async () => {
    const { act, project, pairing, data, row, chooseFolder, withdraw, analysed, notice } = await started();
    const images = [row('sub-01').images[0], row('sub-02').images[1]];
    await act(() => project.editData({ rows: editRow(project.data.rows, 0, 'sub-01', images) }));
    await act(() => project.toggleRow(row('sub-07')));
    const chosen = () => [project.data.covariates, row('sub-01').images, analysed().filter((id) => /0[27]/.test(id))];
    for (const again of [
      () => act(pairing.pickTable, join(data, 'people.csv')),
      () => chooseFolder(1, join(data, 'rest')),
      () => act(() => pairing.change(0, { pattern: undefined })),
      () => chooseFolder(1, join(data, 'task')).then(() => chooseFolder(1, join(data, 'rest'))),
    ]) {
      await again();
      expect(chosen()).toEqual([['age'], images, []]);
    }
    withdraw('sub-09');
    addSubject(data, 'sub-26', 26);
    await act(pairing.rescan);
    expect([chosen(), notice()]).toEqual([[['age'], images, []], 'New: sub-26. No longer paired: sub-09.']);
    await act(project.undo);
    expect(analysed()).toContain('sub-09');
    await act(project.redo);
    expect((await ask('getProject', null)).data.rows.map(({ id }) => id)).toContain('sub-26');

    writeFileSync(join(data, 'other.csv'), 'id,sex\nsub-01,F\nsub-02,M');
    await act(pairing.pickTable, join(data, 'other.csv'));
    expect(notice()).toBe('Not in this table, and so no longer used: age.');
  });

  test('by choosing files, which asks first and can add them', async () => {
    const { act, project, pairing, data, home } = await started();
    addSubject(join(home, 'late'), 'sub-26', 26);
    const search = useImageSearch(
      () => project.data.modalities[0],
      (found) => pairing.take(0, found),
    );
    await act(() => search.pick('files'), imageOf(join(home, 'late'), 'task', 'sub-26'));
    expect(project.data.modalities[0].images).toHaveLength(12);
    await act(() => search.settle('add'));
    expect(project.data.modalities[0].images).toHaveLength(13);
    expect(project.data.modalities[0].sources[0]).toBe(join(data, 'task'));
  });

  test('by a preset', () => {
    const own = { ...presetSettings('paper'), kernelSmoothness: 2.5, kernelRangeMm: 9 };
    const next = { ...own, ...presetChanges('publication', own) };
    expect(next).toEqual({ ...presetSettings('publication'), kernelSmoothness: 2.5, kernelRangeMm: 9 });
    expect([own, next].map(presetOf)).toEqual(['paper', 'publication']);
  });

  test('by opening a folder that is no project', async () => {
    const { act, app, project, data } = await started();
    await act(() => project.open(null), data);
    expect([app.error.cause, (await ask('getProject', null))?.name]).toEqual(['There is no project here.', 'project']);
  });

  test('and someone left out for a missing value comes back with it', async () => {
    const { act, project, files, data, row, analysed, notice } = await started({ ...AGES, 'sub-03': '' });
    await act(() => project.leaveOutUntilComplete([row('sub-03')]));
    await act(() => project.toggleRow(row('sub-04')));
    expect(analysed()).toHaveLength(10);
    writeAges(data, AGES);
    await act(files.look);
    expect([analysed().includes('sub-03'), analysed().includes('sub-04')]).toEqual([true, false]);
    expect(notice()).toContain('in the study again: sub-03');
  });
});

test('runs are named by what differs, keep their rule, and can be renamed and deleted; exports stay in their project', async () => {
  const { act, project, runs, host, home, row, run, reopen } = await started();
  const [results, exporting] = [useResults(), useExport()];
  await run();
  await act(() => project.editData({ covariates: [] }));
  await run();
  expect(runs.runs.map(({ title }) => title)).toEqual(['adjusted for age', 'unadjusted']);
  await act(() => results.setRule({ ...results.rule, minCorrelation: 0.3 }));
  await act(() => runs.rename(1, 'For the paper'));
  exporting.form.slices[2] = 'nonsense';
  exporting.done = { text: 'Exported' };
  await reopen();
  expect([results.rule.minCorrelation, runs.choices[0].title]).toEqual([0.3, 'Run 1 · For the paper']);
  expect([exporting.fault, exporting.done]).toEqual([null, null]);

  host.agrees = false;
  await act(() => runs.control('deleteRun', 2));
  expect(runs.runs).toHaveLength(2);
  host.agrees = true;
  await act(() => runs.control('deleteRun', 2));
  expect([runs.shown, existsSync(join(home, 'project/runs/run-2'))]).toEqual([1, false]);
  await act(() => project.toggleRow(row('sub-01')));
  expect(await run()).toBe(3);
});

test('a run takes over the images that the checks have read, also for the relative question, and gives the same files', async () => {
  const { act, project, home, run } = await started();
  const [asked, read] = [vi.spyOn(LastStudy.prototype, 'ifKept'), new Set()];
  await act(() => project.editSettings({ model: 'multiscale' }));
  for (const relative of [undefined, true]) {
    await act(() => project.editData({ relative }));
    await run();
    read.add(asked.mock.contexts.at(-1).entry);
  }
  expect(asked.mock.settledResults.map(({ value }) => value !== null)).toEqual([true, true]);
  expect(read.size).toBe(1);
  const [own, again] = [join(home, 'project/runs/run-2'), join(home, 'again')];
  const flags = '--covariates age --relative --chains 1 --iterations 20 --permutations 0 --basis-size 3 --threads 1';
  await tcgp('analyze', '--subjects', join(own, 'subjects.csv'), '--out', again, ...flags.split(' '));
  expect([resultBytes(own), readRecord(own).inputs]).toEqual([resultBytes(again), readRecord(again).inputs]);
});

test('IDs that differ only in case are refused, and a setting out of range does not hold up the Data screen', async () => {
  expect([repeatFault(['sub-01', 'SUB-01']), repeatFault(IDS)]).toEqual([
    'sub-01 and SUB-01 count as the same ID.',
    undefined,
  ]);
  const { act, app, project, study } = await started();
  await act(() => [project.editSettings({ chains: 0 }), (app.screen = 'data')]);
  expect([study.canContinue, study.canRun]).toEqual([true, false]);
});

test('the fALFF filter looks only at what its list shows', () => {
  openWindow(scratch());
  const falff = useFalff();
  falff.found = ['rest', 'task'].map((name) => ({ path: `/rest-study/sub-01/${name}.nii` }));
  falff.filter = 'rest';
  expect(falff.series).toEqual([falff.found[0]]);
});
