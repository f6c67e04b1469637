import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { unmask } from '../../src/core/space/values';
import { designPaths, withDesignPaths } from '../../src/services/inputs/relocate';
import { designStudy } from '../../src/services/inputs/study-source';
import { wholeMask } from '../support/grids';
import { python } from '../support/outside';
import { scratchFolders } from '../support/scratch';
import { installation } from '../support/small-run';
import { simulatePairs } from '../support/studies';
import { readRecord, saveImage, tcgp, writeStudy } from '../support/study-files';

const scratch = scratchFolders();
const mask = wholeMask([12, 11, 9]);
const SUBJECTS = 24;
let folder, table;
const greyOf = (subject) => join(folder, `grey/smwp1sub-${String(subject + 1).padStart(2, '0')}.nii.gz`);
const withGrey = () => ({ subjects: table, covariateImage: { path: join(folder, 'grey') } });

beforeAll(async () => {
  folder = scratch();
  table = writeStudy(folder, { mask, subjects: SUBJECTS });
  await mkdir(join(folder, 'grey'));
  simulatePairs(mask, { subjects: SUBJECTS, fwhm: 4, correlation: () => 0.5 }).forEach(([, map], subject) => {
    const grey = map.reverse().fill(0.5, 100, 130);
    saveImage(greyOf(subject), unmask(mask, subject === 3 ? grey.fill(NaN, 0, 7) : grey));
  });
});

test("the sample correlation is NumPy's partial correlation", async (context) => {
  const out = join(folder, 'run');
  const quick = ['--threads', '1', '--chains', '1', '--iterations', '100', '--permutations', '100'];
  const study = ['--subjects', table, '--covariates', 'age', '--covariate-image', join(folder, 'grey')];
  const { code, stderr } = await tcgp('analyze', ...study, ...quick, '--out', out);
  expect(code, stderr).toBe(0);
  const worst = python(
    context,
    `
import csv, os
os.chdir(data)
rows = list(csv.DictReader(open('subjects.csv')))
load = lambda path: nib.load(path).get_fdata().ravel()
x, y = (np.array([load(row[name]) for row in rows]) for name in ('image1', 'image2'))
g = np.array([load(f"grey/smwp1{row['id']}.nii.gz") for row in rows])
ours, age, result = load('run/maps/sample_correlation.nii.gz'), [float(row['age']) for row in rows], 0
for v in np.flatnonzero(np.isfinite(g).all(0)):
    design, both = np.column_stack([np.ones(len(rows)), age, g[:, v]]), np.column_stack([x[:, v], y[:, v]])
    left = both - design @ np.linalg.lstsq(design, both, rcond=1e-10)[0]
    result = np.maximum(result, abs(np.corrcoef(left.T)[0, 1] - ours[v]))`,
    folder,
  );
  expect(worst).toBeLessThan(1e-5);
  const record = readRecord(out);
  expect(record.study).toMatchObject({
    covariateImage: { unadjusted: 30 },
    covariateColumns: ['age', 'Covariate image (image)'],
    dropped: { missing: 7 },
  });
  expect(record.inputs).toHaveLength(3 * SUBJECTS);

  const permuted = await tcgp('check', ...study, '--threads', '1', '--test', 'permutation');
  expect(permuted.stderr).toContain('not a valid test once a third image');
}, 120_000);

test('a subject without a third image is refused, or on request is named in the census', async () => {
  renameSync(greyOf(4), `${greyOf(4)}.away`);
  try {
    await expect(designStudy(installation, withGrey(), {})).rejects.toThrow(/no covariate image.*sub-05/);
    const { design, census } = await designStudy(installation, withGrey(), { dropMissing: true });
    expect(design.subjects).toHaveLength(SUBJECTS - 1);
    for (const { id, covariateImage } of design.subjects) expect(covariateImage.path).toContain(id);
    expect(census.leftOut).toContainEqual({ what: 'subject', reason: 'no single covariate image', names: ['sub-05'] });
    expect(census.images).toEqual({ found: 3 * SUBJECTS - 1, analysed: 3 * SUBJECTS - 3 });
  } finally {
    renameSync(`${greyOf(4)}.away`, greyOf(4));
  }
});

test('a column of the subjects table gives the same subjects as a folder, and their paths move with the rest', async () => {
  const lines = readFileSync(table, 'utf8').trim().split('\n');
  const wider = join(folder, 'wider.csv');
  writeFileSync(wider, lines.map((line, at) => `${line},${at ? greyOf(at - 1) : 'covariate_image'}`).join('\n'));
  const { design } = await designStudy(installation, { subjects: wider }, {});
  expect(design.subjects).toEqual((await designStudy(installation, withGrey(), {})).design.subjects);
  const moved = designPaths(withDesignPaths(design, (path) => `${path}.moved`));
  expect(moved.filter((path) => path.endsWith('.moved'))).toHaveLength(3 * SUBJECTS);
  await expect(designStudy(installation, { ...withGrey(), subjects: wider }, {})).rejects.toThrow(/covariate_image/);
});
