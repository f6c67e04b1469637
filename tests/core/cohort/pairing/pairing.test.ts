import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { emptySetup } from '../../../../src/contract/project/project';
import { kindChoice } from '../../../../src/core/cohort/pairing/kinds';
import { editRow, pairSubjects } from '../../../../src/core/cohort/pairing/pairing';
import { matchIds, namesOtherSubject } from '../../../../src/core/cohort/pairing/subject-ids';
import { designFromSetup, joinTable, likelyIdColumn, rowsLackingValues } from '../../../../src/core/cohort/setup';
import { parseTable } from '../../../../src/core/cohort/tables/table-text';
import { range } from '../../../support/numbers';
import { modality, pairedPaths as paired } from '../../../support/pairing';

const stack = (path, ids) => ({ name: 'M', kind: null, images: ids.map((id, volume) => ({ path, volume, id })) });
const pairImages = (modalities) => pairSubjects(modalities).rows;
const identified = (paths) => pairSubjects([modality(paths), modality([])]).modalities[0];
const subjectIds = (paths) => identified(paths).images.map(({ id }) => id);
const two = (number) => String(number).padStart(2, '0');

const LAYOUTS = {
  BIDS: [
    (n) => `/d/sub-${two(n)}/ses-1/func/sub-${two(n)}_ses-1_falff.nii.gz`,
    (n) => `/e/sub-${two(n)}/pet/sub-${two(n)}_pet.nii`,
  ],
  'labels in names': [(n) => `/heat/heat_sub_${two(n)}.nii.gz`, (n) => `/warm/Subject${two(n)}_warm.nii`],
  'SPM folders': [(n) => `C:\\study\\S${two(n)}\\stats\\con_0001.nii`, (n) => `C:\\pet\\S${two(n)}\\wpet.nii`],
  'group folders': [(n) => `/a/${n % 2 ? 'patients' : 'controls'}/${100 + n}/map.nii`, (n) => `/b/map_${100 + n}.nii`],
  'HCP numbers': [(n) => `/a/${100_300 + n}_rest_2mm.nii.gz`, (n) => `/b/zstat1.${100_300 + n}.nii.gz`],
  ADNI: [
    (n) => `/a/ADNI_002_S_02${two(n)}_PET_2011${two(n + 7)}.nii`,
    (n) => `/b/mwp1002_S_02${two(n)}/x.nii`.replace('mwp1', 'mwp1_'),
  ],
  'joined words': [(n) => `/a/falff${two(n)}.nii`, (n) => `/b/${n}task.nii`],
  'group letters': [
    (n) => `/a/${'CP'[n % 2]}${two(n >> 1)}_rest.nii`,
    (n) => `/b/task-${'CP'[n % 2]}${two(n >> 1)}.nii`,
  ],
};

test.each(Object.keys(LAYOUTS))(
  '%s: only the same subject is paired, in any order and with any files missing',
  (name) => {
    const [first, second] = LAYOUTS[name];
    const subjects = fc.shuffledSubarray(range(24), { minLength: 14 });
    fc.assert(
      fc.property(subjects, subjects, (these, those) => {
        const rows = pairImages([modality(these.map(first)), modality(those.map(second))]);
        const both = these.filter((number) => those.includes(number));
        expect(paired(rows).sort()).toEqual(both.map((number) => [first(number), second(number)]).sort());
        expect(rows).toHaveLength(these.length + those.length - both.length);
      }),
      { seed: 1, numRuns: 25 },
    );
  },
);

test('files that are no subject, or name two, get no ID', () => {
  expect(subjectIds([...range(12).map((n) => `/a/map_${n}.nii`), '/a/mask.nii']).slice(-2)).toEqual(['11', null]);
  expect(subjectIds(['/a/sub-01/sub-01.nii', '/a/sub-02/sub-02.nii', '/a/sub-03/sub-04.nii'])).toEqual([
    'sub-01',
    'sub-02',
    null,
  ]);
  expect(namesOtherSubject('/a/sub-01_x.nii', '/b/sub-02_y.nii')).toBe(true);
  expect(namesOtherSubject('/a/sub-01_x.nii', '/b/subject1/y.nii')).toBe(false);
});

