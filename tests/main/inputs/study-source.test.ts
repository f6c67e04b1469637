import { chmodSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Command } from 'commander';
import { describe, expect, test } from 'vitest';
import { addStudyOptions, designFrom } from '../../../src/cli/study-options';
import { DEFAULT_SETTINGS } from '../../../src/contract/settings';
import { commandLine } from '../../../src/core/publish/command-line';
import { prepareAdjustment } from '../../../src/core/study/covariates';
import { unmask } from '../../../src/core/imaging/volume';
import { gridOf, wholeMask } from '../../support/grids';
import { range } from '../../support/numbers';
import { scratchFolders } from '../../support/scratch';
import { causes, design, designOfFiles, put, summaryOf } from '../../support/small-study';
import { simulatePairs } from '../../support/studies';

const scratch = scratchFolders();
const ages = ({ design: { subjects } }) => Object.fromEntries(subjects.map(({ id, values }) => [id, values.age]));

/** Pairing opens no image, so these are empty. */
function folderOf(...names) {
  const folder = scratch();
  for (const name of names) put(folder, name, '');
  return folder;
}
const bids = (...ids) => folderOf(...ids.map((id) => `sub-${id}/sub-${id}_map.nii.gz`));
const table = (text) => put(scratch(), 'table.csv', text);

describe('folders', () => {
  test('give each pair once, pass over hidden files, and list what has no partner', async () => {
    const halves = ['sub-1.hdr', 'sub-1.img', 'sub-1.mat', 'sub-2.hdr.gz', 'sub-2.img.gz', 'sub-3.HDR', 'sub-3.IMG'];
    const first = folderOf(...halves, '._sub-1.img', '__MACOSX/._sub-2.nii', '.DS_Store');
    const { design: made, problems } = await design({ stacks: [first, bids('01', '2', '4')] });
    expect(made.subjects.map(({ images }) => images.map(({ path }) => basename(path)))).toEqual([
      ['sub-1.img', 'sub-01_map.nii.gz'],
      ['sub-2.img.gz', 'sub-2_map.nii.gz'],
    ]);
    expect(causes(problems)).toMatch(/not analysed: sub-3 and sub-4\.\n.*zeros: sub-1 = sub-01\./);
  });

  test('join covariates by ID in any order, and show loose matches and unused rows', async () => {
    const stacks = range(2).map(() => bids('0050772', '007', '12'));
    const covariates = table('row,SUB_ID,age\n1,12.0,31\n2,99,32\n3,007,33\n4,50772,34\n');
    const made = await design({ stacks, table: covariates }, { covariates: ['AGE'] });
    expect(ages(made)).toEqual({ 'sub-0050772': '34', 'sub-007': '33', 'sub-12': '31' });
    expect(causes(made.problems)).toMatch(/not used: 99\.\n.*sub-12 = 12\.0 and sub-0050772 = 50772\./);
    await expect(design({ stacks, table: table('row,code\n7,a\n12,b\n') })).rejects.toThrow(/--id-column/);
  });

  test('never give a row to a subject when it may be meant for one without a partner', async () => {
    const source = { stacks: [bids('007', '07', '1'), bids('007', '1')], table: table('id,age\n7,30\n1,40\n') };
    await expect(design(source, { covariates: ['age'] })).rejects.toThrow(/more than one way, for 1 subject: sub-007/);
  });

  test('name every subject without a value, drop them on request, and repeat from their command line', async () => {
    const both = folderOf(...range(7).flatMap((id) => [`sub-${id}/con_1.nii`, `sub-${id}/con_2.nii`]));
    await expect(design({ stacks: [both, both] })).rejects.toThrow(/several images each.*con_2.*--kind1/);
    const covariates = table('code,age\n0,30\n1,n/a\n2,NA\n3,\n4,40\n4,41\n');
    const source = { stacks: [both, both], kinds: ['con_1', 'con_2'], table: covariates, idColumn: 'code' };
    await expect(design(source, { covariates: ['age'] })).rejects.toThrow(
      /no row for 2 subjects: sub-5 and sub-6\..*repeated.*: sub-4\. "age" is missing for 3 subjects: sub-1, sub-2 and sub-3\..*--drop-missing/,
    );
    const made = await design(source, { covariates: ['age'], dropMissing: true, resample: true, flipAnalyze: true });
    expect(ages(made)).toEqual({ 'sub-0': '30' });
    expect(made.problems).toContainEqual(expect.objectContaining({ anonymous: '6 subjects left out.' }));

    const line = commandLine(made.source, made.design, DEFAULT_SETTINGS, '', 'posix');
    const words = line.match(/'[^']*'|\S+/g).map((word) => word.replaceAll("'", ''));
    const options = addStudyOptions(new Command().exitOverride()).parse(words).opts();
    expect(await designFrom(null, options)).toEqual(made);
  });
});

