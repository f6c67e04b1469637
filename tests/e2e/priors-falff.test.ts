import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { wholeMask } from '../support/grids';
import { scratchFolders } from '../support/scratch';
import { writeSeries } from '../support/series';
import { readCsv, readRecord, writeStudy } from '../support/study-files';
import { launchChromium } from './drivers/chromium';
import { PATIENCE, withApp } from './drivers/steps';

const scratch = scratchFolders();

test('fALFF maps are made, a kernel is chosen, and a run is refitted under other priors', async (context) => {
  const folder = scratch();
  const project = join(folder, 'project');
  const table = writeStudy(folder, { mask: wholeMask([12, 8, 5], [-54, -18, 45], 3) });
  for (const seed of [1, 2, 3])
    writeSeries(join(folder, `series/sub-0${seed}/rest.nii`), { seed, unit: seed === 2 ? 'none' : 'seconds' });
  writeFileSync(join(folder, 'series/sub-01/rest.json'), '{ "RepetitionTime": 2.5 }');

  await withApp(context, launchChromium, scratch(), async ({ page, pick, click, see, tab, menu, inspect }) => {
    await see('Recent projects');
    await menu('falff');
    await pick(join(folder, 'series'), 'Add a folder');
    await see('without a unit');
    expect(await page.getByRole('button', { name: 'Make maps' }).isDisabled()).toBe(true);
    await page.getByLabel('TR in seconds').fill('2');
    await see("in place of the sidecars' 2.5 s");
    await pick(join(folder, 'maps'), 'Make maps');
    await see('3 maps in');
    expect(readdirSync(join(folder, 'maps'))).toContain('sub-02_rest_falff.nii.gz');
    await inspect('falff');

    await click('Back to the start');
    await pick(project, 'New project');
    await pick(table, 'Load a subjects table');
    await see('30 subjects paired');
    await tab('Analysis');
    await page.getByRole('radio', { name: 'Quick look' }).check();
    await page.getByText('Every setting').click();
    await page.getByLabel('Prior range in voxels').fill('20');
    await page.getByLabel('Iterations per chain').fill('60');
    await page.getByText('Every setting').click();
    await page.getByText('Choose the kernel').click();
    await click('Compare kernels');
    await pick(join(folder, 'kernels.csv'), 'Save as CSV');
    await see('Saved to');
    await page.getByText('Saved to').scrollIntoViewIfNeeded();
    await inspect('kernel-choice');
    await click('Use the best kernel');
    await see('The best kernel is in use');
    const [best] = readCsv(join(folder, 'kernels.csv'));

    await click('Run');
    await page.getByRole('table', { name: 'Clusters' }).waitFor();
    expect(readRecord(join(project, 'runs/run-1')).settings).toMatchObject({
      kernelSmoothness: best.smoothness,
      kernelRange: best.range_voxels,
    });
    const openPanel = async () => {
      await menu('robustness');
      await tab('Other priors');
    };
    await openPanel();
    await click('Check robustness');
    const rows = page.getByRole('table', { name: /^Cluster 1:/ }).locator('tbody tr');
    await rows.first().waitFor();
    const shown = await rows.allInnerTexts();
    expect(shown.join()).toMatch(/The run.*Smallest correlation.*Smallest correlation.*another seed/s);
    await inspect('robustness');

    await tab('Data');
    await openPanel();
    await expect.poll(() => rows.allInnerTexts(), PATIENCE).toEqual(shown);
  });
});
