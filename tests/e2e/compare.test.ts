import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Random } from '../../src/core/numeric/random';
import { wholeMask } from '../support/grids';
import { normals } from '../support/numbers';
import { scratchFolders } from '../support/scratch';
import { blobCorrelation, readCsv, saveImage, tcgp } from '../support/study-files';
import { launchChromium } from './drivers/chromium';
import { PATIENCE, withApp } from './drivers/steps';

const scratch = scratchFolders();

/** White noise, and in each blob a value of the subject's own, as the joint model expects. Gives the input flags. */
function writeStacks(folder) {
  const mask = wholeMask([28, 10, 5], [-52, -30, 44], 4);
  const signs = Array.from(mask.voxels, (voxel) => Math.sign(blobCorrelation(mask, voxel)));
  const random = new Random(1);
  const shared = [...normals(random, 30)];
  return [signs.map(Math.abs), signs].flatMap((loadings, modality) => {
    const file = join(folder, `image${modality + 1}.nii.gz`);
    const values = shared.flatMap((value) => loadings.map((loading) => 1.5 * loading * value + random.normal()));
    saveImage(file, { grid: mask.grid, values: Float32Array.from(values) });
    return [`--image${modality + 1}`, file];
  });
}

test('a run is set beside the other methods, and new studies are drawn from it', async (context) => {
  const folder = scratch();
  const [run, saved] = [join(folder, 'run'), join(folder, 'simulation')];
  const settings = '--threads 1 --chains 1 --iterations 100 --permutations 100 --kernel-range 4'.split(' ');
  await tcgp('analyze', ...writeStacks(folder), '--out', run, ...settings);
  await withApp(context, launchChromium, folder, async ({ page, pick, click, see, tab, menu, select, inspect }) => {
    const cells = (name, row) =>
      page.getByRole('table', { name }).getByRole('row', { name: row }).first().locator('td').allInnerTexts();
    await pick(run, /^Open/);
    await tab('Compare');
    await click('Compare');
    await see('Voxels that each method reports');
    const voxelwise = readCsv(join(run, 'compare/methods.csv')).find(({ method }) => method === 'voxelwise');
    expect((await cells('Voxels that each', /Voxel-wise/)).slice(0, 2).map(Number)).toEqual([
      voxelwise.positive_voxels,
      voxelwise.negative_voxels,
    ]);
    await page.getByRole('radio', { name: 'Sagittal' }).check();
    await page.getByRole('button', { name: /Left precentral gyrus/ }).click();
    await see(/x = −[34]\d/);
    await page.getByRole('radio', { name: 'Axial' }).check();
    await inspect('compare');

    await menu('simulate');
    await select('Design', 'A finished run');
    await page.getByRole('textbox', { name: 'Subjects' }).fill('3');
    await see('whole numbers from 8 to 5000');
    expect(await page.getByRole('button', { name: 'Simulate', exact: true }).isDisabled()).toBe(true);
    await page.getByRole('textbox', { name: 'Subjects' }).fill('200');
    await page.getByRole('textbox', { name: 'Replicates' }).fill('2');
    await page.getByRole('checkbox', { name: 'TCGP', exact: true }).uncheck();
    await click('Simulate');
    await see('The first replicate');
    const sensitivity = parseFloat((await cells('Scores', /^200 Voxel-wise/))[2]);
    expect(sensitivity).toBeGreaterThan(0.5);
    await pick(saved, 'Save a copy');
    await see('Saved to');
    const row = readCsv(join(saved, 'summary.csv')).find(({ subjects }) => subjects === 200);
    expect(row.sensitivity).toBeCloseTo(sensitivity, 2);
    await inspect('simulate');

    await page.getByRole('textbox', { name: 'Replicates' }).fill('500');
    await click('Simulate');
    await expect
      .poll(() => existsSync(join(folder, 'TCGP Desktop/stopped-simulation/unfinished/study-0.json')), PATIENCE)
      .toBe(true);
    await click('Cancel');
    await see(/has finished \d+ of its 500 studies/);
    await page.getByRole('textbox', { name: 'Replicates' }).fill('2');
    await inspect('simulate-stopped');
    await click('Resume it');
    expect(await page.getByRole('textbox', { name: 'Replicates' }).inputValue()).toBe('500');
    await click('Cancel');
    await see(/of its 500 studies/);
  });
});
