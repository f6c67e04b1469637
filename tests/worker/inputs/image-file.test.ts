import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/contract/common/problem';
import { encodeNifti } from '../../../src/core/formats/nifti/write';
import { toCanonical } from '../../../src/core/space/values';
import { worldOf } from '../../../src/core/space/volume/grid';
import { readAllVolumes, readImageHeader, readVolume } from '../../../src/worker/inputs/image-file';
import { gridOf } from '../../support/grids';
import { expectClose, range } from '../../support/numbers';
import { needShared, python } from '../../support/outside';
import { scratchFolders } from '../../support/scratch';

const scratch = scratchFolders();

async function readEverything(file) {
  const volumes = [];
  const sha256 = await readAllVolumes(file, (volume) => volumes.push(volume));
  const values = new Float64Array(volumes.length * volumes[0].values.length);
  volumes.forEach((volume, index) => values.set(volume.values, index * volume.values.length));
  return { sha256, grid: volumes[0].grid, values };
}

test('files of every kind that nibabel writes are read as nibabel reads them', async (context) => {
  const code = `
from scipy.spatial.transform import Rotation
rng = np.random.default_rng(1); result = []
for number, dtype in enumerate(["u1", "i1", "i2", "u2", "i4", "u4", "i8", "u8", "f4", "f8"] * 4):
    kind = [nib.Nifti1Image, nib.Nifti2Image][number // 10 % 2]
    header = kind.header_class(endianness="<>"[number // 20]); header.set_data_dtype(dtype)
    image = kind(rng.uniform(-50, 90, [(4, 3, 2), (3, 4, 1, 3)][number % 2]), None, header)
    affine = nib.affines.from_matvec(Rotation.random(random_state=number).as_matrix() * [2, 3, rng.choice([-4, 4])], rng.normal(0, 50, 3))
    if number % 3 < 2: [image.set_sform, image.set_qform][number % 3](affine, 2)
    if number % 4 == 0: image.header.extensions.append(nib.nifti1.Nifti1Extension(6, b"a comment"))
    path = f"{data}/{number}.nii" + [".gz", ""][number % 7 % 2]
    nib.save(image, path); back = nib.load(path)
    result.append(dict(path=path, affine=back.affine[:3].ravel(), values=back.get_fdata().ravel("F")))`;
  for (const expected of python(context, code, scratch())) {
    const { grid, values, sha256 } = await readEverything(expected.path);
    expectClose(grid.affine.flat(), expected.affine, 1e-5);
    expectClose(values, expected.values, 1e-9);
    expect(sha256).toBe(createHash('sha256').update(readFileSync(expected.path)).digest('hex'));
  }
});

test("in all 48 orientations, written files keep their affine and canonical order is nibabel's", (context) => {
  const folder = scratch();
  const orders = [
    [0, 1, 2],
    [0, 2, 1],
    [1, 0, 2],
    [1, 2, 0],
    [2, 0, 1],
    [2, 1, 0],
  ];
  const volumes = range(48).map((number) => {
    const step = (row, axis) => (orders[number >> 3][axis] === row ? ((number >> axis) & 1 ? -1 : 1) * (axis + 1) : 0);
    const grid = {
      shape: [4, 3, 2],
      spaceCode: 4,
      affine: range(3).map((row) => [...range(3).map((axis) => step(row, axis)), 7 - 5 * row]),
    };
    const volume = { grid, values: Int16Array.from(range(24)) };
    writeFileSync(join(folder, `${number}.nii`), encodeNifti(volume));
    return volume;
  });
  const code = `
images = [nib.load(f"{data}/{number}.nii") for number in range(48)]
result = [dict(sform=i.get_sform(True)[0][:3].ravel(), qform=i.get_qform(True)[0][:3].ravel(), corner=c.affine[:3, 3], values=c.get_fdata().ravel("F"))
          for i, c in zip(images, map(nib.as_closest_canonical, images))]`;
  python(context, code, folder).forEach((expected, number) => {
    expectClose(volumes[number].grid.affine.flat(), expected.sform, 0);
    expectClose(volumes[number].grid.affine.flat(), expected.qform, 2e-3);
    const { grid, values } = toCanonical(volumes[number]);
    expect([...values]).toEqual(expected.values);
    expectClose(worldOf(grid, 0), expected.corner, 0);
  });
});

test('the shared samples read as recorded', async (context) => {
  const folder = needShared(context, 'data/formats');
  const files = Object.entries(JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')).files);
  expect(files.length).toBeGreaterThan(20);
  for (const [name, expected] of files) {
    if (name.startsWith('unsupported')) {
      await expect(readImageHeader(join(folder, name))).rejects.toThrow(/holds (RGB|complex) values/);
      continue;
    }
    const { grid, values } = await readEverything(join(folder, name));
    const total = values.reduce((sum, value) => sum + (value || 0), 0);
    expect(Math.abs(total - expected.sum), name).toBeLessThanOrEqual(1e-9 * Math.abs(expected.sum));
    expectClose(grid.affine.flat(), expected.affine.slice(0, 3).flat(), 1e-3);
    for (const { index, value } of expected.voxels) {
      const flat = index.reduceRight((later, place, axis) => place + expected.shape[axis] * later, 0);
      expect(values[flat], name).toEqual(typeof value === 'number' ? expect.closeTo(value, 2) : NaN);
    }
  }
});

const SAMPLE = encodeNifti({ grid: gridOf([5, 4, 3]), values: Float32Array.from(range(120)) });

test('one volume of a 4D file is read alone', async () => {
  const file = join(scratch(), 'gzipped despite its name.nii');
  writeFileSync(file, gzipSync(SAMPLE));
  expect([...(await readVolume(file, 1)).values]).toEqual(range(120).slice(60));
});

test('a file cut anywhere is refused by name', async () => {
  const file = join(scratch(), 'cut.nii');
  await fc.assert(
    fc.asyncProperty(fc.boolean(), fc.nat(), async (gzipped, length) => {
      const bytes = gzipped ? gzipSync(SAMPLE) : SAMPLE;
      writeFileSync(file, bytes.subarray(0, length % bytes.length));
      await expect(readEverything(file)).rejects.toThrow(/cut\.nii: The file is truncated/);
    }),
  );
});

test('altered bytes give an image or an input error, never a crash', async () => {
  const file = join(scratch(), 'altered.nii');
  await fc.assert(
    fc.asyncProperty(
      fc.boolean(),
      fc.array(fc.tuple(fc.nat(351), fc.nat(255)), { minLength: 1, maxLength: 30, size: 'max' }),
      async (gzipped, changes) => {
        const bytes = gzipped ? gzipSync(SAMPLE) : SAMPLE.slice();
        for (const [at, value] of changes) bytes[at] = value;
        writeFileSync(file, bytes);
        const outcome = await readEverything(file).catch((error) => error);
        if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
        else expect(outcome.grid.affine.flat().every(Number.isFinite)).toBe(true);
      },
    ),
    { numRuns: 300 },
  );
});
