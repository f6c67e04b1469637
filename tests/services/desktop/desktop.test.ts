import { copyFileSync, cpSync, mkdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src/contract/analysis/settings';
import { fromOutcome } from '../../../src/contract/common/problem';
import { emptySetup } from '../../../src/contract/project/project';
import { DEFAULT_SLURM_OPTIONS } from '../../../src/contract/run/slurm';
import { journalStyle } from '../../../src/contract/tools/export';
import { parseOptions } from '../../../src/contract/tools/simulation-options';
import { designFromSetup, joinTable } from '../../../src/core/cohort/setup';
import { findClusters } from '../../../src/core/findings/clusters';
import { createApi } from '../../../src/services/desktop/api';
import { servePage } from '../../../src/services/desktop/pages';
import { Session } from '../../../src/services/desktop/session';
import { filesBelow } from '../../../src/services/inputs/find-files';
import { readTable } from '../../../src/services/inputs/table-file';
import { findMoved } from '../../../src/services/project/find-moved';
import { ProjectFolder } from '../../../src/services/project/project-folder';
import { withLock } from '../../../src/services/run/lock';
import { Installation } from '../../../src/services/system/installation';
import { wholeMask } from '../../support/grids';
import { expectClose } from '../../support/numbers';
import { python, ROOT } from '../../support/outside';
import { scratchFolders } from '../../support/scratch';
import { readCsv, writeStudy } from '../../support/study-files';

const scratch = scratchFolders();
const installation = new Installation(ROOT);

function desktop() {
  const home = scratch();
  const host = {
    preferencesFile: join(home, 'preferences.json'),
    projectsFolder: home,
    emit: () => undefined,
    confirm: async () => false,
  };
  const api = createApi(new Session(installation, host));
  const ask = async (method, request = null, ...answer) => {
    host.choose = async () => answer;
    host.chooseNewPath = async () => answer[0];
    return fromOutcome(await api(method, request));
  };
  return { home, host, ask };
}

async function projectWithOrder({ ask, home }) {
  const project = await ask('newProject', null, join(home, 'project'));
  const table = writeStudy(join(home, 'data'), { mask: wholeMask([10, 10, 8], [-52, -19, 40], 3) });
  const data = { ...(await ask('pickSubjectsTable', null, table)), covariates: ['age'] };
  const settings = { ...DEFAULT_SETTINGS, iterations: 100, permutations: 50 };
  await ask('saveProject', { folder: project.folder, data, settings });
  return { project, order: { ...designFromSetup(data, joinTable(data, await ask('readTable', table))), settings } };
}

const states = async (ask) => (await ask('getProject')).runs.map(({ state }) => state).join();
const waitFor = (ask, wanted) => vi.waitUntil(async () => (await states(ask)) === wanted, { timeout: 100_000 });

function touch(root, ...names) {
  for (const name of names) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), '');
  }
  return root;
}

test('runs queue in order, and a project closes on them only if the user agrees', async () => {
  const app = desktop();
  const { ask, host } = app;
  const { order, project } = await projectWithOrder(app);
  await ask('pauseRun', await ask('startRun', order));
  await ask('startRun', order);
  await ask('cancelRun', await ask('startRun', order));
  expect(await states(ask)).toBe('paused,queued,stopped');
  expect(await ask('closeProject')).toBe(false);
  host.confirm = async () => true;
  expect(await ask('closeProject')).toBe(true);
  await ask('openProject', project.folder);
  expect(await states(ask)).toBe('stopped,stopped,stopped');
  await ask('resumeRun', 2);
  await ask('resumeRun', 1);
  await waitFor(ask, 'finished,finished,stopped');
});

test("a copied project uses its own data, gives NumPy's subject means, and notices a changed image", async (context) => {
  const app = desktop();
  const { ask, home } = app;
  await ask('startRun', (await projectWithOrder(app)).order);
  await waitFor(ask, 'finished');
  const copy = scratch();
  cpSync(home, copy, { recursive: true });
  const { data, missingFiles } = await ask('openProject', null, join(copy, 'project'));
  expect([data.rows[0].images[0].path, missingFiles]).toEqual([join(copy, 'data/rest/sub-01_rest.nii.gz'), []]);

  const results = await ask('getResults', 1);
  const [{ members }] = findClusters({ ...results, permutations: 50 }, results.record.settings, null).clusters;
  const evidenceFor = (places) => ask('getEvidence', { run: 1, sets: [{ kind: 'cluster', members: places }] });
  const [{ points }] = Object.values(await evidenceFor(members));
  const code = `
import csv
rows = list(csv.DictReader(open(data + "/data/subjects.csv")))
inside = nib.load(data + "/project/runs/run-1/maps/clusters.nii.gz").get_fdata() == 1
Y = np.array([nib.load(f"{data}/data/{row['image2']}").get_fdata()[inside] for row in rows])
X = np.array([[1, float(row["age"])] for row in rows]); R = Y - X @ np.linalg.lstsq(X, Y, rcond=None)[0]
result = (R / np.sqrt((R**2).sum(0) / 28)).mean(1)`;
  expectClose(
    points.map((point) => point[1]),
    python(context, code, copy),
    1e-5,
  );

  copyFileSync(data.rows[0].images[0].path, data.rows[1].images[0].path);
  await expect(evidenceFor(members.slice(1))).rejects.toThrow(/sub-02_rest.*has changed/);
});

