import { describe, expect, test } from 'vitest';
import { emptySetup } from '../../../../src/contract/project/project';
import { kindChoice } from '../../../../src/core/cohort/pairing/kinds';
import { suggestedNames } from '../../../../src/core/cohort/pairing/modality-names';
import { pairSubjects } from '../../../../src/core/cohort/pairing/pairing';
import { designFromSetup, joinTable } from '../../../../src/core/cohort/setup';
import { parseTable } from '../../../../src/core/cohort/tables/table-text';
import { falffNames } from '../../../../src/core/falff/names';
import { modality, pairedPaths, pairLayout } from '../../../support/pairing';
import { count, pad, TOOL_LAYOUTS, type Layout } from '../../../support/tool-layouts';

const numbered = (lead, width, length = 12) => count(length).map((n) => lead + pad(n, width));
const PATIENTS = [...numbered('HC', 3, 6), ...numbered('MDD', 3, 6)];
const xcp = (id, when, stat) => `xcp/${id}/${when}/func/${id}_${when}_task-rest_stat-${stat}_boldmap.nii.gz`;
const beside = (folder, names) => names.map((name) => `${folder}/${name}.nii`);

/** Each is paired rightly with or without its table, and its IDs are whole. */
const ORDINARY: Record<string, Layout> = {
  'SPM folders': {
    ids: numbered('', 2),
    paths: (id) =>
      ['con_0001', 'con_00011', 'con_0002', 'spmT_0001', 'mask'].flatMap((name) => [
        `a/${id}/${name}.nii`,
        `b/${id}/${name}.nii`,
      ]),
    kinds: ['con_0001', 'con_0001'],
  },
  'as many contrasts as subjects': {
    ids: numbered('', 4),
    paths: (id) => [`a/${id}/con_0003.nii`, `b/pet_${id}.nii`, ...beside(`a/${id}`, numbered('con_', 4))],
    kinds: ['con_0003', null],
  },
  'a date for a session': {
    ids: numbered('sub-', 2),
    paths: (id, n) => ['alff', 'reho', 'falff'].map((stat) => xcp(id, `ses-2021${pad(n, 2)}15`, stat)),
    kinds: ['alff', 'reho'],
  },
  'two sessions each': {
    ids: numbered('sub-', 2),
    paths: (id) => [xcp(id, 'ses-2', 'alff'), xcp(id, 'ses-1', 'alff')],
    kinds: ['ses-2', '*/ses-1/func/*_ses-1_task-rest_stat-alff_boldmap.nii.gz'],
  },
  'a scan number and a site beside each ID': {
    ids: numbered('P', 3),
    paths: (id, n) => ['gm', 'wm'].map((tissue, at) => `a/site${n % 3}/${id}_${(n % 4) + 2 + 5 * at}_${tissue}.nii`),
    kinds: ['gm', 'wm'],
  },
  'groups that share numbers': {
    ids: PATIENTS,
    paths: (id) => [`a/ALFFMap_${id}.nii`, `b/zReHoMap_${id}.nii`, `a/zALFFMap_${id}.nii`, `a/mALFFMap_${id}.nii`],
    kinds: ['ALFFMap', null],
  },
  'prefixes without a separator': { ids: PATIENTS, paths: (id) => [`a/swra${id}.nii`, `b/s8mwp1${id}.nii`] },
  hyphens: {
    ids: [1, 20].flatMap((site) => [1, 2].flatMap((group) => numbered(`S${site}-${group}-`, 4, 3))),
    paths: (id) => [`a/ALFFMap_${id}.nii.gz`, `b/ReHoMap_${id}.nii.gz`],
  },
  OASIS: { ids: numbered('OAS1_', 4).map((id) => `${id}_MR1`), paths: (id) => [`a/${id}_gm.nii`, `b/${id}_pet.nii`] },
  'CAT12 on numbers': { ids: numbered('', 1, 20), paths: (id) => [`a/smwp1${id}.nii`, `b/${id}/con_0001.nii`] },
  "CAT12's whole folder": {
    ids: numbered('', 1, 20),
    paths: (id) => beside('mri', [`mwp1${id}`, `mwp2${id}`, `p0${id}`, `wm${id}`, `y_${id}`]),
    kinds: ['mwp1', 'mwp2'],
  },
  "SPM's tissues": { ids: numbered('', 1, 20), paths: (id) => [`a/c1${id}.nii`, `b/rc2${id}.nii`] },
  FEAT: {
    ids: numbered('S1', 2),
    paths: (id) => [`a/${id}_rest.ica/falff.nii.gz`, `b/${id}_task.feat/stats/cope1.nii.gz`],
  },
  'UK Biobank': {
    ids: numbered('90001', 2),
    paths: (id) => [`a/${id}_20252_2_0/T1/gm.nii.gz`, `b/${id}_20249_2_0/fMRI/zstat5.nii.gz`],
  },
  ADNI: {
    ids: [...numbered('999_S_90', 2, 9), ...numbered('999_S_900', 2, 3)],
    paths: (id, n) => [`a/ADNI_${id}_PT_I7${pad(n, 2)}.nii`, `b/mwp1ADNI_${id}_MR_I8${pad(n, 2)}.nii`],
  },
  'sites that name their files differently': {
    ids: PATIENTS,
    paths: (id, n) => [n % 3 ? `a/north/${id}_gm.nii` : `a/south/2020/gm_final_${id}.nii`, `b/${id}.nii`],
  },
  'IDs that begin with "scan"': { ids: numbered('scan', 2), paths: (id) => [`a/${id}_gm.nii`, `b/${id}_pet.nii`] },
  'IDs that begin with "PET"': { ids: numbered('PET', 2), paths: (id) => [`a/${id}_gm.nii`, `b/${id}/con_0001.nii`] },
  'letters beyond ASCII': { ids: numbered('被试', 2), paths: (id) => [`a/smwp1${id}.nii`, `b/${id}/con_0001.nii`] },
};

