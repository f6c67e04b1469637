import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Random } from '../../src/core/numeric/random';
import { SeriesStore } from '../../src/worker/falff/series-store';
import { normals, range } from '../support/numbers';
import { python } from '../support/outside';
import { scratchFolders } from '../support/scratch';
import { writeSeries } from '../support/series';
import { tcgp } from '../support/study-files';

const scratch = scratchFolders();
const falff = (out, ...words) => tcgp('falff', ...words, '--out', out, '--threads', '1');

test('maps match NumPy on files that nibabel wrote, and a filtered series is noticed', async (context) => {
  const folder = scratch();
  const files = python(
    context,
    `
rng = np.random.default_rng(2); result = []
affine = np.array([[-3, 0, 0, 20], [0, 0, 3, -9], [0, 3, 0, 5], [0, 0, 0, 1.]])
for name, length, step, unit, kind in [('a', 211, 720, 'msec', 'int16'), ('b', 150, 2, 'sec', 'float32'), ('c', 150, 2, 'sec', 'float64')]:
    x = rng.normal(size=(7, 6, 5, length))
    x = 9000 + 20 * x + 5 * x.cumsum(3)
    if name == 'c':
        x = np.fft.irfft(np.fft.rfft(x) * (np.fft.rfftfreq(length, 2) <= 0.1), length)
    x[0] = 0
    x[1, 0, 0, :40] = 9000
    if name == 'b':
        x[2, 0, 0], x[2, 1, 0, 7], x[2, 2, 0] = np.nan, np.inf, np.arange(length)
    image = nib.Nifti1Image(x, affine, dtype=kind)
    image.header.set_zooms((3, 3, 3, step)); image.header.set_xyzt_units('mm', unit)
    result.append(f'{data}/sub-{name}.nii.gz'); nib.save(image, result[-1])`,
    folder,
  );
  const { code, stderr } = await falff(join(folder, 'out'), ...files);
  expect(code).toBe(0);
  expect(stderr.match(/sub-.(?=\.nii\.gz: The series has almost no high frequencies)/g)).toEqual(['sub-c']);
  const errors = python(
    context,
    `
from scipy.signal import detrend
result = []
for name, tr in [('a', 0.72), ('b', 2), ('c', 2)]:
    series, made = nib.load(f'{data}/sub-{name}.nii.gz'), nib.load(f'{data}/out/sub-{name}_falff.nii.gz')
    x = series.get_fdata()
    x[~np.isfinite(x).all(3)] = 0
    amplitude, f = abs(np.fft.rfft(detrend(x)))[..., 1:], np.fft.rfftfreq(x.shape[3], tr)[1:].round(9)
    total = amplitude.sum(3)
    expected = amplitude[..., (f >= 0.01) & (f <= 0.08)].sum(3) / np.where(total > 1e-6, total, np.inf)
    result += [abs(made.get_fdata() - expected).max(), abs(made.affine - series.affine).max()]`,
    folder,
  );
  expect(Math.max(...errors)).toBeLessThan(1e-5);
  expect(JSON.parse(readFileSync(join(folder, 'out/sub-a_falff.json'), 'utf8'))).toMatchObject({
    source: { path: files[0], sha256: createHash('sha256').update(readFileSync(files[0])).digest('hex') },
    volumes: 211,
    repetitionTime: 0.72,
    repetitionTimeFrom: 'header',
    band: { low: 0.01, high: 0.08 },
    voxels: 180,
  });
});

test('nothing is guessed or replaced unasked, and a useless series does not stop the others', async () => {
  const folder = scratch();
  const out = join(folder, 'out');
  const files = ['seconds', 'none'].map((unit, at) => writeSeries(join(folder, `sub-0${at}/rest.nii`), { unit }));
  const refused = (pattern) => ({ code: 2, stderr: expect.stringMatching(pattern) });
  expect(await falff(out, ...files)).toMatchObject(refused(/sub-01.*\n.*without a unit.*\n.*--tr/));
  expect(existsSync(out)).toBe(false);

  writeSeries(files[0], { sd: 0 });
  expect(await falff(out, ...files, '--tr', '2')).toMatchObject(refused(/sub-00.*No voxel/));
  expect(readdirSync(out)).toEqual(['sub-01_rest_falff.json', 'sub-01_rest_falff.nii.gz']);
  writeSeries(files[0]);
  expect((await falff(out, ...files, '--tr', '2')).stdout).toMatch(/sub-00\S+ +[\d.]+\nsub-01.*already there/);

  const read = () => readFileSync(join(out, 'sub-01_rest_falff.nii.gz'), 'base64');
  const before = read();
  expect(await falff(out, ...files, '--tr', '3')).toMatchObject(refused(/--overwrite/));
  expect(read()).toBe(before);
  expect((await falff(out, ...files, '--tr', '3', '--overwrite')).code).toBe(0);
  expect(read()).not.toBe(before);
});

test('a series comes back the same from memory and from the scratch file, which has no name', () => {
  const folder = scratch();
  const random = new Random(4);
  // Voxel v first changes at volume v, and the last few never do.
  const volumes = range(12).map((time) => normals(random, 15).map((value, voxel) => (time >= voxel ? value : 7)));
  for (const memoryBytes of [0, 100, Infinity]) {
    const store = new SeriesStore(folder, memoryBytes);
    for (const volume of volumes) store.add(volume);
    const slab = new Float32Array(12 * 8).fill(NaN);
    store.read(6, 8, slab);
    expect(store.voxels).toEqual(range(12));
    expect(slab).toEqual(
      Float32Array.from(volumes.flatMap((volume) => range(8).map((at) => volume[6 + at] - volumes[0][6 + at]))),
    );
    expect(readdirSync(folder)).toEqual([]);
    store.close();
  }
});
