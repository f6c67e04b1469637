// Flaws of real studies, each of which would otherwise become a finding or pass unremarked.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src/contract/analysis/settings';
import { designForMethod } from '../../../src/contract/project/migrations';
import { prepareAdjustment } from '../../../src/core/design/covariates';
import { commandLine } from '../../../src/core/publish/files/command-line';
import { judgeSpace } from '../../../src/core/space/atlas/template-space';
import { templateProblems } from '../../../src/core/study/templates';
import { wholeMask } from '../../support/grids';
import { range } from '../../support/numbers';
import { scratchFolders } from '../../support/scratch';
import { causes, design, designOfFiles, put, summaryOf } from '../../support/small-study';
import { designOf, simulatePairs } from '../../support/studies';

const scratch = scratchFolders();
const MASK = wholeMask([5, 4, 3]);
const { grid } = MASK;

function designOfPairs(pairs, changes) {
  const folder = scratch();
  const files = pairs.map((pair, subject) =>
    pair.map((values, at) => put(folder, `${subject}-${at}.nii`, { grid, values })),
  );
  return designOfFiles(files, {
    mask: put(folder, 'mask.nii', { grid, values: new Uint8Array(60).fill(1) }),
    ...changes,
  });
}

describe('missing values', () => {
  /** Around this mean, with the first ten voxels of three subjects scaled down in these modalities. */
  function withGaps(mean, factor, modalities = [0, 1]) {
    return simulatePairs(MASK).map((pair, subject) =>
      pair.map((map, at) =>
        map.map((value, voxel) => (value + mean) * (subject < 3 && voxel < 10 && modalities.includes(at) ? factor : 1)),
      ),
    );
  }

  test.each([
    ['zero in both images', withGaps(10, 0), {}, 10],
    ['next to nothing in both', withGaps(10, 1e-3), {}, 10],
    ['zero among negative values', withGaps(-10, 0), {}, 10],
    ['zero where others are near zero too', withGaps(0.5, 0), {}, 0],
    ['zero in one image', withGaps(10, 0, [1]), {}, 0],
    ['zero in one image, and said to be missing', withGaps(0.5, 0, [1]), { zeros: 'missing' }, 10],
    ['zero in both, and said to be values', withGaps(10, 0), { zeros: 'values' }, 0],
  ])('where a few subjects are %s', async (_, pairs, changes, dropped) => {
    const { voxelCount, problems, ...summary } = await summaryOf(designOfPairs(pairs, changes));
    expect([voxelCount, summary.dropped.missing]).toEqual([60 - dropped, dropped]);
    expect(/leaves out 10 voxels.*s0 \(10\), s1 \(10\) and s2 \(10\)/.test(causes(problems, 'warning'))).toBe(
      dropped > 0,
    );
  });

  test('an earlier method reads them as it did', async () => {
    const given = designForMethod(designOfPairs(withGaps(10, 0)), { methodVersion: 2 });
    expect((await summaryOf(given)).voxelCount).toBe(60);
    expect((await summaryOf(designForMethod(given, DEFAULT_SETTINGS))).voxelCount).toBe(50);
  });

  test('the tail of a large, strongly correlated study is not taken for them', async () => {
    const pairs = simulatePairs(MASK, { subjects: 600, correlation: () => 0.95 }).map((pair) =>
      pair.map((map) => map.map((value) => value + 2.5)),
    );
    expect(pairs.some(([x, y]) => x.some((value, voxel) => Math.hypot(value, y[voxel]) < 0.1))).toBe(true);
    expect((await summaryOf(designOfPairs(pairs))).voxelCount).toBe(60);
  });
});

test('an empty mask is given its true cause', async () => {
  const copied = designOfPairs(simulatePairs(MASK), { covariateImageName: 'grey' });
  for (const subject of copied.subjects) subject.covariateImage = subject.images[1];
  await expect(summaryOf(copied)).rejects.toThrow(/third image is the same as fMRI/);
  const faint = simulatePairs(MASK).map(([x, y]) => [Float64Array.from(x, (value) => 1e9 + value), y]);
  await expect(summaryOf(designOfPairs(faint))).rejects.toThrow(/PET.*single precision/);
});

