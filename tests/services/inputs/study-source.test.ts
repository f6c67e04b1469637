import { chmodSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Command } from 'commander';
import { describe, expect, test } from 'vitest';
import { addStudyOptions, designFrom } from '../../../src/cli/study-options';
import { DEFAULT_SETTINGS } from '../../../src/contract/analysis/settings';
import { prepareAdjustment } from '../../../src/core/design/covariates';
import { commandLine } from '../../../src/core/publish/files/command-line';
import { unmask } from '../../../src/core/space/values';
import { gridOf, wholeMask } from '../../support/grids';
import { range } from '../../support/numbers';
import { scratchFolders } from '../../support/scratch';
import { causes, design, designOfFiles, put, summaryOf } from '../../support/small-study';
import { simulatePairs } from '../../support/studies';

const NOBODY = 65_534;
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

describe('folders, on the command line', () => {
  const subjects = ['01', '02', '03', '04'];
  const parsed = (...flags) =>
    designFrom(null, addStudyOptions(new Command().exitOverride()).parse(flags, { from: 'user' }).opts());

  test('account for every subject, image and row', async () => {
    const root = folderOf(
      ...subjects.flatMap((id) => [`spm/${id}/con_0001.nii`, `spm/${id}/con_0002.nii`]),
      ...['01', '02', '03', '05'].map((id) => `vbm/smwp1${id}.nii`),
      'vbm/redo/smwp105.nii',
      'vbm/average.nii',
    );
    const ages = table('ID age\n01 30\n02 NA\n05 32\n09 33\nMean 31.7\n');
    const source = { stacks: [join(root, 'spm'), join(root, 'vbm')], kinds: ['con_0001', null], table: ages };
    const made = await design(source, { covariates: ['age'], dropMissing: true });
    expect(made.design.modalityNames).toEqual(['con_0001', 'vbm']);
    expect(made.problems).toContainEqual({
      severity: 'note',
      cause:
        'Subjects: 5 found, 1 analysed, 4 left out. Images: 14 found, 2 analysed, 12 left out. Table rows: 5 found, 1 analysed, 4 left out.',
      methods: expect.stringMatching(/^Of 5 subjects found, 4 were left out \(no image in the second modality: 1;/),
    });
    expect(made.census.leftOut.map(({ what, reason, names }) => `${what}: ${reason}: ${names}`)).toEqual([
      'subject: no image in the second modality: 04',
      'subject: no image in the first modality and several images in the second modality: 05',
      'subject: no value for age: 02',
      'subject: no row in the table: 03',
      `image: not of the chosen kind: ${subjects.map((id) => `spm/${id}/con_0002.nii`)}`,
      'image: its subject is left out: spm/02/con_0001.nii,spm/03/con_0001.nii,vbm/smwp102.nii,vbm/smwp103.nii',
      'image: no single partner: spm/04/con_0001.nii,vbm/redo/smwp105.nii,vbm/smwp105.nii',
      'image: no subject ID in its path: vbm/average.nii',
      'row: its subject is left out: 02 (row 3),05 (row 4)',
      'row: no image has its ID: 09 (row 5)',
      'row: totals or means: row 6',
    ]);
  });

  test("show some of the table's IDs when subjects have no row", async () => {
    const source = { stacks: [bids(...subjects), bids(...subjects)], table: table('id,age\nP-a,1\nP-b,2\n') };
    await expect(design(source, { covariates: ['age'] })).rejects.toThrow(/no row for 4 .* such as "P-a" and "P-b"/);
  });

  test('stop between two readings, and take the flags that they offer', async () => {
    const first = folderOf(...subjects.map((id, at) => `${id}_${subjects[3 - at]}.nii`));
    const flags = ['--image1', first, '--image2', folderOf(...subjects.map((id) => `${id}.nii`))];
    await expect(parsed(...flags)).rejects.toThrow(
      /two ways.*--pattern1 '\{id\}_\*.nii'.*01: 01_04.nii with 01.nii.*--pattern1 '\*_\{id\}.nii'/s,
    );
    const made = await parsed(...flags, '--pattern1', '*_{id}.nii');
    expect(made.design.subjects[0].images.map(({ path }) => basename(path))).toEqual(['04_01.nii', '01.nii']);
    expect(commandLine(made.source, made.design, DEFAULT_SETTINGS, '', 'posix')).toContain("--pattern1 '*_{id}.nii'");
    await expect(parsed(...flags, '--pattern1', 'x{id}.nii')).rejects.toThrow(/No image fits.*such as 01_04.nii/);
    await expect(parsed(...flags, '--kind1', 'beta')).rejects.toThrow(/No subject has an image of the kind "beta"/);
    await expect(parsed(...flags, '--pattern1', 'smwp1.nii')).rejects.toThrow(/must hold \{id\}/);
  });

  test('list a subfolder that cannot be read, and go on', async () => {
    const stacks = [bids(...subjects), bids(...subjects)];
    const closed = join(stacks[0], 'sub-02');
    for (const folder of [dirname(stacks[0]), ...stacks]) chmodSync(folder, 0o755);
    chmodSync(closed, 0);
    // Permissions do not bind the superuser.
    const user = process.geteuid();
    process.seteuid(user || NOBODY);
    const made = await design({ stacks }).finally(() => {
      process.seteuid(user);
      chmodSync(closed, 0o755);
    });
    expect(made.design.subjects.map(({ id }) => id)).toEqual(['sub-01', 'sub-03', 'sub-04']);
    expect(causes(made.problems, 'warning')).toMatch(/1 folder could not be read.*sub-02/);
  });

  test('take columns that spaces divide, unless one has that name', async () => {
    const stacks = [bids(1, 2), bids(1, 2)];
    const covariates = async (header, name) =>
      (await design({ stacks, table: table(`id,${header}\n1,1,1,1\n2,2,2,2`) }, { covariates: [name] })).design
        .covariates;
    expect(await covariates('age,sex,scan site', 'age scan site sex')).toEqual(['age', 'scan site', 'sex']);
    expect(await covariates('age,sex,age sex', 'age sex')).toEqual(['age sex']);
    await expect(covariates('age,sex,site', 'age iq')).rejects.toThrow(/no column "age iq"/);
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
