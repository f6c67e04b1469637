import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { python } from '../support/outside';
import { scratchFolders } from '../support/scratch';
import { tcgp } from '../support/study-files';
import { launchChromium } from './drivers/chromium';
import { clusterRows, PATIENCE, underCursor, withApp } from './drivers/steps';

const scratch = scratchFolders();

/** Two small hemispheres and two thalami, stored from the right, with correlation in the left thalamus alone. */
const STUDY = `
from nibabel.cifti2 import BrainModelAxis as Models, ScalarAxis
i, j = np.divmod(np.arange(100), 10); a = np.flatnonzero((i < 9) & (j < 9))
faces = np.vstack([np.c_[a, a + 1, a + 10], np.c_[a + 1, a + 11, a + 10]])
for side, x in (('lh', -40.), ('rh', 40.)):
    nib.freesurfer.write_geometry(f'{data}/{side}.white', np.c_[np.full(100, x), 14 * i, 14 * j], faces)
affine = np.diag([-4., 4, 4, 1]); affine[0, 3] = 22
right = np.zeros((12, 5, 5)); right[:5] = 1
models = Models.from_surface(np.arange(100), 100, 'cortex_left') + Models.from_surface(np.arange(100), 100, 'cortex_right')
models += Models.from_mask(right, 'thalamus_right', affine) + Models.from_mask(right[::-1], 'thalamus_left', affine)
x, y = np.random.default_rng(3).standard_normal((2, 30, 450)); y[:, 325:] = 0.9 * x[:, 325:] + 0.44 * y[:, 325:]
for name, maps in (('x', x), ('y', y)):
    image = nib.Cifti2Image(maps.astype('f4'), (ScalarAxis(list(map(str, range(30)))), models))
    image.nifti_header.set_intent('ConnDenseScalar'); nib.save(image, f'{data}/{name}.dscalar.nii')`;

/** Where the warm pixels of the figure lie, as shares of its width and height. */
const WARM = `
from PIL import Image
pixels = np.asarray(Image.open(data).convert('RGB')).astype(int)
rows, columns = np.nonzero(pixels[..., 0] - pixels[..., 2] > 80)
result = [np.median(columns) / pixels.shape[1], np.median(rows) / pixels.shape[0]]`;

test('a cluster in the left thalamus is shown on the left, in the window and in the figure', async (context) => {
  const folder = scratch();
  python(context, STUDY, folder);
  const [first, second, run] = ['x.dscalar.nii', 'y.dscalar.nii', 'run'].map((name) => join(folder, name));
  const quick = ['--chains', '1', '--iterations', '100', '--permutations', '100', '--threads', '1'];
  expect((await tcgp('analyze', '--image1', first, '--image2', second, '--out', run, ...quick)).code).toBe(0);
  expect((await tcgp('export', run, '--axial', '8')).code).toBe(0);
  expect(readFileSync(join(run, 'export/figures/surface.svg'), 'utf8').match(/z = \d+/g)).toEqual(['z = 8']);
  const [across, down] = python(context, WARM, join(run, 'export/figures/surface.png'));
  expect(across).toBeLessThan(0.49);
  expect(down).toBeGreaterThan(0.7);

  await withApp(context, launchChromium, scratch(), async ({ page, pick, tab, inspect }) => {
    await pick(run, /^Open/);
    await tab('Results');
    await clusterRows(page).filter({ hasText: 'Left thalamus' }).click();
    const axial = page.getByRole('group', { name: 'Subcortex' }).getByRole('img', { name: 'Slice at z' });
    const warmColumns = () =>
      axial.evaluate((canvas) => {
        const { data, width } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
        const all = Array.from({ length: data.length / 4 }, (_, pixel) => pixel);
        const warm = all.filter((pixel) => data[4 * pixel] - data[4 * pixel + 2] > 80);
        return [...new Set(warm.map((pixel) => pixel % width))].sort((a, b) => a - b);
      });
    await expect.poll(warmColumns, PATIENCE).toEqual([2, 3, 4, 5, 6]);
    await inspect('subcortex-results');

    // The picture is 16 by 9 voxels, and this is the middle of its twelfth column and fourth row.
    const { width, height } = await axial.boundingBox();
    const zoom = Math.min(width / 16, height / 9);
    await axial.click({ position: { x: width / 2 + 3.5 * zoom, y: height / 2 - zoom } });
    await expect
      .poll(() => underCursor(page), PATIENCE)
      .toMatchObject({ Region: 'Right thalamus', 'Position (mm)': expect.stringMatching(/^14, 12, /) });
    await tab('Export');
    await page.getByText('Size, slices and captions').click();
    await page.getByLabel('Axial slices (z)').waitFor();
    expect(await page.getByLabel('Coronal slices (y)').count()).toBe(0);
  });
}, 300_000);
