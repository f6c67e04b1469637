import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { isImageName, oncePerImage, withoutImageExtension } from '../../../src/core/formats/image-names';
import { voxelCount, voxelFinder, worldOf } from '../../../src/core/space/volume/grid';
import { orientationProblems } from '../../../src/core/study/header-checks';
import { readAllVolumes, readImageHeader, readSeriesHeader, readVolume } from '../../../src/worker/inputs/image-file';
import { nibabelVoxels, writeVolumeSamples } from '../../support/format-samples';
import { range } from '../../support/numbers';
import { findProgram, needProgram, needShared, python } from '../../support/outside';
import { scratchFolders } from '../../support/scratch';
import { designOfFiles, put, summaryOf } from '../../support/small-study';

const scratch = scratchFolders();
let samples;
const samplesOf = (context) => (samples ??= writeVolumeSamples(context, scratch()));
const sample = (context, name) => samplesOf(context).find((path) => basename(path) === name);

/** By world position, since MINC's axes are listed in the other order. */
async function expectNibabel(context, files, originals = files) {
  for (const [at, { size, world, values, sums }] of nibabelVoxels(context, originals).entries()) {
    const file = files[at];
    const volumes = [];
    await readAllVolumes(file, (volume) => volumes.push(volume));
    const { grid } = volumes[0];
    expect([voxelCount(grid), volumes.length], file).toEqual([size, values.length]);
    const voxels = world.map(voxelFinder(grid));
    const distances = voxels.map((voxel, pick) =>
      Math.hypot(...worldOf(grid, voxel).map((mm, axis) => mm - world[pick][axis])),
    );
    expect(Math.max(...distances), file).toBeLessThan(1e-3);
    volumes.forEach((volume, index) => {
      const errors = voxels.map((voxel, pick) => Math.abs(volume.values[voxel] - values[index][pick]));
      expect(Math.max(...errors), file).toBeLessThanOrEqual(1e-7 * Math.max(...values[index].map(Math.abs)));
      const sum = volume.values.reduce((so, value) => so + value, 0);
      expect(Math.abs(sum - sums[index]), file).toBeLessThanOrEqual(1e-6 * Math.abs(sums[index]));
    });
    const last = await readVolume(file, volumes.length - 1);
    expect(Buffer.from(last.values.slice().buffer).equals(Buffer.from(volumes.at(-1).values.slice().buffer))).toBe(
      true,
    );
  }
}

test("MGH, AFNI and MINC give nibabel's values and coordinates", async (context) => {
  expect(samplesOf(context)).toHaveLength(13);
  await expectNibabel(context, samplesOf(context));
});

test("so do other programs' files", async (context) => {
  const folder = needShared(context, 'data/formats-more');
  const files = readdirSync(folder, { recursive: true }).filter(
    (name) => /\.(mnc|HEAD|mg[hz])$/.test(name) && !/[lr]h\./.test(name),
  );
  expect(files).toHaveLength(15);
  const paths = files.map((name) => join(folder, name));
  // tiny.mgh marks its position as not valid, and nibabel gives it an affine of zeros. tiny.nii is its conversion.
  await expectNibabel(
    context,
    paths,
    paths.map((path) => path.replace('tiny.mgh', 'tiny.nii')),
  );
});

test("so does MINC 2 as MINC's own tools write it", async (context) => {
  needProgram(context, findProgram('mincconvert'), 'minc-tools');
  const [original, converted] = [sample(context, 'short1.mnc'), join(scratch(), 'new.mnc')];
  execFileSync('mincconvert', ['-2', '-compress', '4', original, converted]);
  await expectNibabel(context, [converted], [original]);
});

test('each format gives its repetition time in seconds, and AFNI its template', async (context) => {
  const headers = await Promise.all(
    ['s.mgz', 'short+tlrc.HEAD', 'series1.mnc', 'series2.mnc'].map((name) => readSeriesHeader(sample(context, name))),
  );
  expect(headers.map(({ repetitionTime }) => repetitionTime)).toEqual([0.72, 2.5, 2.5, 2.5]);
  expect(headers.every(({ timeUnitStated }) => timeUnitStated)).toBe(true);
  expect(headers[1].grid.spaceCode).toBe(4);
});

