import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src/contract/analysis/settings';
import { requireSettings } from '../../../src/core/analysis/capabilities';
import { circumstancesOf, questionOf, testOf } from '../../../src/core/analysis/resolve';
import { compareRun } from '../../../src/services/follow-ups/compare';
import { compareKernels } from '../../../src/services/follow-ups/kernel-choice';
import { startRun } from '../../../src/services/run/start-run';
import { range } from '../../support/numbers';
import { scratchFolders } from '../../support/scratch';
import { installation } from '../../support/small-run';
import { designOf } from '../../support/studies';

const scratch = scratchFolders();
const COLUMNS = { arm: range(24).map((at) => 'ab'[at % 2]), twin: range(24).map((at) => at >> 1), own: range(24) };
const GROUPS = { compareGroups: { column: 'arm', levels: ['a', 'b'] } };
const SURFACE = { surfaces: ['lh.white'] };
/** None of its images exists, so a refusal that names none came before any was read. */
const designWith = (changes) => designOf(24, COLUMNS, { covariates: [], ...changes });

test.each([
  [{}, {}, 'sign-flip'],
  [GROUPS, {}, 'label-shuffle'],
  [{ ...GROUPS, covariates: ['own'] }, {}, 'sign-flip'],
  [{ ...GROUPS, covariates: ['own'], earlierReading: true }, {}, 'label-shuffle'],
  [{}, { test: 'permutation' }, 'permutation'],
  [GROUPS, { permutations: 0 }, undefined],
])('each test goes by its own name (%#)', (asked, changes, kind) => {
  expect(testOf(questionOf(asked), { ...DEFAULT_SETTINGS, ...changes })?.kind).toBe(kind);
});

test.each([
  [GROUPS, { model: 'joint' }, /Only the multiscale model/],
  [GROUPS, { model: 'marginal' }, /Only the multiscale model/],
  [GROUPS, { test: 'permutation' }, /not for how correlations compare/],
  [{ relative: true }, { methodVersion: 2 }, /before 3 cannot answer/],
  [{ variesWith: 'own' }, { model: 'joint' }, /Only the multiscale model/],
  [{ family: 'twin' }, { test: 'permutation' }, /related/],
  [{ covariateImageName: 'grey' }, { test: 'permutation' }, /third image/],
  [SURFACE, { test: 'permutation' }, /needs volumes/],
  [SURFACE, { blocks: 'atlas' }, /needs volumes/],
])(
  'a setting that a study cannot have is refused before anything is read or written (%#)',
  async (study, changes, cause) => {
    const folder = join(scratch(), 'run');
    const settings = { ...DEFAULT_SETTINGS, ...changes };
    const order = { source: { subjects: 'table.csv' }, design: designWith(study), settings, problems: [], folder };
    await expect(startRun(installation, { ...order, threads: 1, overwrite: false }).result).rejects.toThrow(cause);
    expect(existsSync(folder)).toBe(false);
  },
);

test('permuting is allowed where no two subjects share a family, and is not asked about if the test is skipped', () => {
  const check = (study, changes) => () =>
    requireSettings({ ...DEFAULT_SETTINGS, test: 'permutation', ...changes }, circumstancesOf(designWith(study)));
  expect(check({ family: 'own' })).not.toThrow();
  expect(check(SURFACE, { permutations: 0 })).not.toThrow();
});

test('follow-ups that cannot work are refused before any image is read', async () => {
  const compare = (study) => compareRun(installation, { results: { record: { design: designWith(study) } } });
  await expect(compare({ minCoverage: 0.5 })).rejects.toThrow(/needs every subject at every place/);
  const kernels = compareKernels(installation, { design: designWith(SURFACE), settings: DEFAULT_SETTINGS }, {});
  await expect(kernels).rejects.toThrow(/Choosing the kernel needs volumes/);
});
