import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { voxelCount, worldOf } from '../../src/core/space/volume/grid';
import { readResults } from '../../src/services/run/read-results';
import { runLabelling } from '../../src/services/run/run-atlas';
import { RunFolder } from '../../src/services/run/run-folder';
import { Installation } from '../../src/services/system/installation';
import { readAtlas } from '../../src/worker/inputs/read-atlas';
import { gridOf } from '../support/grids';
import { range } from '../support/numbers';
import { python, ROOT } from '../support/outside';
import { scratchFolders } from '../support/scratch';
import { put } from '../support/small-study';
import { QUICK, readCsv, readRecord, SLAB, tcgp, writeStudy } from '../support/study-files';

const scratch = scratchFolders();

test('a probabilistic atlas is reduced as NumPy reduces it, in percent or not', async (context) => {
  const { files, labels } = python(
    context,
    `
percent = np.random.default_rng(4).integers(0, 61, (5, 4, 3, 3)); files = [data + '/percent.nii.gz', data + '/share.nii']
for path, values in zip(files, [percent.astype('u1'), (percent / 100).astype('f4')]): nib.save(nib.Nifti1Image(values, np.eye(4)), path)
result = dict(files=files, labels=np.where(percent.max(3) >= 45, percent.argmax(3) + 1, 0).ravel(order='F'))`,
    scratch(),
  );
  for (const file of files) expect([...(await readAtlas({ file, probability: 0.45 })).labels.values]).toEqual(labels);
  await expect(readAtlas({ file: files[0], probability: 0.9 })).rejects.toThrow(/No region .* reaches/);
  const series = put(scratch(), 'bold.nii', { grid: gridOf([2, 1, 1]), values: Float32Array.of(500, 510, 490, 505) });
  await expect(readAtlas({ file: series, probability: 0.25 })).rejects.toThrow(/not a probabilistic atlas/);
});

test('a run is labelled by its own atlas, and keeps it when the files are gone', async () => {
  const folder = scratch();
  const table = writeStudy(folder);
  const grid = gridOf([46, 18, 14], [-69, -39, 33], 3);
  const isLeft = range(voxelCount(grid)).map((voxel) => worldOf(grid, voxel)[0] < 0);
  const chances = [...isLeft.map((left) => (left ? 80 : 10)), ...isLeft.map((left) => (left ? 20 : 40))];
  const image = put(folder, 'atlas/sides.nii', { grid, values: Uint8Array.from(chances) });
  const list =
    '<atlas><header><type>Probabilistic</type></header><data><label index="0">Side, left</label><label index="1">Side, right</label></data></atlas>';
  const study = ['--subjects', table, '--space', 'other', '--atlas', image, '--atlas-names'];
  const names = put(folder, 'atlas/sides.xml', list);

  const misfit = await tcgp('check', ...study, put(folder, 'other.txt', '7 A\n8 B\n9 C'));
  expect([misfit.code, misfit.stderr]).toEqual([2, expect.stringMatching(/other\.txt\s+The list names none/)]);

  const out = join(folder, 'run');
  expect((await tcgp('analyze', ...study, names, ...QUICK, '--out', out)).code).toBe(0);
  const record = readRecord(out);
  expect(record).toMatchObject({
    atlas: 'sides (most probable region, from 25%)',
    isMni: false,
    design: { atlas: { image, names } },
  });
  const regions = (file) => Object.fromEntries(readCsv(file).map(({ sign, region }) => [sign, region]));
  const expected = { positive: 'Side, left', negative: 'Side, right' };
  expect(regions(join(out, 'clusters.csv'))).toEqual(expected);
  const report = readFileSync(join(out, 'report.html'), 'utf8');
  expect(report).toContain('sides (most probable region, from 25%)');
  expect(report).not.toMatch(/Tzourio|No AAL labels|in MNI space/);

  const subjectValues = join(folder, 'values.csv');
  const stricter = await tcgp(
    'export',
    out,
    '--atlas',
    image,
    '--atlas-probability',
    '0.5',
    '--subject-values',
    subjectValues,
  );
  expect([stricter.code, stricter.stderr]).toEqual([0, expect.stringContaining('if that reaches 50%')]);
  rmSync(join(folder, 'atlas'), { recursive: true });
  const { labelling } = await runLabelling(new Installation(ROOT), await readResults(new RunFolder(out)));
  expect([labelling.atlas, ...labelling.regionNames.values()]).toEqual([record.atlas, 'Side, left', 'Side, right']);
  expect([...labelling.labels]).toEqual([...SLAB.voxels].map((voxel) => (worldOf(SLAB.grid, voxel)[0] < 0 ? 1 : 2)));
});