test('an AFNI dataset is one image, named by either half, with one checksum', async (context) => {
  const head = sample(context, 'float+orig.HEAD');
  const brik = head.replace('.HEAD', '.BRIK.gz');
  expect(oncePerImage([brik, head].filter(isImageName))).toEqual([head]);
  expect(['a+tlrc.BRIK.gz', 'a.mgz', 'a.mnc.gz'].map(withoutImageExtension)).toEqual(['a+tlrc', 'a', 'a']);
  const sum = createHash('sha256').update(readFileSync(head)).update(readFileSync(brik)).digest('hex');
  for (const half of [head, brik]) expect(await readAllVolumes(half, () => undefined)).toBe(sum);
  const folder = scratch();
  await expect(readImageHeader(put(folder, 'a+orig.HEAD', readFileSync(head)))).rejects.toThrow(
    /a\+orig\.BRIK is missing/,
  );
  python(context, 'import bz2, gzip; open(data[1], "wb").write(bz2.compress(gzip.open(data[0]).read()))', [
    brik,
    join(folder, 'a+orig.BRIK.bz2'),
  ]);
  expect(await readVolume(join(folder, 'a+orig.HEAD'), 0)).toEqual(await readVolume(head, 0));
});

test('an old AFNI header is placed by its orientation codes, and text within a string is no attribute', async () => {
  const entry = (name, values) =>
    `type = integer-attribute\nname = ${name}\ncount = ${values.length}\n ${values.join(' ')}\n\n`;
  const decoy = entry('DELTA', [9, 9, 9]);
  const fields = {
    DATASET_RANK: [3, 1],
    DATASET_DIMENSIONS: [2, 3, 4],
    ORIENT_SPECIFIC: [3, 5, 1],
    ORIGIN: [-60, 50, 70],
    DELTA: [1, -2, -3],
  };
  const note = `type = string-attribute\nname = HISTORY_NOTE\ncount = ${decoy.length + 1}\n'${decoy}~\n`;
  const folder = scratch();
  put(folder, 'a+orig.BRIK', Buffer.alloc(48));
  const head = put(
    folder,
    'a+orig.HEAD',
    Buffer.from(
      Object.entries(fields)
        .map((field) => entry(...field))
        .join('') + note,
    ),
  );
  // Front to back from 60 mm anterior, top to bottom from 50 mm superior, and left to right from 70 mm left.
  expect((await readImageHeader(head)).grid.affine).toEqual([
    [0, 0, 3, -70],
    [-1, 0, 0, 60],
    [0, -2, 0, 50],
  ]);
});

test("an MGH image without a valid position gets FreeSurfer's default, and a warning", async (context) => {
  const bytes = readFileSync(sample(context, 'f.mgh'));
  bytes.writeInt16BE(0, 28);
  const header = await readImageHeader(put(scratch(), 'a.mgh', bytes));
  expect(header.grid.affine.map((row) => row.slice(0, 3))).toEqual([
    [-1, 0, 0],
    [0, 0, 1],
    [0, -1, 0],
  ]);
  expect(orientationProblems(new Map([['a.mgh', header]]))[0].cause).toMatch(/left and right are unknown/);
});

test('a study in mixed formats and axis orders is the study that its NIfTI copies are', async (context) => {
  const [mixed, plain] = python(
    context,
    `
from scipy.io import netcdf_file
rng = np.random.default_rng(5); affine = nib.affines.from_matvec(np.diag([2., 2, 2]), [-6, -4, 2]); result = [[], []]
for index in range(24):
    values = rng.normal(size=(6, 5, 4)).astype('f4'); image = nib.Nifti1Image(values, affine)
    other = f'{data}/{index}' + ['.mgz', '.mnc', '.nii.gz'][index % 3]
    if index % 3 == 1:
        with netcdf_file(other, 'w') as f:
            for name, size, start in zip(['xspace', 'yspace', 'zspace'], values.shape, affine[:3, 3]):
                f.createDimension(name, size); axis = f.createVariable(name, 'i', ()); axis.step = 2.; axis.start = start
            f.createVariable('image', 'f', ['xspace', 'yspace', 'zspace'])[:] = values
    else: nib.save(image.as_reoriented([[0, -1], [2, 1], [1, -1]]), other)
    nib.save(image, f'{data}/{index}.nii'); result[0].append(other); result[1].append(f'{data}/{index}.nii')`,
    scratch(),
  );
  const [one, other] = await Promise.all(
    [mixed, plain].map((files) => summaryOf(designOfFiles(range(12).map((at) => files.slice(2 * at, 2 * at + 2))))),
  );
  expect([one.voxelCount, one.deviations, one.smoothness]).toEqual([120, other.deviations, other.smoothness]);
});
