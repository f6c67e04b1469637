// Each place analysed on the subjects who have it.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { wholeMask } from '../support/grids';
import { range } from '../support/numbers';
import { python } from '../support/outside';
import { scratchFolders } from '../support/scratch';
import { simulatePairs } from '../support/studies';
import { QUICK, readCsv, readMap, readRecord, saveImage, tcgp, writeStudy } from '../support/study-files';

const scratch = scratchFolders();
const MASK = wholeMask([10, 8, 6], [-60, -20, 30], 3);
const [SLICE, SUBJECTS] = [80, 40];
const isPlanted = (voxel) => voxel < 2 * SLICE && voxel % 10 < 5;

/** The first eight subjects lack the two lowest slices, one lacks a voxel in one image, and half lack the last voxel. */
const pairs = simulatePairs(MASK, { subjects: SUBJECTS, fwhm: 2, correlation: (voxel) => 0.85 * isPlanted(voxel) }).map(
  (pair, subject) =>
    pair.map((map, modality) =>
      map.map((value, voxel) => {
        if ((subject < 8 && voxel < 2 * SLICE) || (subject >= 20 && voxel === 479)) return 0;
        return subject === 9 && modality === 1 && voxel === 300 ? NaN : 10 + value + ((subject * 7) % 31) / 20;
      }),
    ),
);

let table, run;
beforeAll(async () => {
  table = writeStudy(scratch(), { mask: MASK, pairs });
  run = join(scratch(), 'run');
  const flags = ['--covariates', 'age,sex', '--min-coverage', '0.7', '--out', run, ...QUICK];
  expect((await tcgp('analyze', '--subjects', table, ...flags)).code).toBe(0);
});

test('the plain correlations are those of NumPy over the subjects present, who are counted in a map', (context) => {
  const [correlations, counts] = python(
    context,
    `
images = np.array(data['pairs'], float)
design = np.column_stack([np.ones(40), np.arange(40) * 7 % 31, np.arange(40) % 2])
result = [[], []]
for x, y in images.transpose(2, 1, 0)[:479]:
    present = (x != 0) & np.isfinite(y)
    left = [v[present] - design[present] @ np.linalg.lstsq(design[present], v[present], rcond=None)[0] for v in (x, y)]
    result[0].append(np.corrcoef(*left)[0, 1]); result[1].append(int(present.sum()))`,
    { pairs },
  );
  const found = readMap(run, 'sample_correlation').values;
  expect(Math.max(...correlations.map((r, voxel) => Math.abs(r - found[voxel])))).toBeLessThan(1e-4);
  expect([...readMap(run, 'subject_count').values]).toEqual([...counts, 0]);
  expect(readRecord(run).study).toMatchObject({
    dropped: { missing: 1 },
    partialCoverage: { places: 161, fewestSubjects: 32 },
  });
});

test('a region is found within a gap, and the gap itself is not', () => {
  const confirmed = readMap(run, 'confirmed').values;
  const count = (test) => range(480).filter((voxel) => test(voxel) && confirmed[voxel] !== 0).length;
  expect(count(isPlanted)).toBeGreaterThan(70);
  expect(count((voxel) => !isPlanted(voxel))).toBeLessThan(12);
});

test('the report says how many had data and names no one, and subjects without data have no values', async () => {
  const report = readFileSync(join(run, 'report.html'), 'utf8');
  expect(report).toMatch(/lacked data at 161 voxels.*never fewer than 32/);
  expect(report).not.toContain('sub-01');
  const file = join(scratch(), 'values.csv');
  expect((await tcgp('export', run, '--subject-values', file)).code).toBe(0);
  const rows = readCsv(file).filter(({ cluster }) => cluster === 1);
  expect(rows.slice(8).every(({ mean1 }) => mean1 > 7)).toBe(true);
  expect(rows.slice(0, 8).every(({ mean1 }) => mean1 === null || mean1 > 7)).toBe(true);
});

test('with full coverage, those who cost the mask much are named and the lower coverage is offered', async () => {
  const { stdout } = await tcgp('check', '--subjects', table);
  expect(stdout).toMatch(/mask loses up to 161 voxels.*8 subjects.*sub-01 \(1\d\d\).*--min-coverage 0.7/s);
});

test('groups that differ in who is missing are warned of, and no others', async () => {
  const mask = join(scratch(), 'mask.nii.gz');
  saveImage(mask, { grid: MASK.grid, values: new Uint8Array(480).fill(1) });
  const lines = readFileSync(table, 'utf8').trim().split('\n');
  writeFileSync(
    table,
    lines.map((line, at) => `${line},${at === 0 ? 'arm' : at <= 16 ? 'patients' : 'controls'}`).join('\n'),
  );
  const check = async (column) =>
    (await tcgp('check', '--subjects', table, '--mask', mask, '--min-coverage', '0.7', '--compare-groups', column))
      .stdout;
  expect(await check('arm')).toContain('more is missing in patients than in controls');
  expect(await check('sex')).not.toContain('more is missing');
});

test.each([
  [['--test', 'permutation'], /needs every subject at every place/],
  [['--model', 'joint'], /Only the multiscale model/],
  [['--min-coverage', '70'], /share above 0 and up to 1/],
])('%j is refused with its reason', async (flags, reason) => {
  const { code, stderr } = await tcgp('check', '--subjects', table, '--min-coverage', '0.7', ...flags);
  expect([code > 0, stderr]).toEqual([true, expect.stringMatching(reason)]);
});
