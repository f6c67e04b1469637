import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { encodeNifti } from '../../../src/core/formats/nifti/write';
import { toCanonical, unmask } from '../../../src/core/space/values';
import { voxelCount, worldOf } from '../../../src/core/space/volume/grid';
import { resample } from '../../../src/core/space/volume/resample';
import { imagesByFile, inspectImages, readStudyFile } from '../../../src/worker/inputs/study-images';
import { gridOf, wholeMask } from '../../support/grids';
import { expectClose, range } from '../../support/numbers';
import { python } from '../../support/outside';
import { scratchFolders } from '../../support/scratch';
import { causes, designOfFiles, put, summaryOf } from '../../support/small-study';
import { simulatePairs } from '../../support/studies';
import { QUICK, readMap, readRecord, tcgp } from '../../support/study-files';

const scratch = scratchFolders();
const FINE = gridOf([10, 10, 7], [-9, -9, -6], 2);
const COARSE = gridOf([6, 6, 4], [-8, -7, -5], 3);
const ramp = ([x, y, z]) => 100 + x + 2 * y - 3 * z;
const drawn = (grid, paint = ramp) => ({
  grid,
  values: Float32Array.from(range(voxelCount(grid)), (voxel) => paint(worldOf(grid, voxel), voxel)),
});

/** The same voxels, stored with y first and x running from right to left. */
function turned({ shape: [width, depth, height], affine, spaceCode }) {
  const rows = affine.map(([i, j, k, shift]) => [j, 0 - i, k, shift + i * (width - 1)]);
  return { shape: [depth, width, height], affine: rows, spaceCode };
}

function filesOf(...pairs) {
  const folder = scratch();
  return pairs.map((pair, subject) => pair.map((image, at) => put(folder, `${subject}-${at}.nii`, image)));
}

async function readImages(design) {
  const inspection = await inspectImages(design);
  const images = [];
  for (const [file, uses] of imagesByFile(design))
    await readStudyFile(inspection, file, uses, (image, volume) => (images[image] = toCanonical(volume)));
  return { ...inspection, images };
}

