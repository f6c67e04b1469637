import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { Random } from '../../src/core/numeric/random';
import { readRobustness } from '../../src/services/follow-ups/robustness';
import { RunFolder } from '../../src/services/run/run-folder';
import { wholeMask } from '../support/grids';
import { normals } from '../support/numbers';
import { python } from '../support/outside';
import { program } from '../support/printed-pages';
import { scratchFolders } from '../support/scratch';
import { readCsv, readRecord, resultBytes, saveImage, tcgp, writeStudy } from '../support/study-files';

const folder = scratchFolders()();
const run = join(folder, 'run');
const SMALL = '--chains 1 --iterations 60 --blocks atlas --permutations 0 --threads 1'.split(' ');
const MASK = wholeMask([34, 10, 4], [-48, -27, 48], 3);
let table;

beforeAll(async () => {
  table = writeStudy(folder, { subjects: 20, mask: MASK, fwhm: 1.5 });
  expect((await tcgp('analyze', '--subjects', table, '--out', run, ...SMALL)).code).toBe(0);
});

test('kernel prints the table and the flags, saves it, and replaces nothing unasked', async () => {
  const csv = join(folder, 'kernels.csv');
  const words = ['kernel', '--subjects', table, '--smoothnesses', '1.5', '--ranges', '3'];
  const { code, stdout } = await tcgp(...words, '--csv', csv);
  const rows = readCsv(csv);
  expect(code).toBe(0);
  expect(rows.map((row) => row.range_mm).sort((one, other) => one - other)).toEqual([9, 11.16]);
  expect(rows[0]).toMatchObject({ bayes_factor: 1, recommended: true });
  expect(stdout).toContain(`--kernel-smoothness 1.5 --kernel-range ${rows[0].range_voxels}`);
  expect(await tcgp(...words, '--csv', csv)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/already exists/),
  });
  expect(await tcgp(...words, '--csv', table, '--overwrite')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/one of the inputs/),
  });
});

test('sensitivity gives what a whole run under the other prior gives, and leaves the run alone', async (context) => {
  const before = [resultBytes(run), readRecord(run)];
  const { code, stdout } = await tcgp('sensitivity', run, '--threads', '1');
  expect(code).toBe(0);
  expect(stdout).toContain('Same prior, another seed');
  expect([resultBytes(run), readRecord(run)]).toEqual(before);

  const rows = readCsv(join(run, 'sensitivity/sensitivity.csv'));
  const own = ({ cluster, voxels, center_x, mean_correlation }) => [cluster, voxels, center_x, mean_correlation];
  expect(rows.filter(({ setting }) => setting === 'run').map(own)).toEqual(readCsv(join(run, 'clusters.csv')).map(own));
  expect(rows.slice(0, 4).map(({ setting }) => setting)).toEqual([
    'run',
    ...Array(2).fill('smallest-correlation'),
    'seed',
  ]);

  const short = join(folder, 'short');
  expect((await tcgp('export', run, '--short', '--out', short)).code).toBe(0);
  const report = program(context, 'pdftotext', '-layout', join(short, 'report.pdf'), '-').replace(/\s+/g, ' ');
  expect(report).toMatch(/Table S\d\. Each cluster in the run and in 3 refits.*Same prior, another seed/);

  const other = join(folder, 'other');
  await tcgp('analyze', '--subjects', table, '--out', other, ...SMALL, '--smallest-correlation', `${rows[1].value}`);
  const expected = python(
    context,
    `
from scipy.ndimage import label
load = lambda run, name: nib.load(f'{run}/maps/{name}.nii.gz')
ids, was = (load(data[0], name).get_fdata() for name in ['clusters', 'selected'])
now, rho = (load(data[1], name).get_fdata() for name in ['selected', 'correlation_mean'])
result = []
for number in range(1, int(ids.max()) + 1):
    old = ids == number
    sets = label(now == was[old][0])[0]
    new = np.isin(sets, sets[old]) & (sets > 0)
    centre = nib.affines.apply_affine(load(data[0], 'mask').affine, np.argwhere(new).mean(0))
    result.append([new.sum(), *centre, 2 * (old & new).sum() / (old.sum() + new.sum()), rho[new].mean()])`,
    [run, other],
  );
  const actual = rows
    .filter(({ value }) => value === rows[1].value)
    .map((row) => [row.voxels, row.center_x, row.center_y, row.center_z, row.overlap, row.mean_correlation]);
  expect(expected.length).toBeGreaterThanOrEqual(2);
  expect(actual).toEqual(expected.map((row) => row.map((value, at) => expect.closeTo(value, at < 4 ? 1.9 : 3))));
});

test('a saved table survives a refusal, and is not shown for a later run in its folder', async () => {
  const saved = await readRobustness(new RunFolder(run));
  expect(saved.clusters.length).toBeGreaterThan(0);
  const refusal = async (...words) => {
    const { code, stderr } = await tcgp('sensitivity', ...words, '--threads', '1');
    expect(code).toBe(2);
    return stderr;
  };
  expect(await refusal(folder)).toMatch(/no finished run/);
  saveImage(join(folder, 'rest/sub-02_rest.nii.gz'), {
    grid: MASK.grid,
    values: normals(new Random(9), MASK.voxels.length),
  });
  expect(await refusal(run, '--vary', 'kernel-range=3')).toMatch(/sub-02_rest.nii.gz\s+The file has changed/);
  expect(await readRobustness(new RunFolder(run))).toEqual(saved);

  const record = join(run, 'run.json');
  writeFileSync(record, readFileSync(record, 'utf8').replace(saved.runFinished, new Date(0).toISOString()));
  expect(await readRobustness(new RunFolder(run))).toBeNull();
});
