import { existsSync, mkdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { gridOf, wholeMask } from '../support/grids';
import { scratchFolders } from '../support/scratch';
import { QUICK, saveImage, tcgp, writeStudy } from '../support/study-files';

const scratch = scratchFolders();
const mask = wholeMask([6, 5, 4]);
const IMAGE = 'task/sub-09_task.nii.gz';
const ones = (grid, volumes = 1) => ({
  grid,
  values: new Float32Array(volumes * grid.shape.reduce((a, b) => a * b)).fill(1),
});

function editTable(at, edit) {
  writeFileSync(at('subjects.csv'), edit(readFileSync(at('subjects.csv'), 'utf8')));
}

function withMask(at, volume) {
  saveImage(at('mask.nii.gz'), volume);
  return ['--mask', at('mask.nii.gz')];
}

function withColumn(at, cell) {
  editTable(at, (text) =>
    text.replace('sex', 'sex,extra').replace(/,(\d+),[FM]$/gm, (row, age) => `${row},${cell(age)}`),
  );
  return ['--covariates', 'age,extra'];
}

test.each([
  ['a missing table', (at) => rmSync(at('subjects.csv')), 'subjects.csv', /does not exist/],
  ['a missing image', (at) => rmSync(at(IMAGE)), IMAGE, /does not exist/],
  ['a truncated image', (at) => truncateSync(at(IMAGE), 400), IMAGE, /truncated/],
  ['a file that is no image', (at) => writeFileSync(at(IMAGE), 'text '.repeat(200)), IMAGE, /not a NIfTI image/],
  ['a folder as an image', (at) => editTable(at, (text) => text.replace(IMAGE, 'task')), 'task', /folder, not a file/],
  ['another shape', (at) => saveImage(at(IMAGE), ones(gridOf([6, 5, 5]))), IMAGE, /grids differ.*6×5×5.*6×5×4/],
  ['a shifted grid', (at) => saveImage(at(IMAGE), ones(gridOf([6, 5, 4], [1, 0, 0]))), IMAGE, /grids differ/],
  ['a time series', (at) => saveImage(at(IMAGE), ones(mask.grid, 9)), IMAGE, /9 volumes.*time series/],
  [
    'too few subjects',
    (at) => editTable(at, (text) => text.split('\n').slice(0, 4).join('\n')),
    'subjects.csv',
    /Too few subjects: 3/,
  ],
  [
    'an empty mask',
    (at) => withMask(at, { grid: mask.grid, values: new Uint8Array(120) }),
    'mask.nii.gz',
    /mask is empty/,
  ],
  ['a mask on another grid', (at) => withMask(at, ones(gridOf([3, 3, 3]))), 'mask.nii.gz', /grids differ/],
  ['a constant covariate', (at) => withColumn(at, () => 1), 'subjects.csv', /"extra" is constant/],
  ['a collinear covariate', (at) => withColumn(at, (age) => 2026 - age), 'subjects.csv', /"extra" is collinear/],
  ['an unknown covariate', () => ['--covariates', 'height'], 'subjects.csv', /no column "height"/],
  ['a group for each subject', () => ['--group', 'age'], 'subjects.csv', /Too few subjects share/],
])('%s exits 2 with the file, cause and remedy, and writes nothing', async (_, spoil, file, cause) => {
  const folder = scratch();
  const at = (name) => join(folder, name);
  const table = writeStudy(folder, { mask, subjects: 12 });
  const { code, stderr } = await tcgp('analyze', '--subjects', table, '--out', at('run'), ...(spoil(at) ?? []));
  expect(code).toBe(2);
  const lines = stderr.slice(stderr.indexOf('Error:')).trim().split('\n');
  expect(lines).toEqual([`Error: ${at(file)}`, expect.stringMatching(cause), expect.stringMatching(/^ {2}[A-Z].*\.$/)]);
  expect(existsSync(at('run'))).toBe(false);
});

test.each([
  [['--chains', '0'], /--chains must be a whole number from 1 to 16/],
  [['--iterations', 'many'], /--iterations must be a whole number/],
  [['--iterations', '100', '--burn-in', '100'], /--burn-in must leave/],
  [['--model', 'best'], /--model must be one of auto, multiscale, joint, marginal/],
  [['--threads', '0'], /whole number/],
  [['--image1', 'a.nii'], /exactly one way/],
  [['--colour'], /unknown option/],
])('%j exits 2', async (flags, message) => {
  const { code, stderr } = await tcgp('analyze', '--subjects', 'none.csv', '--out', join(scratch(), 'run'), ...flags);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test('4D files of different lengths exit 2', async () => {
  const [first, second] = [10, 11].map((volumes) => {
    const file = join(scratch(), 'stack.nii.gz');
    saveImage(file, ones(mask.grid, volumes));
    return file;
  });
  const { code, stderr } = await tcgp('check', '--image1', first, '--image2', second);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/holds 11 volumes.*holds 10/)]);
});

test("a finished run and the user's files are replaced only when asked, and an input never", async () => {
  const folder = scratch();
  const command = ['analyze', '--subjects', writeStudy(folder, { mask, subjects: 12 }), '--out', folder, ...QUICK];
  writeFileSync(join(folder, 'clusters.csv'), 'mine');
  expect((await tcgp(...command)).stderr).toMatch(/clusters.csv\n.*would replace/);
  expect(readFileSync(join(folder, 'clusters.csv'), 'utf8')).toBe('mine');
  mkdirSync(join(folder, 'checkpoints'));
  writeFileSync(join(folder, 'checkpoints/weights.bin'), 'mine');
  writeFileSync(join(folder, 'checkpoints/plan.json'), '{"formatVersion": 3, "se');
  expect((await tcgp(...command)).stderr).toMatch(/plan.json\n.*damaged.*--overwrite/s);
  expect((await tcgp(...command, '--overwrite')).code).toBe(0);
  mkdirSync(join(folder, 'export'));
  writeFileSync(join(folder, 'export/everything.zip'), 'of the old run');
  expect((await tcgp(...command, '--overwrite')).code).toBe(0);
  expect(['export', 'replaced-run-export'].map((name) => existsSync(join(folder, name)))).toEqual([false, true]);
  expect(existsSync(join(folder, 'checkpoints/weights.bin'))).toBe(true);
  expect((await tcgp(...command)).stderr).toMatch(/already holds a finished run/);
  expect((await tcgp(...command, '--overwrite', '--mask', join(folder, 'maps/mask.nii.gz'))).stderr).toMatch(
    /input lies where the results/,
  );
});
