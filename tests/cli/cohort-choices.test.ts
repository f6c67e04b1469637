import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { wholeMask } from '../support/grids';
import { expectClose } from '../support/numbers';
import { python, ROOT } from '../support/outside';
import { scratchFolders } from '../support/scratch';
import { readMap, readRecord, tcgp, writeStudy } from '../support/study-files';

const scratch = scratchFolders();
const SMALL = '--chains 1 --iterations 20 --basis-size 4 --permutations 59 --threads 1'.split(' ');
const mask = wholeMask([18, 10, 7], [-60, -20, 40], 3);

test("--adjust-global gives NumPy's partial correlations given both modalities' means", async (context) => {
  const folder = scratch();
  const table = writeStudy(folder, { mask, subjects: 16 });
  const out = join(folder, 'run');
  const { code } = await tcgp(
    'analyze',
    '--subjects',
    table,
    '--covariates',
    'age',
    '--adjust-global',
    '--out',
    out,
    ...SMALL,
  );
  expect([code, readRecord(out).study.covariateColumns.length]).toEqual([0, 3]);
  const expected = python(
    context,
    `
rows = [line.split(',') for line in open(data + '/subjects.csv').read().split()[1:]]
x, y = [np.array([nib.load(data + '/' + row[m]).get_fdata().ravel('F') for row in rows]) for m in (1, 2)]
X = np.column_stack([np.ones(len(rows)), [float(row[3]) for row in rows], x.mean(1), y.mean(1)])
x, y = [a - X @ np.linalg.lstsq(X, a, rcond=None)[0] for a in (x, y)]
result = (x * y).sum(0) / np.sqrt((x * x).sum(0) * (y * y).sum(0))`,
    folder,
  );
  expectClose(readMap(out, 'sample_correlation').values, expected, 1e-4);
});

test('under --family, entering everyone twice changes neither the test nor the smallest correlation', async () => {
  const folder = scratch();
  const once = writeStudy(folder, { mask, subjects: 16 });
  const [header, ...rows] = readFileSync(once, 'utf8').trim().split('\n');
  for (const name of ['rest', 'task']) cpSync(join(folder, name), join(folder, `${name}2`), { recursive: true });
  const again = (row) => row.replace(/^sub/, 'again').replace(/(rest|task)\//g, '$12/');
  const twice = join(folder, 'twice.csv');
  writeFileSync(
    twice,
    [`${header},person`, ...rows.flatMap((row, at) => [`${row},p${at}`, `${again(row)},p${at}`])].join('\n'),
  );
  const run = (table, name, ...more) =>
    tcgp('analyze', '--subjects', table, '--out', join(folder, name), ...SMALL, ...more);
  await Promise.all([run(once, 'once'), run(twice, 'twice', '--family', 'person')]);
  const [single, double] = ['once', 'twice'].map((name) => join(folder, name));
  expect(Math.max(...readMap(single, 'signed_log_p').values)).toBeGreaterThan(1.3);
  expect(readMap(double, 'signed_log_p').values).toEqual(readMap(single, 'signed_log_p').values);
  expect(readRecord(double).resolved.smallestCorrelation).toBeCloseTo(
    readRecord(single).resolved.smallestCorrelation,
    4,
  );
  expect(await run(twice, 'permuted', '--family', 'person', '--test', 'permutation')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/not a valid test where some of them are related/),
  });
});

test("confirm repeats the first release's run with sign flips: the same model, beside the run, which stays", async () => {
  const home = scratch();
  cpSync(join(ROOT, 'tests/fixtures/format-1'), home, { recursive: true });
  const run = join(home, 'runs/run-1');
  const stored = readFileSync(join(run, 'run.json'));
  expect((await tcgp('confirm', run, '--threads', '1')).code).toBe(0);
  const repeated = `${run}-sign-flip`;
  expect(readRecord(repeated)).toMatchObject({
    model: 'marginal',
    settings: { test: 'sign-flip', permutations: 1000 },
  });
  expect(readRecord(repeated).resolved).toMatchObject(readRecord(run).resolved);
  expect(readFileSync(join(run, 'run.json'))).toEqual(stored);
  expect(await tcgp('confirm', repeated)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/already confirmed/),
  });
});
