import { copyFileSync, cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { finishedRun } from '../../src/cli/finished-run';
import { readComparison } from '../../src/services/follow-ups/compare';
import { readResults } from '../../src/services/run/read-results';
import { python, ROOT } from '../support/outside';
import { scratchFolders } from '../support/scratch';
import { readCsv, tcgp } from '../support/study-files';

const scratch = scratchFolders();

function storedRun() {
  const project = scratch();
  cpSync(join(ROOT, 'tests/fixtures/format-1'), project, { recursive: true });
  return { project, run: join(project, 'runs/run-1') };
}

test("a stored run is compared, and nibabel finds the tables' counts in the maps", async (context) => {
  const { run } = storedRun();
  const files = readdirSync(run, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const own = () => files.map(({ parentPath, name }) => readFileSync(join(parentPath, name), 'base64'));
  const before = own();
  const { code, stdout, stderr } = await tcgp('compare', run, '--threads', '1');
  expect(code, stderr).toBe(0);
  expect(stdout).toMatch(/Voxel-wise: On average at most 5%/);
  expect(own()).toEqual(before);
  expect(readdirSync(join(run, 'compare'))).toEqual(
    expect.arrayContaining(['methods.png', 'methods.svg', 'methods.pdf']),
  );

  const rows = readCsv(join(run, 'compare/methods.csv'));
  const expected = python(
    context,
    `
from scipy import stats
read = lambda name: nib.load(f"{data['run']}/{name}.nii.gz")
ours, r, mask = (read(f'maps/{name}').get_fdata() for name in ('confirmed', 'sample_correlation', 'mask'))
counts = []
for name in data['methods']:
    image = read(f'compare/maps/{name}'); signs = image.get_fdata()
    assert np.allclose(image.affine, read('maps/mask').affine)
    counts.append([(signs > 0).sum(), (signs < 0).sum(), (signs * ours > 0).sum()])
study = json.load(open(f"{data['run']}/run.json"))['study']; df = study['subjectCount'] - len(study['covariateColumns']) - 2
log_p = -np.sign(r) * np.log10(2 * stats.t.sf(abs(r) * np.sqrt(df / (1 - r * r)), df))
result = dict(counts=counts, error=abs(read('compare/maps/voxelwise-signed-log-p').get_fdata() - log_p)[mask > 0].max())`,
    { run, methods: rows.map(({ method }) => method) },
  );
  expect(rows.map((row) => [row.positive_voxels, row.negative_voxels, row.shared_with_tcgp])).toEqual(expected.counts);
  expect(rows.find(({ method }) => method === 'integrated-90').shared_with_tcgp).toBeGreaterThan(0);
  expect(expected.error).toBeLessThan(1e-3);
  expect(rows.at(-1)).toMatchObject({ method: 'cluster-mass', error_control: expect.stringContaining('families') });
  expect(readFileSync(join(run, 'compare/cluster-shares.csv'), 'utf8')).toMatch(
    /,integrated-90,cluster-mass,description\s/,
  );

  writeFileSync(join(run, 'compare/my notes.csv'), 'sub-01');
  expect((await tcgp('export', run, '--dpi', '72')).code).toBe(0);
  expect(readdirSync(join(run, 'export/compare')).sort().join()).toBe(
    'cluster-shares.csv,integrated.csv,methods.csv,methods.pdf,methods.png,methods.svg,regionwise.csv',
  );
  expect(readCsv(join(run, 'export/tables/other-methods.csv')).map(({ Positive }) => Positive)).toEqual(
    expected.counts.map(([positive]) => positive),
  );
  const report = readFileSync(join(run, 'export/report.html'), 'utf8');
  expect(report).toMatch(/Where each method finds.*that each method reports/s);
  expect(report).not.toMatch(/sub-\d/);

  // As the first release stored it.
  const file = join(run, 'compare/compare.json');
  const stored = JSON.parse(readFileSync(file, 'utf8'), (key, value) =>
    key === 'cluster-mass' || key === 'name' ? undefined : value,
  );
  writeFileSync(file, JSON.stringify({ ...stored, methods: stored.methods.slice(0, -1) }));
  const view = await readComparison(join(run, 'compare'), await readResults(await finishedRun(run)));
  expect([view.maps.panels.length, Object.keys(view.comparison.clusters[0].shares).length]).toEqual([6, 4]);
});

test('a changed image, an unfinished run and a folder in use are refused', async () => {
  const { project, run } = storedRun();
  copyFileSync(join(project, 'data/rest/sub-01_rest.nii.gz'), join(project, 'data/task/sub-05_task.nii.gz'));
  for (const [words, message] of [
    [[run], /sub-05_task.nii.gz\s+The file has changed/],
    [[join(project, 'runs/run-2')], /no finished run here\.\s+Finish it/],
    [[run, '--out', run], /Something is here already/],
  ]) {
    const { code, stderr } = await tcgp('compare', ...words, '--threads', '1');
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  }
  expect(existsSync(join(run, 'compare'))).toBe(false);
});
