import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { Random } from '../../src/core/numeric/random';
import { DEMO_REGIONS } from '../../src/core/simulation/demo';
import { positionOf } from '../../src/core/space/volume/grid';
import { gridOf, wholeMask } from '../support/grids';
import { average, range } from '../support/numbers';
import { python } from '../support/outside';
import { scratchFolders } from '../support/scratch';
import { simulatePairs } from '../support/studies';
import {
  blobCorrelation,
  LEFT_BLOB,
  QUICK,
  readCsv,
  readMap,
  readRecord,
  resultBytes,
  saveImage,
  SLAB,
  tcgp,
  writeStudy,
} from '../support/study-files';

const scratch = scratchFolders();

async function analyze(...words) {
  const out = join(scratch(), 'run');
  const result = await tcgp('analyze', ...words, '--out', out);
  expect(result.code, result.stderr).toBe(0);
  return { out, ...result };
}

function dice(called, truth) {
  const both = truth.filter((sign, voxel) => sign !== 0 && sign === called[voxel]).length;
  return (2 * both) / (truth.filter(Boolean).length + called.filter(Boolean).length);
}

describe('smooth images in MNI space', () => {
  const flags = [...QUICK, '--covariates', 'age,SEX'];
  let table, run;
  beforeAll(async () => {
    table = writeStudy(scratch());
    run = await analyze('--subjects', table, ...flags, '--threads', '2', '--name1', '<b>A&B</b>');
  });

  test('give the planted clusters, labelled and on the right sides', () => {
    const confirmed = readCsv(join(run.out, 'clusters.csv')).filter((row) => row.confirmed);
    expect(confirmed.map(({ sign, region }) => `${sign} ${region}`).sort()).toEqual([
      expect.stringMatching(/^negative P.*central_R$/),
      'positive Precentral_L',
    ]);
    const left = confirmed.find(({ sign }) => sign === 'positive');
    expect(
      Math.hypot(left.center_x - LEFT_BLOB[0], left.center_y - LEFT_BLOB[1], left.center_z - LEFT_BLOB[2]),
    ).toBeLessThan(3);
    expect(
      dice(
        readMap(run.out, 'confirmed').values,
        Array.from(SLAB.voxels, (voxel) => Math.sign(blobCorrelation(SLAB, voxel))),
      ),
    ).toBeGreaterThan(0.8);
    expect(run.stdout).toContain(join(run.out, 'report.html'));
  });

  test('give a full run folder', () => {
    expect(readdirSync(run.out).sort()).toEqual([
      'clusters.csv',
      'maps',
      'overall.csv',
      'parcels.csv',
      'peaks.csv',
      'regions.csv',
      'report.html',
      'resampling.json',
      'run.json',
      'sets.csv',
      'traces.json',
    ]);
    const record = readRecord(run.out);
    expect(record).toMatchObject({
      formatVersion: 3,
      model: 'multiscale',
      settings: { test: 'sign-flip' },
      seed: 1,
      design: { covariates: ['age', 'sex'] },
    });
    expect(Object.keys(record.seconds)).toEqual(['load', 'basis', 'sample', 'permute', 'total']);
    expect(record.inputs).toHaveLength(60);
    expect(record.diagnostics.blocks.length).toBeGreaterThan(2);
    const report = readFileSync(join(run.out, 'report.html'), 'utf8');
    expect(report).toMatch(/&lt;b&gt;A&amp;B.*left precentral gyrus.*data:image\/png/s);
    expect(report).not.toMatch(/<b>A|(src|href)="(?!data:)/);
  });

  test("give traces whose mean is near each cluster's mean correlation", () => {
    const traces = JSON.parse(readFileSync(join(run.out, 'traces.json'), 'utf8')).filter(
      ({ quantity }) => quantity === 'cluster',
    );
    const rows = readCsv(join(run.out, 'clusters.csv'));
    expect(traces.map(({ chains }) => average(chains.flat()))).toEqual(
      // A trace is of the fits, before each voxel's own correlation has had its word.
      rows.map((row) => expect.closeTo(row.mean_correlation, 0.7)),
    );
  });

  test('give identical results on one thread, and others with another seed', async () => {
    expect(resultBytes((await analyze('--subjects', table, ...flags, '--threads', '1')).out)).toEqual(
      resultBytes(run.out),
    );
    const { out } = await analyze('--subjects', table, ...flags, '--seed', '2');
    expect(readMap(out, 'pip_positive').values).not.toEqual(readMap(run.out, 'pip_positive').values);
  });

  test("give the same table however nibabel reorients each file, and maps on the first image's grid", async (context) => {
    const folder = scratch();
    const turned = writeStudy(folder);
    const reorient = `
import glob, itertools
turns = [list(zip(order, signs)) for order in itertools.permutations(range(3)) for signs in itertools.product((-1, 1), repeat=3)]
for number, path in enumerate(sorted(glob.glob(data + "/*/*.nii.gz"))):
    image = nib.load(path).as_reoriented(turns[(number + 25) % 48])
    nib.save([nib.Nifti1Image, nib.Nifti2Image][number % 2](image.get_fdata(dtype="f4"), image.affine), path)`;
    python(context, reorient, folder);
    const { out } = await analyze('--subjects', turned, ...flags);
    expect(readFileSync(join(out, 'clusters.csv'), 'utf8')).toBe(readFileSync(join(run.out, 'clusters.csv'), 'utf8'));

    const inspect = `
import glob
first = nib.load(data["first"]); maps = {path.split("/")[-1][:-7]: nib.load(path) for path in glob.glob(data["out"] + "/maps/*")}
at = tuple(np.rint(nib.affines.apply_affine(np.linalg.inv(first.affine), data["blob"])).astype(int))
result = dict(names=sorted(name for name, m in maps.items() if m.shape == first.shape and (m.affine == first.affine).all() and np.isfinite(m.get_fdata()).all()),
              sign=maps["confirmed"].get_fdata()[at], axes="".join(nib.aff2axcodes(first.affine)))`;
    const seen = python(context, inspect, { first: join(folder, 'rest/sub-01_rest.nii.gz'), out, blob: LEFT_BLOB });
    expect(seen.axes).not.toBe('RAS');
    expect(seen.sign).toBe(1);
    expect(seen.names.join()).toBe(
      'clusters,confirmed,correlation_mean,correlation_sd,mask,pip_negative,pip_positive,sample_correlation,scale,selected,signed_log_p,signed_log_p_whole',
    );
  });

  test('carry a warning when the joint model is forced, and skip confirmation when asked', async () => {
    const { out, stderr } = await analyze(
      '--subjects',
      table,
      '--model',
      'joint',
      '--blocks',
      'atlas',
      '--chains',
      '1',
      '--iterations',
      '20',
      '--permutations',
      '0',
    );
    expect(stderr).toMatch(/Warning: The joint model was forced on smooth images/);
    expect(readRecord(out).warnings.join()).toMatch(/forced on smooth.*no cluster can be confirmed/);
    expect(readMap(out, 'confirmed').values.some(Boolean)).toBe(false);
  });

  test('are checked without anything being written', async () => {
    const out = join(scratch(), 'run');
    const { code, stdout } = await tcgp('check', '--subjects', table, '--out', out);
    expect([code, existsSync(out)]).toEqual([0, false]);
    expect(stdout).toMatch(/sub-30 .*sub-30_rest.*sub-30_task.*Not adjusted for: age and sex.*multiscale model/s);
  });
});

describe('a single slice with white noise, as two 4D files', () => {
  const grid = { ...gridOf([28, 28, 1]), spaceCode: 2 };
  const truth = range(784).map((voxel) => {
    const [i, j] = positionOf(grid.shape, voxel);
    return Math.hypot(i - 8, j - 8) < 4 ? 1 : Math.hypot(i - 19, j - 18) < 4 ? -1 : 0;
  });

  function writeStacks(pairs) {
    const folder = scratch();
    return [0, 1].flatMap((modality) => {
      const file = join(folder, `${modality}.nii.gz`);
      saveImage(file, { grid, values: Float32Array.from(pairs.flatMap((pair) => [...pair[modality]])) });
      return [`--image${modality + 1}`, file];
    });
  }

  const noise = () => simulatePairs(wholeMask(grid.shape), { subjects: 50 });
  const random = new Random(3);
  const planted = noise().map(([first, second]) => {
    const [shared, opposed] = [0.8 * random.normal(), 0.8 * random.normal()];
    const add = (sign) => (value, voxel) => value + (truth[voxel] > 0 ? shared : truth[voxel] < 0 ? sign * opposed : 0);
    return [first.map(add(1)), second.map(add(-1))];
  });

  test.each(['slice', 'gibbs', 'hybrid'])('%s finds both regions with the joint model', async (sampler) => {
    const { out } = await analyze(
      ...writeStacks(planted),
      '--sampler',
      sampler,
      '--chains',
      '2',
      '--iterations',
      '400',
      '--permutations',
      '100',
    );
    const record = readRecord(out);
    expect([record.model, record.atlas]).toEqual(['joint', null]);
    expect(dice(readMap(out, 'selected').values, truth)).toBeGreaterThan(0.93);
    expect(record.diagnostics.acceptanceRate === null).toBe(sampler !== 'hybrid');
    const rows = readCsv(join(out, 'clusters.csv'));
    expect(rows.map(({ confirmed, region }) => [confirmed, region])).toEqual([
      [true, null],
      [true, null],
    ]);
    // These patterns are flat, which is smoother than the kernel expects, so the model's correlation comes out low.
    for (const row of rows) {
      expect(row.mean_correlation / row.sample_correlation).toBeGreaterThan(0.65);
      expect(row.mean_correlation / row.sample_correlation).toBeLessThan(1.1);
    }
  });

  test('pure noise gives no cluster, and says so', async () => {
    const { out, stdout } = await analyze(...writeStacks(noise()), ...QUICK);
    expect(readCsv(join(out, 'clusters.csv'))).toEqual([]);
    expect(stdout).toMatch(/^No cluster/);
  });

  test('two identical modalities give finite maps and a warning', async () => {
    const { out, stderr } = await analyze(...writeStacks(planted.map(([first]) => [first, first])), ...QUICK);
    expect(stderr).toMatch(/same image is given twice/);
    expect(readMap(out, 'correlation_mean').values.every(Number.isFinite)).toBe(true);
  });

  test("the paper's preset and a covariate table are recorded", async () => {
    const table = join(scratch(), 'covariates.tsv');
    writeFileSync(table, `age\n${range(50).join('\n')}\n`);
    const { out } = await analyze(
      ...writeStacks(planted),
      '--preset',
      'paper',
      '--iterations',
      '100',
      '--covariate-table',
      table,
      '--covariates',
      'age',
    );
    expect(readRecord(out)).toMatchObject({
      settings: { sampler: 'gibbs', varianceShare: 0.6, thresholdPrior: 'quantile' },
      study: { covariateColumns: ['age'] },
    });
    expect(readMap(out, 'selected').values.filter(Boolean).length).toBeLessThanOrEqual(1.1 * (784 / 4));
  });
});

// The window's scenario runs the demo at its own settings, and finds nothing but these regions.
test('the demo confirms its planted regions, even with the shortest of runs', async () => {
  const out = join(scratch(), 'demo');
  const short = [
    '--chains',
    '1',
    '--iterations',
    '40',
    '--burn-in',
    '20',
    '--basis-size',
    '20',
    '--permutations',
    '20',
  ];
  const { code, stdout } = await tcgp('demo', '--out', out, ...short);
  expect(code).toBe(0);
  expect(stdout).toContain(join(out, 'report.html'));
  const found = readCsv(join(out, 'clusters.csv')).filter((row) => row.confirmed);
  expect(found.map(({ region, sign }) => [region, sign])).toEqual(
    expect.arrayContaining(
      DEMO_REGIONS.map(({ region, correlation }) => [region, correlation > 0 ? 'positive' : 'negative']),
    ),
  );
});