/** Here the table spells the IDs in another way than the files. */
const RESPELLED: Record<string, Layout> = {
  ABCD: {
    ids: numbered('NDAR_INVTEST', 4),
    paths: (id) => ['a', 'b'].map((folder) => `${folder}/sub-${id.replace('_', '')}_${folder}.nii.gz`),
  },
  'numbers with a hyphen, in BIDS': {
    ids: [...numbered('01-', 3, 6), ...numbered('02-', 3, 6)],
    paths: (id) => [`a/sub-${id.replace('-', '')}_T1w.nii`, `b/${id}/con_0001.nii`],
  },
  Clinica: {
    ids: numbered('999_S_90', 2),
    paths: (id) => ['a', 'b'].map((folder) => `${folder}/sub-ADNI${id.replaceAll('_', '')}_ses-M000_${folder}.nii`),
  },
  'groups in folders, each counting from 1': {
    ids: [...numbered('SZ', 2, 6), ...numbered('BD', 2, 6)],
    paths: (id) => [`a/${id.slice(0, 2)}/${id.slice(2)}/con_0001.nii`, `b/${id.slice(0, 2)}/pet_${id.slice(2)}.nii`],
  },
  'one folder with a part of the ID': {
    ids: numbered('OAS1_', 4).map((id) => `${id}_MR1`),
    paths: (id) => [`a/${id.slice(0, -4)}/con_0001.nii`, `b/mwp1${id}.nii`],
  },
  'one row for each scan': {
    ids: numbered('sub-', 2, 6).flatMap((id) => [`${id}_ses-1`, `${id}_ses-2`]),
    paths: (id) => [`a/${id}_gm.nii`, `b/${id}_pet.nii`],
  },
};

test.for(Object.entries({ ...TOOL_LAYOUTS, ...ORDINARY, ...RESPELLED }))(
  '%s: everyone has their own images and their own row, or the refusal names the tool',
  ([, layout]) => {
    const { wanted, ...paired } = pairLayout(layout);
    if (layout.refusal) {
      expect(paired).toMatchObject({ rows: [], doubt: { cause: expect.stringContaining(layout.refusal) } });
      return;
    }
    expect(paired.doubt).toBeUndefined();
    const table = parseTable('t', `id,place\n${layout.ids.map((id, at) => `${id},${at}`).join('\n')}`);
    const setup = { ...emptySetup(), ...paired, table: { path: 't', idColumn: 'id' }, covariates: ['place'] };
    const { design, census, problems } = designFromSetup(setup, joinTable(setup, table), table);
    const found = design.subjects.map(({ images, values }) => [...images.map(({ path }) => path), values.place]);
    expect(found.sort()).toEqual(wanted.map((paths, at) => [...paths, String(at)]).sort());
    expect(census.subjects).toEqual({ found: wanted.length, analysed: wanted.length });
    expect(problems.filter(({ cause }) => cause.includes('positions'))).toEqual([]);
  },
);