describe('resampling', () => {
  test("matches SciPy's between oblique grids", (context) => {
    const code = `
from scipy.ndimage import affine_transform
from scipy.spatial.transform import Rotation
rng = np.random.default_rng(3); result = []
for number in range(6):
    source, target = [nib.affines.from_matvec(m, -m @ np.array(centre) + rng.normal(0, .3, 3)) for m, centre in
                      [(Rotation.random(random_state=number).as_matrix() * [2, -2.5, 2], [6, 5.5, 6.5]),
                       (Rotation.random(random_state=9 + number).as_matrix() * 3, [1.5, 1, 1.5])]]
    values = rng.uniform(1, 2, (13, 12, 14))
    moved = [affine_transform(values, np.linalg.inv(source) @ target, output_shape=(4, 3, 4), order=order, cval=-1).ravel("F") for order in (0, 1)]
    result.append(dict(source=source[:3], target=target[:3], values=values.ravel("F"), nearest=moved[0], trilinear=moved[1]))`;
    for (const expected of python(context, code)) {
      const volume = {
        grid: { shape: [13, 12, 14], affine: expected.source },
        values: Float64Array.from(expected.values),
      };
      for (const method of ['nearest', 'trilinear'])
        expectClose(
          resample(volume, { shape: [4, 3, 4], affine: expected.target }, method).values,
          expected[method],
          1e-3,
        );
    }
  });

  test('never dims or moves an edge, however the file is stored', () => {
    const shift = fc.integer({ min: -6, max: 6 }).map((halves) => halves / 2);
    fc.assert(
      fc.property(fc.tuple(shift, shift, shift), fc.constantFrom(0, NaN), (centre, outside) => {
        const ball = (world) => (Math.hypot(...world.map((value, axis) => value - centre[axis])) < 6 ? 50 : outside);
        const target = gridOf(
          [8, 8, 6],
          centre.map((value) => value - 10),
          3,
        );
        const { values } = resample(drawn(FINE, ball), target, 'trilinear');
        expect(values).toContain(50);
        expect(values).toEqual(resample(drawn(turned(FINE), ball), target, 'nearest').values);
      }),
      { numRuns: 25 },
    );
  });

  test.each([0, 1])('is offered, and goes to the larger voxels when those are modality %d', async (coarse) => {
    const pair = [drawn(turned(FINE))].toSpliced(coarse, 0, drawn(COARSE));
    const design = designOfFiles(filesOf(pair, pair));
    await expect(inspectImages(design)).rejects.toMatchObject({
      problem: { offer: 'resample', remedy: expect.stringContaining('--resample') },
    });
    const { images, first, problems } = await readImages({ ...design, resample: true });
    for (const { values } of [first, ...images]) expectClose(values, drawn(COARSE).values, 1e-4);
    expect(problems.map(({ methods }) => methods)).toEqual([
      expect.stringContaining(
        `${design.modalityNames[1 - coarse]} (2 images of 2 × 2 × 2 mm) was resampled to the 3 × 3 × 3 mm grid`,
      ),
    ]);
  });

  test('does not let one odd image set the grid, and warns of it and of another space', async () => {
    const usual = [drawn(FINE), drawn(FINE)];
    const files = filesOf([drawn({ ...COARSE, spaceCode: 3 }), usual[1]], usual, usual);
    const { first, problems } = await inspectImages(designOfFiles(files, { resample: true }));
    expect(first.grid.shape).toEqual(FINE.shape);
    expect(causes(problems, 'warning')).toMatch(/1 image of PET had another grid.*\n.*Talairach space.*MNI space/);
  });

  test.each([
    [{ ...FINE, spaceCode: 0 }, /does not say where it lies/],
    [gridOf([4, 4, 4], [200, 0, 0]), /do not overlap/],
  ])('is refused where the headers cannot place the images: %#', async (grid, cause) => {
    const design = designOfFiles(filesOf([drawn(grid), drawn(COARSE)]), { resample: true });
    await expect(inspectImages(design)).rejects.toThrow(cause);
  });

  test('takes a mask by nearest neighbour, after rounding it', async () => {
    const files = filesOf([drawn(COARSE), drawn(COARSE)]);
    const withMask = (paint) =>
      inspectImages(
        designOfFiles(files, { resample: true, mask: put(scratch(), 'mask.nii', drawn(turned(FINE), paint)) }),
      );
    const { mask, problems } = await withMask(([x]) => (x < 0 ? 2.99995 : 0.00002));
    expect(mask.values).toEqual(drawn(COARSE, ([x]) => (x < 0 ? 3 : 0)).values);
    expect(causes(problems)).toMatch(/^The mask \(2 × 2 × 2 mm\) was resampled .* by nearest neighbour\.$/);
    expect(causes((await withMask(() => 0.4)).problems, 'warning')).toMatch(/holds fractions/);
  });
});

describe('headers', () => {
  test('another axis order, or an affine that differs in the fifth decimal, needs no resampling', async () => {
    const rounded = { ...FINE, affine: FINE.affine.map((row) => row.map((value) => value + 3e-5)) };
    const files = filesOf([drawn(FINE), drawn(turned(FINE))], [{ ...drawn(FINE), grid: rounded }, drawn(FINE)]);
    const { images, problems } = await readImages(designOfFiles(files, { resample: true }));
    expect(images.map(({ values }) => values)).toEqual(range(4).map(() => drawn(FINE).values));
    expect(problems).toEqual([]);
  });

  test('the sform wins over a qform that disagrees, with a warning', async () => {
    const bytes = Buffer.from(encodeNifti(drawn(FINE)));
    bytes.writeFloatLE(40, 268);
    const { first, problems } = await inspectImages(designOfFiles(filesOf([bytes, drawn(FINE)])));
    expect(first.grid).toEqual(FINE);
    expect(causes(problems, 'warning')).toMatch(/sform and qform\) disagree/);
  });

  test('no orientation is warned of', async () => {
    const image = drawn({ ...FINE, spaceCode: 0 });
    const { problems } = await inspectImages(designOfFiles(filesOf([image, image])));
    expect(causes(problems, 'warning')).toMatch(/left and right are unknown.*1 other file/);
  });

  test('a 4D file with a repetition time is warned of', async () => {
    const bytes = Buffer.from(encodeNifti({ grid: COARSE, values: new Float32Array(288) })).fill(10, 123, 124);
    bytes.writeFloatLE(2, 92);
    const design = designOfFiles(filesOf([bytes, drawn(COARSE)]));
    design.subjects[0].images[0].volume = 1;
    expect(causes((await inspectImages(design)).problems, 'warning')).toMatch(/repetition time/);
  });
});