test('the window shows why a run could not go on, and finishes it once that is mended', async () => {
  const app = desktop();
  const { ask } = app;
  const { order } = await projectWithOrder(app);
  const { folder } = await ask('prepareSlurm', { order, options: DEFAULT_SLURM_OPTIONS });
  const failure = async () => {
    await ask('resumeRun', 1);
    await waitFor(ask, 'failed');
    return (await ask('getProject')).runs[0].failure.cause;
  };
  expect(await withLock(folder, failure)).toMatch(/Another process is writing/);
  const [first, second] = order.design.subjects.map(({ images }) => images[0].path);
  const original = readFileSync(second);
  copyFileSync(first, second);
  expect(await failure()).toMatch(/has changed since the run began/);
  writeFileSync(second, original);
  await ask('resumeRun', 1);
  await waitFor(ask, 'finished');
});

test('the window can name only files that the user chose', async () => {
  const app = desktop();
  const { ask } = app;
  const { order, project } = await projectWithOrder(app);
  const other = writeStudy(scratch(), { mask: wholeMask([2, 2, 2]) });
  const design = { ...order.design, mask: other };
  const attempts = {
    readTable: other,
    findImages: [dirname(other)],
    openProject: dirname(other),
    previewImage: { path: other, volume: null },
    checkStudy: { ...order, design },
    startRun: { ...order, design },
    prepareSlurm: { order: { ...order, design }, options: DEFAULT_SLURM_OPTIONS },
    saveProject: { folder: project.folder, settings: order.settings, data: { ...emptySetup(), mask: other } },
  };
  for (const [method, request] of Object.entries(attempts))
    await expect(ask(method, request), method).rejects.toThrow(/was not chosen/);
  await expect(ask('constructor')).rejects.toThrow(/Unknown request/);
  await expect(ask('getResults', '../1')).rejects.toThrow(/Malformed/);
});

test.each([
  ['damaged', (text) => text.slice(0, 40), /damaged/],
  ['newer', (text) => text.replace(/"formatVersion": \d+/, '"formatVersion": 99'), /newer version/],
])('a %s project is refused and left untouched', async (_, spoil, message) => {
  const { ask, home } = desktop();
  const file = join((await ask('newProject', null, join(home, 'project'))).folder, 'project.tcgp');
  await ask('closeProject');
  const spoiled = spoil(readFileSync(file, 'utf8'));
  writeFileSync(file, spoiled);
  await expect(ask('openProject', null, dirname(file))).rejects.toThrow(message);
  await expect(ask('newProject', null, dirname(file))).rejects.toThrow(/already a project/);
  expect(readFileSync(file, 'utf8')).toBe(spoiled);
});

test('a stored project and its runs, of format 1, open whole', async () => {
  const { ask, home } = desktop();
  cpSync(join(ROOT, 'tests/fixtures/format-1'), home, { recursive: true });
  const project = await ask('openProject', null, home);
  expect([project.data.rows.length, project.data.covariates, project.missingFiles]).toEqual([12, ['age'], []]);
  expect(await states(ask)).toBe('finished,stopped');
  await ask('resumeRun', 2);
  await waitFor(ask, 'finished,finished');
  for (const run of [1, 2]) {
    const results = await ask('getResults', run);
    const { clusters } = findClusters(
      { ...results, permutations: results.record.settings.permutations },
      results.record.settings,
      null,
    );
    const stored = readCsv(join(home, 'runs/run-1/clusters.csv'));
    expect(clusters.map(({ voxels, confirmed }) => [voxels, confirmed])).toEqual(
      stored.map(({ voxels, confirmed }) => [voxels, confirmed]),
    );
    expect(stored[0].confirmed).toBe(true);
  }

  const request = { run: 1, rule: project.runs[0].settings, style: journalStyle(), item: 'table clusters-positive' };
  const { cells } = await ask('previewExport', request);
  expect(cells[1][cells[0].indexOf('95% interval')]).toMatch(/^0\.\d\d to 0\.\d\d$/);
  // Neither the maps nor the images are read again.
  renameSync(join(home, 'runs/run-1/maps'), join(home, 'maps'));
  renameSync(join(home, 'data'), join(home, 'away'));
  expect(await ask('previewExport', request)).toMatchObject({ cells, notes: [] });
  renameSync(join(home, 'away'), join(home, 'data'));

  expect(await ask('confirmAgain', 1)).toBe(3);
  expect((await ask('getProject')).runs.map(({ settings }) => settings.test)).toEqual([
    'permutation',
    'permutation',
    'sign-flip',
  ]);
  await ask('cancelRun', 3);
});