test.for(Object.entries(ORDINARY))('%s: the IDs are whole without a table', ([, layout]) => {
  const { rows, wanted } = pairLayout(layout, []);
  expect(pairedPaths(rows).sort()).toEqual(wanted.sort());
  expect(rows.flatMap(({ id, images }) => (images.every(Boolean) ? id : [])).sort()).toEqual([...layout.ids].sort());
});

test.for(Object.entries(TOOL_LAYOUTS))('%s: the pairs are the same without a table', ([, layout]) => {
  const { rows, wanted } = pairLayout(layout, []);
  expect(pairedPaths(rows).sort()).toEqual(layout.refusal ? [] : wanted.sort());
});

describe('where the names do not settle it', () => {
  const twoNumbers = { ids: numbered('', 2), paths: (id, n) => [`a/${id}_${pad(13 - n, 2)}.nii`, `b/${id}.nii`] };

  test('both readings are shown, and the patterns of each give its pairs', () => {
    const { rows, doubt } = pairLayout(twoNumbers);
    expect(rows).toEqual([]);
    expect(doubt.offers.map(({ patterns }) => patterns[0]).sort()).toEqual(['*_{id}.nii', '{id}_*.nii']);
    for (const { patterns, examples } of doubt.offers) {
      const pairs = pairedPaths(pairLayout({ ...twoNumbers, patterns }).rows);
      expect(pairs).toHaveLength(12);
      expect(pairs).toContainEqual([`/study/a/${examples[0].images[0]}`, `/study/b/${examples[0].images[1]}`]);
    }
  });

  test.for([
    ['HC001', 'MDD001'],
    ['zALFFMap_HC001', 'zReHoMap_MDD001'],
    ['con_001', 'pat_001'],
    ['sub-control001', 'sub-patient001'],
    ['S1001', 'S2001'],
    ['c1001', 'p1001'],
    ['S1-1-001', 'S1-2-001'],
  ])('%s is not taken for %s', (names) => {
    const paths = (id) => names.map((name, side) => `${'ab'[side]}/${name.replace(/001$/, id)}.nii`);
    expect(pairedPaths(pairLayout({ ids: numbered('', 3), paths }, []).rows)).toEqual([]);
  });

  test('folders that may be groups are asked about, and a pattern makes them part of the ID', () => {
    const ids = [...numbered('SZ/', 2, 6), ...numbered('BD/', 2, 6)];
    const layout = { ids, paths: (id) => [`a/${id}/con_0001.nii`, `b/${id}_pet.nii`] };
    expect(pairLayout(layout, []).rows).toEqual([]);
    const { rows, wanted } = pairLayout({ ...layout, patterns: ['{group}/{id}/con_0001.nii', '{group}/{id}_pet'] }, []);
    expect(pairedPaths(rows).sort()).toEqual(wanted.sort());
  });

  test('a table of row numbers does not merge two groups', () => {
    const ids = [...numbered('HC', 3), ...numbered('MDD', 3, 3)];
    const { rows } = pairLayout({ ids, paths: (id) => [`a/${id}.nii`, `b/${id}.nii`] }, numbered('', 1, 15));
    expect(rows.map(({ id }) => id)).toEqual(ids);
  });

  test("CONN's numbers meet IDs only through a pattern, and then with a warning", () => {
    const conn = (n, measure = 1) => `a/BETA_Subject${pad(n, 3)}_Condition001_Measure00${measure}.nii`;
    const layout = { ids: numbered('sub-', 2), paths: (id, n) => [conn(n), `b/${id}/con_0001.nii`] };
    const { doubt } = pairLayout(layout);
    expect(doubt.cause).toMatch(/^CONN/);
    const setup = { ...emptySetup(), ...pairLayout({ ...layout, patterns: doubt.offers[0].patterns }) };
    const { design, problems } = designFromSetup(setup, joinTable(setup, null));
    expect(design.subjects).toHaveLength(12);
    expect(problems).toContainEqual(
      expect.objectContaining({ severity: 'warning', cause: expect.stringMatching(/CONN/) }),
    );

    const both = { ...layout, paths: (_, n) => [conn(n), conn(n, 2)], kinds: ['Measure001', 'Measure002'] };
    expect(pairedPaths(pairLayout(both, []).rows)).toHaveLength(12);
    expect(pairLayout(both).doubt.cause).toMatch(/^CONN/);
  });
});