test('with several images per subject, nothing is paired until a kind is chosen', () => {
  const paths = range(10).flatMap((n) => [1, 2].map((contrast) => `/d/sub-${n}/con_000${contrast}.nii`));
  expect(kindChoice(identified(paths)).kinds.map(({ name, images }) => ({ kind: name, count: images.length }))).toEqual(
    [1, 2].map((contrast) => ({ kind: `*/con_000${contrast}.nii`, count: 10 })),
  );
  expect(pairImages([modality(paths), modality(paths)])).toEqual([]);
  expect(paired(pairImages([modality(paths, '*/con_0001.nii'), modality(paths, '*/con_0002.nii')])).flat()).toEqual(
    paths,
  );
});

test('a subject with a second image is left unmatched', () => {
  const paths = range(10).map((n) => `/d/sub-${n}.nii`);
  expect(paired(pairImages([modality([...paths, '/d/sub-3_redo.nii']), modality(paths)])).flat()).not.toContain(
    '/d/sub-3.nii',
  );
});

test('leading zeros are passed over only where that is unambiguous', () => {
  expect(matchIds(['sub-0050772', 'SUB-a1', '7'], ['A1', '50772', '007'])).toEqual([
    { index: 1, exact: false },
    { index: 0, exact: true },
    { index: 2, exact: false },
  ]);
  expect(matchIds(['007', '7'], ['7'])).toEqual([null, { index: 0, exact: true }]);
  expect(matchIds(['7'], ['07', '007'])).toEqual([null]);
  expect(matchIds(['10', '100', '', null], ['1', '010', '', null])).toEqual([
    { index: 1, exact: false },
    null,
    null,
    null,
  ]);
});

test('4D files are paired by order only with each other, and by ID once both have IDs', () => {
  const unnamed = [null, null, null];
  expect(
    pairImages([stack('a', unnamed), stack('b', unnamed)]).map(({ id, matchedBy }) => `${id} ${matchedBy}`),
  ).toEqual(range(3).map((n) => `volume ${n + 1} order`));
  expect(paired(pairImages([stack('a', unnamed), stack('b', [null, null])]))).toEqual([]);
  expect(paired(pairImages([stack('a', unnamed), modality(['/sub-1.nii', '/sub-2.nii', '/sub-3.nii'])]))).toEqual([]);
  expect(
    pairImages([stack('a', ['x', 'y']), stack('b', ['y', 'x'])]).map(({ images }) =>
      images.map(({ volume }) => volume),
    ),
  ).toEqual([
    [0, 1],
    [1, 0],
  ]);
});

test('editing by hand never loses or repeats an image', () => {
  const paths = (folder) => range(6).map((n) => `/${folder}/sub-${n}.nii`);
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(), fc.nat(5), fc.nat(5))), (edits) => {
      let rows = pairImages([modality(paths('a')), modality(paths('b'))]);
      for (const [row, first, second] of edits) {
        rows = editRow(
          rows,
          row % rows.length,
          'edited',
          [paths('a')[first], paths('b')[second]].map((path) => ({ path, volume: null })),
        );
      }
      expect(rows.flatMap(({ images }) => images.flatMap((image) => image?.path ?? [])).sort()).toEqual([
        ...paths('a'),
        ...paths('b'),
      ]);
    }),
  );
});

describe('covariates', () => {
  const modalities = ['a', 'b'].map((folder) => modality(range(5).map((n) => `/${folder}/sub-0${n}.nii`)));
  const table = parseTable('t.csv', 'row,Subject ID,age\n0,4,44\n1,sub-01,11\n2,02,22\n3,02,23\n4,00,NA\n');
  const setup = {
    ...emptySetup(),
    ...pairSubjects(modalities),
    table: { path: 't.csv', idColumn: likelyIdColumn(table) },
    covariates: ['age'],
  };

  test('are joined by ID, and repeated, absent and missing ones are singled out', () => {
    const joined = joinTable(setup, table);
    expect(designFromSetup(setup, joined).design.subjects.map(({ values }) => values.age)).toEqual([
      'NA',
      '11',
      '',
      '',
      '44',
    ]);
    expect(rowsLackingValues(setup, joined).map(({ id }) => id)).toEqual(['sub-00', 'sub-02', 'sub-03']);
    expect(designFromSetup(setup, joined).problems.at(-1).cause).toMatch(/leading zeros: sub-04/);
  });

  test('never join the volumes of a 4D file by their numbers', () => {
    const rows = pairImages([stack('a', [null, null]), stack('b', [null, null])]);
    expect(joinTable({ ...setup, rows }, table).map(({ values }) => values)).toEqual([{}, {}]);
  });
});