describe('4D files', () => {
  const stack = () => put(scratch(), 'stack.nii', { grid: gridOf([1, 1, 1]), values: new Float32Array(3) });
  const choices = { covariates: ['age'] };

  test("take a table's rows in order, unless their volumes have IDs", async () => {
    const source = { stacks: [stack(), stack()], table: table('participant_id,age\n9,39\n8,38\n7,37\n') };
    const volumes = ({ design: { subjects } }) =>
      subjects.map(({ id, images, values }) => [id, images[0].volume, values.age].join());
    expect(volumes(await design(source, choices))).toEqual(['9,0,39', '8,1,38', '7,2,37']);
    const named = { ...source, volumeIds: table('sub-008\nsub-007\nsub-009\n') };
    for (const stacks of [source.stacks, [source.stacks[0], bids('007', '008', '009')]])
      expect(volumes(await design({ ...named, stacks }, choices))).toEqual([
        'sub-007,1,37',
        'sub-008,0,38',
        'sub-009,2,39',
      ]);
  });

  test('are not paired with a folder by order, and one subject given twice is warned of', async () => {
    await expect(design({ stacks: [stack(), bids(1, 2, 3)] })).rejects.toThrow(/--volume-ids/);
    const source = { stacks: [stack(), stack()], table: table('id,age\n1,1\n2,2\n1,3\n') };
    expect((await design(source)).problems).toContainEqual(
      expect.objectContaining({ severity: 'warning', cause: 'Subject "1" is in rows 2 and 4.' }),
    );
  });
});

describe('a subjects table', () => {
  test('lists every repeated ID, and the subjects who lack an image', async () => {
    const rows = (...ids) => `id,image1,image2\n${ids.map((id) => `${id},a,b\n`).join('')}`;
    await expect(design({ subjects: table(rows('a', 'b', 'A', 'sub-b', 'b')) })).rejects.toThrow(
      /"a" is in rows 2 and 4; "b" is in rows 3, 5 and 6/,
    );
    const subjects = table(`${rows('007', '7')}8,a,n/a\n9,,\n`);
    await expect(design({ subjects })).rejects.toThrow(/An image is missing for 8 and 9\..*--drop-missing/);
    const made = await design(
      { subjects, table: table('id,age\n7,1\n007,2\n') },
      { dropMissing: true, covariates: ['age'] },
    );
    expect(ages(made)).toEqual({ '007': '2', 7: '1' });
    expect(causes(made.problems, 'warning')).toMatch(/2 subjects without both images .*: 8 and 9/);
  });

  test('finds images through backslashes, accents and links, and leaves a read-only folder as it was', async () => {
    const folder = scratch();
    const box = wholeMask([4, 4, 3]);
    const linked = 'Données brutes'.normalize('NFD');
    mkdirSync(join(folder, linked));
    const rows = simulatePairs(box, { subjects: 9, correlation: () => 0 }).map((pair, subject) => {
      const paths = pair.map((map, modality) => {
        const name = `${subject} ${modality}.nii`;
        put(folder, `.git/annex/key ${name}`, unmask(box, map));
        symlinkSync(`../.git/annex/key ${name}`, join(folder, linked, name));
        return `${linked.normalize('NFC')}\\${name}`;
      });
      return [subject, ...paths].join();
    });
    const subjects = put(folder, 'subjects.csv', `id,image1,image2\r\n${rows.join('\r\n')}`);
    const before = readdirSync(folder, { recursive: true });
    const allow = (mode) => [folder, join(folder, linked)].forEach((path) => chmodSync(path, mode));
    allow(0o555);
    const summary = await summaryOf((await design({ subjects })).design).finally(() => allow(0o755));
    expect([summary.subjectCount, summary.voxelCount]).toEqual([9, 48]);
    expect(readdirSync(folder, { recursive: true })).toEqual(before);
  });

  test.each([
    ['D:\\study\\a.nii', /on a Windows drive/],
    ['\xb1\xab.nii', /not UTF-8.*misread/],
  ])('says why %s cannot be found', async (path, cause) => {
    await expect(design({ subjects: table(Buffer.from(`id,image1,image2\n1,${path},b`, 'latin1')) })).rejects.toThrow(
      cause,
    );
  });
});

describe('a covariate', () => {
  function adjust(cell, more) {
    const given = designOfFiles(
      range(60).map(() => ['a', 'b']),
      { covariates: ['x'], ...more },
    );
    given.subjects.forEach((subject, index) => (subject.values = { x: String(cell(index)) }));
    return prepareAdjustment(given);
  }

  test.each([
    [(index) => (index === 3 ? '3O' : 20 + index), /holds numbers, but subject s3 has "3O"/],
    [(index) => `${20 + (index % 12)} y`, /plain numbers without units/],
    [(index) => (index === 3 ? '#DIV/0!' : 'FM'[index % 2]), /missing for 1 subject: s3/],
    [(index) => (index === 3 ? '1,014' : 900 + index), /decimal or a number of thousands/],
  ])('never becomes a category, or another number, unasked: %#', (cell, cause) => {
    expect(() => adjust(cell)).toThrow(cause);
  });

  test('is one level however a code is written, and doubtful values are warned of', () => {
    expect(adjust((index) => ['1', '01', '1.0', '2'][index % 4], { categorical: ['x'] }).columnNames).toEqual(['x: 2']);
    const warnings = (cell) => causes(adjust(cell).problems, 'warning');
    expect(warnings((index) => (index === 5 ? -9999 : 90 + index))).toMatch(/is -9999, .* for 1 subject: s5\.$/);
    expect(warnings((index) => 40 + index)).toBe('');
    expect(warnings((index) => ['M', 'F', 'male'][index % 3])).toMatch(/"M" and "male"/);
  });
});