test('a project that is open in two places is not saved over', async () => {
  const folder = join(scratch(), 'project');
  const one = await ProjectFolder.create(folder);
  const other = await ProjectFolder.open(folder);
  const seeded = (seed) => ({ settings: { ...DEFAULT_SETTINGS, seed } });
  await one.update(seeded(7));
  await expect(other.update(seeded(8))).rejects.toThrow(/changed elsewhere/);
  await one.update({});
  expect((await ProjectFolder.open(folder)).content.settings.seed).toBe(7);
});

test('relinking goes by the ends of paths and never swaps subjects', async () => {
  const known = ['D:\\old\\s1\\con.nii', 'D:\\old\\s2\\con.nii'];
  const placesOf = async (folder, search = {}) =>
    [
      ...(await findMoved({ known, missing: known, ids: new Map(), checksums: new Map(), ...search }, folder)).values(),
    ].map(({ path }) => path);
  const root = touch(scratch(), 'new/s2/con.nii', 'new/s1/con.nii', 'new/s3/con.nii', 'late/s3/ses-2/con.nii');
  expect(await placesOf(join(root, 'new'))).toEqual(['s1', 's2'].map((id) => join(root, 'new', id, 'con.nii')));
  expect(await placesOf(join(root, 'new/s3'), { missing: known.slice(1) })).toEqual([]);
  const later = '/old/s2/ses-2/con.nii';
  expect(
    await placesOf(join(root, 'late'), { known: [...known, later], missing: [later], ids: new Map([[later, 's2']]) }),
  ).toEqual([]);
  expect(await placesOf(touch(root, 'backup/s1/con.nii', 'backup/s2/con.nii'))).toEqual([]);
});

test('a finished simulation is saved at once, and the next does not replace it', async () => {
  const { ask } = desktop();
  const options = parseOptions({ replicates: '1', methods: 'voxelwise', resolution: '16' }).data;
  const request = { options, settings: DEFAULT_SETTINGS, run: null };
  const folders = [(await ask('simulate', request)).savedTo, (await ask('simulate', request)).savedTo];
  expect(new Set(folders).size).toBe(2);
  for (const folder of folders) expect(readCsv(join(folder, 'summary.csv')).length).toBeGreaterThan(0);
});

test('folders are searched through links and loops, without hidden files', async () => {
  const root = touch(scratch(), 'a/one.nii', 'a/._one.nii', '.git/objects/two');
  symlinkSync(join(root, '.git/objects/two'), join(root, 'a/two.nii'));
  symlinkSync(root, join(root, 'a/loop'));
  expect(await filesBelow(root, () => true)).toEqual([join(root, 'a/one.nii'), join(root, 'a/two.nii')]);
});

test('a workbook reads as its cells, with text IDs intact', async (context) => {
  const file = join(scratch(), 'covariates.xlsx');
  const code = `
import importlib.util
result = importlib.util.find_spec("openpyxl") is not None
if result:
    import openpyxl; book = openpyxl.Workbook()
    for row in [["My study"], [], ["id", "age", "sex"], ["007", 31.5, "F"], [8, None, "M"], ["009", 40, "F"]]: book.active.append(row)
    book.save(data)`;
  context.skip(!python(context, code, file), 'needs openpyxl');
  const { table } = await readTable(file);
  expect([table.columns, ...table.rows.map(({ cells }) => cells)]).toEqual([
    ['id', 'age', 'sex'],
    ['007', '31.5', 'F'],
    ['8', '', 'M'],
    ['009', '40', 'F'],
  ]);
});

test("only the window's own files are served, each page with a policy and a fresh nonce", async () => {
  const [one, other] = await Promise.all([0, 1].map(() => servePage(installation, '/index.html')));
  const [, nonce] = /^default-src 'none'; script-src 'self'; style-src 'self' 'nonce-(\w+)'/.exec(
    one.headers['content-security-policy'],
  );
  expect([String(one.body).includes(nonce), String(other.body).includes(nonce)]).toEqual([true, false]);
  for (const path of ['/../main/cli.js', '/assets/../../main/cli.js', '/..%2fmain%2fcli.js'])
    expect((await servePage(installation, path)).status).toBe(404);
});