describe('people scanned more than once', () => {
  const PEOPLE = range(9).map((at) => `sub-${at + 11}`);
  function visits({ secondSession = (session) => session, sessions = ['M000', 'M024'] } = {}) {
    const folder = scratch();
    const image = { grid, values: new Float32Array(60) };
    const rows = PEOPLE.flatMap((person, at) =>
      sessions.map((session, visit) => {
        put(folder, `one/${person}/ses-${session}/${person}_ses-${session}_cbf.nii`, image);
        put(folder, `two/${person}_ses-${secondSession(session, at)}_alff.nii`, image);
        return [person, `ses-${session}`, 30 + at + 2 * visit].join('\t');
      }),
    );
    const table = put(folder, 'visits.tsv', ['participant_id\tsession_id\tage', ...rows].join('\n'));
    return { stacks: [join(folder, 'one'), join(folder, 'two')], table };
  }

  test('are joined by person and session, and each is a family', async () => {
    const { design: found, problems } = await design(visits(), { covariates: ['age'] });
    expect(found.subjects.map(({ values }) => Number(values.age))).toEqual(
      range(18).map((at) => 30 + (at >> 1) + 2 * (at % 2)),
    );
    expect([...prepareAdjustment(found).families]).toEqual(range(18).map((at) => at >> 1));
    expect(causes(problems, 'note')).toMatch(/18 scans are of 9 people/);
  });

  test.each([undefined, 'participant_id'])(
    'give the rows of one session if that is chosen, with the ID column %s',
    async (idColumn) => {
      const { design: found } = await design(
        { ...visits(), idColumn, kinds: ['M024', 'ses-M024'] },
        { covariates: ['age'] },
      );
      expect([found.subjects.map(({ values }) => Number(values.age)), found.family]).toEqual([
        range(9).map((at) => 32 + at),
        undefined,
      ]);
    },
  );

  test.each([
    ['IDs', (person, visit) => [`${person}_visit${visit}`, `x/${person}-${visit}.nii`]],
    ['paths', (person, visit) => [`${person}${'ab'[visit]}`, `x/${person}/ses-${visit}/gm.nii`]],
  ])('are known by their %s alone, and the command that repeats the run names no column for them', async (_, names) => {
    const rows = PEOPLE.flatMap((person) => [0, 1].map((visit) => names(person, visit))).map(
      ([id, path]) => `${id},${path},pet-${id}.nii`,
    );
    const folder = scratch();
    for (const path of rows.flatMap((row) => row.split(',').slice(1)))
      put(folder, path, { grid, values: new Float32Array(60) });
    const study = await design({ subjects: put(folder, 'subjects.csv', ['id,image1,image2', ...rows].join('\n')) });
    expect([...prepareAdjustment(study.design).families]).toEqual(range(18).map((at) => at >> 1));
    expect(commandLine(study.source, study.design, DEFAULT_SETTINGS, 'out', 'posix')).not.toContain('--family');
  });

  test('are not seen in IDs that differ only by a zero', async () => {
    const folder = scratch();
    const rows = ['sub-010', 'sub-10', ...PEOPLE].map((id, at) => [id, `a${at}.nii`, `b${at}.nii`]);
    for (const path of rows.flatMap((row) => row.slice(1))) put(folder, path, { grid, values: new Float32Array(60) });
    const study = await design({ subjects: put(folder, 'subjects.csv', ['id,image1,image2', ...rows].join('\n')) });
    expect(study.design.family).toBeUndefined();
  });

  test('are named if their images, or their row, are from different sessions', async () => {
    const source = visits({ sessions: ['M000'], secondSession: (session, at) => (at === 2 ? 'M048' : session) });
    put(source.table, '', readFileSync(source.table, 'utf8').replace('sub-15\tses-M000', 'sub-15\tses-M012'));
    expect(causes((await design(source, { covariates: ['age'] })).problems, 'warning').split('\n')).toEqual([
      'For 1 subject, the two images are from different sessions: sub-13 (M000 and M048).',
      "For 1 subject, the images and the table's row are from different sessions: sub-15 (M000 and M012).",
    ]);
  });
});