describe('kinds', () => {
  const kindsOf = (layout) => {
    const [first] = pairLayout(layout, []).modalities;
    return kindChoice(first).kinds.map(({ name, images }) => `${name} ${images.length}`);
  };

  test('are not split by a date or a site, and keep their own numbers', () => {
    expect(kindsOf(ORDINARY['a date for a session'])[0]).toBe(
      '*/ses-*/func/*_ses-*_task-rest_stat-alff_boldmap.nii.gz 12',
    );
    expect(kindsOf(ORDINARY['a scan number and a site beside each ID']).sort()).toEqual([
      '*/*_*_gm.nii 12',
      '*/*_*_wm.nii 12',
    ]);
    expect(kindsOf(ORDINARY['SPM folders']).slice(0, 2)).toEqual(['*/con_0001.nii 12', '*/con_00011.nii 12']);
    expect(kindsOf({ ...ORDINARY["CAT12's whole folder"], kinds: undefined })).toContain('mwp1*.nii 20');
  });

  test('are asked for where both folders hold smoothed and unsmoothed copies', () => {
    const paths = (id) => ['w', 'sw'].flatMap((prefix) => [`a/${prefix}${id}_gm.nii`, `b/${prefix}${id}_pet.nii`]);
    expect(kindsOf({ ids: PATIENTS, paths }).sort()).toEqual(['sw*_gm.nii 12', 'w*_gm.nii 12']);
  });

  test('never stand in for one another when a subject lacks the chosen one', () => {
    const layout = ORDINARY['SPM folders'];
    const paths = (id, n) => layout.paths(id, n).map((path) => path.replace('a/05/con_0001.', 'a/05/con_0002.'));
    const setup = { ...emptySetup(), ...pairLayout({ ...layout, paths }) };
    expect(designFromSetup(setup, joinTable(setup, null)).census.leftOut[0]).toEqual({
      what: 'subject',
      reason: 'no image of the chosen kind in the first modality',
      names: ['05'],
    });
  });

  test.for([
    ['a date for a session', 'alff reho'],
    ['two sessions each', 'ses-2 alff'],
    ['SPM folders', 'a b'],
    ['groups that share numbers', 'ALFFMap b'],
  ])('name the modalities of %s', ([name, expected]) => {
    expect(suggestedNames(pairLayout(ORDINARY[name]).modalities).join(' ')).toBe(expected);
  });
});

test.for([
  ['smwp1{id}.nii', '/d/smwp1007.nii.gz', '007'],
  ['mwp1{id}.nii', '/d/smwp1007.nii', null],
  ['{id}\\stats\\con_0001', 'C:\\d\\S 1\\stats\\con_0001.img', 'S 1'],
  ['{id}/{id}_*.nii', '/d/A_1/A_1_x_y.nii', 'A_1'],
  ['{id}/{id}_*.nii', '/d/A_1/A_2_x.nii', null],
  ['d/{id}/**/cope1.nii', '/d/x/run.feat/stats/cope1.nii', 'x'],
  ['(a+b){id}.nii', '/d/(a+b)7.nii', '7'],
])('the pattern %s reads %s as %s', ([pattern, path, id]) => {
  const other = `${path.slice(0, path.indexOf('d') + 2)}other.nii`;
  const { modalities } = pairSubjects([modality([path, other], null, pattern), modality([])]);
  expect(modalities[0].images.map((image) => image.id)).toEqual([id, null]);
});

test.for([
  [PATIENTS.map((id) => id.replace('HC', 'CON')), (id) => `${id}/rest.nii`],
  [numbered('', 2), (id) => `${id}/01/rest.nii`],
  [PATIENTS, (id, n) => `${id.slice(0, -3)}/${id}/visit${n % 2}/func_${n + 20}.nii.gz`],
  [['anna', 'ben', 'carl', 'dora'], (id) => `${id}/rest.nii`],
])('fALFF maps pair with the folders that they came from: %#', ([ids, series]) => {
  const maps = falffNames(ids.map((id, at) => `/raw/${series(id, at)}`));
  const { rows, wanted } = pairLayout(
    { ids, paths: (id, n) => [`a/${maps[n - 1]}.nii.gz`, `b/${id}/con_0001.nii`] },
    [],
  );
  expect(pairedPaths(rows).sort()).toEqual(wanted.sort());
});
