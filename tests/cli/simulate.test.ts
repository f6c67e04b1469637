import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../src/contract/analysis/settings';
import { emptyMaps, POSTERIOR_MAPS } from '../../src/contract/run/maps';
import { simulationSchema } from '../../src/contract/tools/simulation';
import { OPTION_NAMES, optionFlag, parseOptions } from '../../src/contract/tools/simulation-options';
import { simulate } from '../../src/services/simulation/simulate';
import { Installation } from '../../src/services/system/installation';
import { wholeMask } from '../support/grids';
import { ROOT } from '../support/outside';
import { scratchFolders } from '../support/scratch';
import { readCsv, tcgp } from '../support/study-files';

const scratch = scratchFolders();

test("scores do not depend on threads or on the other methods, and the tables are the replicates' summary", async () => {
  const out = join(scratch(), 'out');
  const texts = { resolution: '24', positiveVariance: '3', negativeVariance: '3', replicates: '2' };
  const { code, stdout, stderr } = await tcgp(
    ...['simulate', '--out', out, '--threads', '2', '--subjects', '40', '--methods', 'voxelwise,hybrid,tcgp'],
    ...Object.entries(texts).flatMap(([name, text]) => [optionFlag(name), text]),
    ...'--model joint --chains 1 --iterations 100 --permutations 50'.split(' '),
  );
  expect(code, stderr).toBe(0);
  expect(stdout).toMatch(/40 +TCGP \(hybrid\), confirmed +[01]\.\d{3} \(0\.\d{3}\)/);
  expect(existsSync(join(out, 'outcomes-40.png'))).toBe(true);

  const [summary, replicates] = ['summary', 'replicates'].map((name) => readCsv(join(out, `${name}.csv`)));
  expect(summary).toHaveLength(10);
  for (const { method, confirmed, sign, sensitivity, sensitivity_se: error, fdr } of summary) {
    const [one, other] = replicates
      .filter((row) => row.method === method && row.confirmed === confirmed && row.sign === sign)
      .map((row) => row.sensitivity);
    expect(sensitivity).toBeCloseTo((one + other) / 2, 5);
    expect(error).toBeCloseTo(Math.abs(one - other) / 2, 5);
    expect([sensitivity > 0.5, fdr < 0.25]).toEqual([true, true]);
  }

  const stored = simulationSchema.parse(JSON.parse(readFileSync(join(out, 'simulation.json'), 'utf8')));
  const options = parseOptions({ ...texts, subjects: '40', methods: 'slice,voxelwise' }).data;
  const again = await simulate(new Installation(ROOT), { options, settings: stored.settings, run: null, threads: 1 });
  expect(again.simulation.replicates).toEqual(stored.replicates.filter(({ method }) => method !== 'hybrid'));
});

test('a sample size scores the same alone as among others', async () => {
  const scores = async (subjects) => {
    const options = parseOptions({ subjects, resolution: '16', replicates: '2', methods: 'screen-90' }).data;
    const order = { options, settings: DEFAULT_SETTINGS, run: null, threads: 1 };
    return (await simulate(new Installation(ROOT), order)).simulation.summary;
  };
  const [[small, large], [alone]] = [await scores('60,12'), await scores('12')];
  expect([small, large.subjects]).toEqual([alone, 60]);
  expect(large.positive).not.toEqual(small.positive);
});

test.each([
  [{ subjects: '50,5' }, /whole numbers from 8 to 5000/],
  [{ subjects: 'many' }, /whole numbers/],
  [{ replicates: '' }, /a whole number from 1/],
  [{ methods: 'voxelwise,magic' }, /one or more of voxelwise/],
  [{ methods: '' }, /one or more of/],
])('%o is refused', (texts, message) => {
  expect(parseOptions(texts).error.issues[0]).toMatchObject({
    path: expect.arrayContaining(Object.keys(texts)),
    message: expect.stringMatching(message),
  });
});

test("another design's flag is refused, and nothing is left behind", async () => {
  const out = join(scratch(), 'out');
  const { code, stderr } = await tcgp('simulate', '--correlation', '0.3', '--out', out);
  expect([code, stderr, existsSync(out)]).toEqual([2, expect.stringMatching(/belongs to --design brain/), false]);
});

test('a run of smooth images lends its smoothness, and its regions are found again by the multiscale model', async () => {
  const mask = wholeMask([24, 24, 1], [0, 0, 0], 6);
  const maps = emptyMaps(POSTERIOR_MAPS, 576);
  for (const voxel of mask.voxels)
    if (Math.hypot((voxel % 24) - 10, Math.floor(voxel / 24) - 10) < 6)
      [maps.pip_positive[voxel], maps.correlation_mean[voxel]] = [1, 0.7];
  // Neighbours correlate by 2^(−2/FWHM²).
  const study = { subjectCount: 40, smoothness: [0, 1].map(() => [Math.SQRT1_2, Math.SQRT1_2, null]) };
  const record = {
    design: { subjects: [] },
    model: 'multiscale',
    study,
    settings: DEFAULT_SETTINGS,
    resolved: { kernelRange: 4 },
    atlas: null,
  };
  const { simulation } = await simulate(new Installation(ROOT), {
    options: parseOptions({ design: 'run', replicates: '2', methods: 'tcgp' }).data,
    settings: { ...DEFAULT_SETTINGS, chains: 1, iterations: 200, permutations: 100 },
    run: { path: 'smooth', record, mask, maps },
    threads: 1,
  });
  expect(simulation).toMatchObject({ options: { smoothness: 2 }, models: { multiscale: 2 } });
  expect(simulation.summary.find(({ confirmed }) => confirmed).positive.sensitivity.mean).toBeGreaterThan(0.8);
});

test('the manual names every option', () => {
  const manual = readFileSync(join(ROOT, 'docs/how-to/simulation.md'), 'utf8');
  expect(OPTION_NAMES.map(optionFlag).filter((flag) => !manual.includes(`\`${flag}\``))).toEqual([]);
});