describe('stray values', () => {
  const scores = range(30).map((at) => 5 + (at % 13));
  const warningsOf = (columns, changes) =>
    causes(prepareAdjustment(designOf(30, columns, changes)).problems, 'warning');
  test.each([
    [{ score: scores.with(3, 777).with(9, 777) }, {}, /"score" is 777.*: s4 and s10/],
    [{ score: scores.with(3, 1500) }, {}, /far from all others.*: s4/],
    [
      { site: range(30).map((at) => (at < 4 ? -9 : 1 + (at % 2))) },
      { group: 'site' },
      /"site" is -9.*level of its own/,
    ],
    [{ twin: range(30).map((at) => (at < 5 ? 9999 : at >> 1)) }, { family: 'twin' }, /"twin" is 9999/],
  ])('are warned of (%#)', (columns, changes, warning) => {
    expect(warningsOf(columns, changes)).toMatch(warning);
  });

  test('are not seen in a skewed column, or among numbers that run up to 99', () => {
    expect(warningsOf({ lesion: range(30).map((at) => Math.exp(at / 6)), iq: range(30).map((at) => 85 + at) })).toBe(
      '',
    );
    expect(warningsOf({ twin: range(30).map((at) => 90 + (at >> 1)) }, { family: 'twin' })).toBe('');
  });
});

describe('templates', () => {
  const named = (first, second, mask = null) => designOfFiles([[`s_${first}_a.nii`, `s_${second}_b.nii`]], { mask });
  test.each([
    [named('space-fsaverage', 'space-fsLR'), /fsaverage for PET and fsLR for fMRI/],
    [named('space-MNI152NLin6Asym', 'x', 'tpl-MNI152NLin2009cAsym_mask.nii'), /MNI152NLin2009cAsym for the mask/],
    [named('space-MNI152NLin6Asym', 'space-MNI152'), /^$/],
    [named('fsaverage5', 'space-fsaverage5'), /^$/],
  ])('that differ are both named (%#)', (given, cause) => {
    expect(causes(templateProblems(given, new Map()))).toMatch(cause);
  });

  test('are read from sidecars, of which a damaged one is passed over', async () => {
    const given = designOfPairs(simulatePairs(MASK));
    const describeAs = (image, text) => writeFileSync(image.replace(/nii$/, 'json'), text);
    const [first, second] = given.subjects[0].images.map(({ path }) => path);
    describeAs(first, JSON.stringify({ SpatialReference: 'bids:templates:tpl-MNIInfant/tpl-MNIInfant_T1w.nii.gz' }));
    describeAs(second, JSON.stringify({ SpatialReference: 'orig' }));
    describeAs(given.mask, '{"SpatialReference": ');
    const { template, problems } = await summaryOf(given);
    expect(template).toBe('MNIInfant');
    expect(causes(problems, 'warning')).toContain('templates: MNIInfant for PET and orig for fMRI.');
  });

  test.each([
    ['MNI152NLin2009cAsym', 2, 4, true],
    ['MNIInfant', 2, 4, false],
    ['NMT31Sym', 1.5, 4, false],
    [undefined, 2, 5, false],
    [undefined, 0.2, 4, false],
  ])('%s in voxels of %d mm with the code %i gets adult labels: %s', (template, side, spaceCode, expected) => {
    const mask = wholeMask([20, 20, 20], [-9, -9, 3], side);
    const study = { mask, outputGrid: { ...mask.grid, spaceCode }, summary: { template } };
    expect(['auto', 'mni'].map((stated) => judgeSpace(study, stated).isMni)).toEqual([expected, true]);
  });
});
