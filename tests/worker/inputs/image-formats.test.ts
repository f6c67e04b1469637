import { createHash } from 'node:crypto';
import {
  appendFileSync,
  closeSync,
  openSync,
  readFileSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/contract/common/problem';
import { readSpmMatrix } from '../../../src/core/formats/analyze/spm-matrix';
import { encodeNifti } from '../../../src/core/formats/nifti/write';
import { worldOf } from '../../../src/core/space/volume/grid';
import { Grants } from '../../../src/services/desktop/grants';
import { readAllVolumes, readImageHeader, readVolume } from '../../../src/worker/inputs/image-file';
import { INPUT_TASKS } from '../../../src/worker/inputs/tasks';
import { gridOf } from '../../support/grids';
import { expectClose, range } from '../../support/numbers';
import { python } from '../../support/outside';
import { scratchFolders } from '../../support/scratch';
import { put } from '../../support/small-study';

const scratch = scratchFolders();
const readWhole = (file) => readAllVolumes(file, () => undefined);

/** A 4×3×2 image of the values 0 to 23, with its header edited. */
function edited(edit = () => undefined) {
  const bytes = Buffer.from(encodeNifti({ grid: gridOf([4, 3, 2]), values: Float32Array.from(range(24)) }));
  edit(bytes);
  return bytes;
}
const withDims = (...dims) => edited((bytes) => dims.forEach((size, at) => bytes.writeInt16LE(size, 40 + 2 * at)));

let written;
function nibabelPairs(context) {
  const code = `
import scipy.io
rng = np.random.default_rng(2); result = {}
tilted = np.array([[2, .3, 0, -9], [-.3, 2, 0, 4], [0, 0, 3, 1], [0, 0, 0, 1]])
def save(name, kind, order="<", dtype="i2", affine=None, matrix=None, options={}, **fields):
    header = kind.header_class(endianness=order); header.set_data_dtype(dtype)
    values = rng.uniform(1, 90, (5, 4, 3)); header.set_data_shape(values.shape); header.set_zooms((2, 3, 4))
    path = f"{data}/{name}"; nib.save(kind(values, affine, header), path)
    if fields:
        header = kind.header_class.from_fileobj(open(path.replace(".img", ".hdr"), "rb"))
        for field, value in fields.items(): header[field] = value
        header.write_to(open(path.replace(".img", ".hdr"), "wb"))
    if matrix: scipy.io.savemat(path.replace(".img", ".mat"), matrix, **options)
    back = nib.load(path)
    result[name] = dict(path=path, affine=back.affine[:3].ravel(), values=back.get_fdata().ravel("F"))
spm = nib.Spm2AnalyzeImage
save("one.img", nib.Nifti1Pair, affine=tilted)
save("two.img.gz", nib.Nifti2Pair, ">", "f4", tilted)
save("CAPITALS.IMG", nib.Nifti1Pair, affine=tilted)
save("centred.img.gz", nib.AnalyzeImage, ">", "f8")
save("origin.img", spm, ">", origin=[2, 3, 1, 0, 0])
save("calibrated.img", spm, scl_slope=0, glmin=10, glmax=110, cal_min=1, cal_max=3)
save("mat4.img", spm, affine=tilted)
save("old.img", spm, matrix=dict(M=tilted), options=dict(format="4"))
save("mat5.img", spm, matrix=dict(other="text", mat=np.round(tilted).astype("i2")))
save("mat7.img", spm, matrix=dict(M=2 * tilted, mat=tilted), options=dict(do_compression=True))`;
  return (written ??= python(context, code, scratch()));
}

test('pairs and Analyze images, with any origin, scale or matrix of SPM, are read as nibabel reads them', async (context) => {
  for (const { path, affine, values } of Object.values(nibabelPairs(context))) {
    for (const half of [path, path.replace('.img', '.hdr').replace('.IMG', '.HDR')]) {
      const volume = await readVolume(half, 0);
      expectClose(volume.grid.affine.flat(), affine, 1e-5);
      expectClose(volume.values, values, 1e-4);
    }
  }
});

test('flipping mirrors only the images that do not say which side is left', async (context) => {
  const places = ({ grid, values }, sign) =>
    range(values.length)
      .sort((one, other) => values[one] - values[other])
      .flatMap((voxel) => worldOf(grid, voxel).map((value, axis) => (axis === 0 ? sign * value : value)));
  for (const [name, { path }] of Object.entries(nibabelPairs(context))) {
    const sign = /centred|origin|calibrated|old/.test(name) ? -1 : 1;
    expectClose(
      places(await readVolume(path, 0, { flipAnalyze: true }), 1),
      places(await readVolume(path, 0), sign),
      1e-9,
    );
  }
  await expect(INPUT_TASKS.readAtlas({ file: nibabelPairs(context)['origin.img'].path })).rejects.toThrow(
    /which side is left/,
  );
});

test('every part of a pair is in its checksum, and is granted with it', async (context) => {
  const parts = ['.hdr', '.mat', '.img'].map((part) => nibabelPairs(context)['mat4.img'].path.replace('.img', part));
  const whole = createHash('sha256').update(Buffer.concat(parts.map((part) => readFileSync(part))));
  expect(await readWhole(parts[0])).toBe(whole.digest('hex'));
  const grants = new Grants();
  grants.add([parts[0]]);
  grants.require(parts);
  expect(() => grants.require([parts[0].replace('.hdr', '.nii')])).toThrow(/not chosen/);
});

function copyOfPair(context, name) {
  const folder = scratch();
  const { path } = nibabelPairs(context)[name];
  return ['.hdr', '.mat', '.img'].map((part) => put(folder, `copy${part}`, readFileSync(path.replace('.img', part))));
}

test("half a pair, or one with another's header, is refused, and FSL's .mat is passed over", async (context) => {
  const [header, matrix, data] = copyOfPair(context, 'mat4.img');
  put(matrix, '', '1 0 0 0\n0 1 0 0\n0 0 1 -2.5e-1\n0 0 0 1\n');
  expect((await readImageHeader(data)).sideAssumed).toBe(true);
  appendFileSync(data, readFileSync(data));
  await expect(readWhole(data)).rejects.toThrow(/more data than its header describes/);
  put(header, '', readFileSync(header).fill(2, 252, 253));
  await expect(readWhole(data)).rejects.toThrow(/not axial/);
  rmSync(header);
  await expect(readWhole(data)).rejects.toThrow(/copy\.hdr is missing/);
});

test('a pair with any part cut is refused, and with altered bytes never crashes', async (context) => {
  const parts = copyOfPair(context, 'old.img');
  const change = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 12 });
  await fc.assert(
    fc.asyncProperty(fc.nat(2), fc.nat(), change, async (part, length, changes) => {
      const whole = readFileSync(parts[part]);
      put(parts[part], '', whole.subarray(0, 1 + (length % (whole.length - 1))));
      await expect(readWhole(parts[2])).rejects.toBeInstanceOf(InputError);
      const bytes = Buffer.from(whole);
      for (const [at, value] of changes) bytes[at % bytes.length] = value;
      put(parts[part], '', bytes);
      await readWhole(parts[2]).catch((error) => expect(error).toBeInstanceOf(InputError));
      put(parts[part], '', whole);
    }),
    { numRuns: 150 },
  );
  const matrices = ['mat5.img', 'mat7.img'].map((name) => readFileSync(copyOfPair(context, name)[1]));
  fc.assert(
    fc.property(fc.constantFrom(...matrices), change, (whole, changes) => {
      const bytes = Buffer.from(whole);
      for (const [at, value] of changes) bytes[at % bytes.length] = value;
      try {
        expect(readSpmMatrix(bytes, 'a.mat')?.affine.flat().length ?? 12).toBe(12);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { numRuns: 300 },
  );
});

test.each([
  ['a slope of 0', edited((bytes) => [bytes.writeFloatLE(0, 112), bytes.writeFloatLE(5, 116)])],
  ['a slope of NaN', edited((bytes) => bytes.fill(0xff, 112, 120))],
  ['trailing dimensions of 1', withDims(7, 4, 3, 2, 1, 1, 1, 1)],
  ['padding', Buffer.concat([edited(), Buffer.alloc(512)])],
])('%s changes nothing', async (_, bytes) => {
  const volumes = [];
  await readAllVolumes(put(scratch(), 'a.nii', bytes), ({ values }) => volumes.push([...values]));
  expect(volumes).toEqual([range(24)]);
});

test.each([
  [8, 0.72, 0.72, true],
  [16, 2500, 2.5, true],
  [0, 2, 2, false],
  [8, 0, null, true],
  [32, 2, null, false],
])(
  'time unit %d with a step of %d gives a repetition time of %s',
  async (unit, step, repetitionTime, timeUnitStated) => {
    const bytes = withDims(4, 4, 3, 1, 2).fill(2 + unit, 123, 124);
    bytes.writeFloatLE(step, 92);
    expect(await readImageHeader(put(scratch(), 'a.nii', bytes))).toMatchObject({ repetitionTime, timeUnitStated });
  },
);

test.each([
  ['RGB values', edited((bytes) => bytes.writeInt16LE(128, 70)), /holds RGB values/],
  ['complex values', edited((bytes) => bytes.writeInt16LE(32, 70)), /holds complex values/],
  ['absurd dimensions', withDims(3, 32_767, 32_767, 32_767), /claims 32767×32767×32767/],
  ['too many bytes', withDims(4, 400, 400, 400, 30_000), /more than 500 GB/],
  ['more than a small file can unpack to', gzipSync(withDims(3, 400, 400, 400)), /truncated/],
  ['an endless extension', edited((bytes) => bytes.writeFloatLE(1e12, 108)), /where the voxels start/],
  ["DataLad's pointer", '/annex/objects/MD5E-s1234--0a1b.nii.gz\n', /datalad get/],
])('a file with %s is refused by its header', async (_, bytes, cause) => {
  await expect(readImageHeader(put(scratch(), 'a.nii', bytes))).rejects.toThrow(cause);
});

test('a link to content that was never fetched says so', async () => {
  const link = join(scratch(), 'a.nii.gz');
  symlinkSync('../.git/annex/objects/absent', link);
  await expect(readImageHeader(link)).rejects.toThrow(/only a link.*datalad get/);
});

test('a small image followed by gigabytes of compressed zeros is refused without unpacking them', async () => {
  const zeros = gzipSync(Buffer.alloc(2 ** 23));
  // Damage at the very end would be reported instead, if the reader went that far.
  const bomb = Buffer.concat([gzipSync(edited()), ...range(500).map(() => zeros), zeros.subarray(0, 100)]);
  await expect(readWhole(put(scratch(), 'a.nii.gz', bomb))).rejects.toThrow(/more data than its header describes/);
});

test('the last of 9,000 volumes is found beyond 4 GB', async () => {
  const file = put(scratch(), 'stack.nii', withDims(4, 50, 50, 50, 9000).subarray(0, 352));
  const size = 352 + 9000 * 4 * 50 ** 3;
  truncateSync(file, size);
  const handle = openSync(file, 'r+');
  writeSync(handle, Float32Array.of(7.5), 0, 4, size - 4);
  closeSync(handle);
  expect((await readVolume(file, 8999)).values.at(-1)).toBe(7.5);
  expect((await readVolume(file, 8998)).values.at(-1)).toBe(0);
});

test('volumes that straddle chunks are streamed whole', async () => {
  const values = new Float64Array(3 * 75 ** 3).map((_, index) => index);
  const bytes = encodeNifti({ grid: gridOf([75, 75, 75]), values });
  for (const content of [bytes, gzipSync(bytes, { level: 0 })]) {
    const volumes = [];
    const sha256 = await readAllVolumes(put(scratch(), 'a.nii', content), (volume) => volumes.push(volume.values));
    expect(volumes.map((one, at) => one.every((value, voxel) => value === at * 75 ** 3 + voxel))).toEqual([
      true,
      true,
      true,
    ]);
    expect(sha256).toBe(createHash('sha256').update(content).digest('hex'));
  }
});

test("an atlas's labels are rounded, and a probability map is refused", async () => {
  const atlas = (...values) =>
    put(scratch(), 'atlas.nii', { grid: gridOf([4, 1, 1]), values: Float32Array.from(values) });
  expect([...(await INPUT_TASKS.readAtlas({ file: atlas(2.99995, 0.00002, NaN, 9170.04) })).labels.values]).toEqual([
    3, 0, 0, 9170,
  ]);
  await expect(INPUT_TASKS.readAtlas({ file: atlas(0, 0.4, 1, 1) })).rejects.toThrow(/holds fractions/);
});