describe('the values', () => {
  const box = wholeMask([8, 6, 5]);
  const study = (spoil, more) => {
    const pairs = simulatePairs(box, { subjects: 12, correlation: () => 0 });
    spoil(pairs);
    return summaryOf(designOfFiles(filesOf(...pairs.map((pair) => pair.map((map) => unmask(box, map)))), more));
  };

  test('may be NaN or 0 outside the brain, and one subject whose two images are small is named', async () => {
    const { voxelCount: analysed, problems } = await study((pairs) => {
      pairs.forEach(([first, second]) => [first.fill(NaN, 0, 48), second.fill(0, 0, 48)]);
      for (const map of pairs[4]) map.fill(0, 192);
    });
    expect(analysed).toBe(144);
    expect(causes(problems, 'warning').match(/.*alone.*/g)).toEqual([
      'The images of subject s4 alone remove 48 voxels from the analysis.',
    ]);
  });

  test('an empty image and one given twice are named', async () => {
    const mask = put(
      scratch(),
      'mask.nii',
      drawn(box.grid, () => 1),
    );
    const { problems } = await study((pairs) => [pairs[2][1].fill(0), (pairs[7][0] = pairs[3][0])], { mask });
    expect(causes(problems, 'warning')).toMatch(/s2 \(fMRI\) is empty[^]*s7 \(PET\) repeats subject s3/);
  });
});

test('a run from folders of Analyze and NIfTI images on two grids records how they were read', async (context) => {
  const folder = scratch();
  const code = `
import os
rng = np.random.default_rng(4)
for name in ("pet", "fmri"): os.mkdir(f"{data}/{name}")
for subject in range(1, 25):
    shared = 3 * rng.normal()
    # Both hold the shared signal at the start of the first axis, which is the left.
    pet, fmri = 20 + rng.normal(size=(19, 10, 7)), 20 + rng.normal(size=(13, 7, 5))
    pet[:7] += shared; fmri[:5] += shared
    image = nib.Spm2AnalyzeImage(pet.astype("f4"), None); image.header.set_zooms((2, 2, 2)); image.header["origin"][:3] = [10, 4, 4]
    nib.save(image, f"{data}/pet/sub-{subject:02}_pet.img")
    nib.save(nib.Nifti1Image(fmri, nib.affines.from_matvec(3 * np.eye(3), [-18, -6, -6])), f"{data}/fmri/sub-{subject:02}_alff.nii.gz")`;
  python(context, code, folder);
  const out = join(folder, 'run');
  const words = ['analyze', '--image1', join(folder, 'pet'), '--image2', join(folder, 'fmri'), '--out', out, ...QUICK];
  expect((await tcgp(...words, '--threads', '1', '--resample', '--flip-analyze')).code).toBe(0);

  const { grid, values } = readMap(out, 'sample_correlation');
  const sides = range(values.length).flatMap((voxel) => (values[voxel] > 0.75 ? worldOf(grid, voxel)[0] : []));
  expect([grid.shape, sides.length > 100, Math.max(...sides)]).toEqual([[13, 7, 5], true, -6]);
  const record = readRecord(out);
  expect([record.design.resample, record.design.flipAnalyze, record.inputs.length]).toEqual([true, true, 48]);
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toMatch(
    /We related[^<]*read with their first axis running from left to right[^<]*24 images of 2 × 2 × 2 mm\) was resampled/,
  );
});
