import { expect, test } from 'vitest';
import { scratchFolders } from '../support/scratch';
import { launchChromium } from './drivers/chromium';
import { clusterRows, withApp } from './drivers/steps';

const scratch = scratchFolders();

test('the surface demo finds its regions on their own sides, in a view that turns and shows values', async (context) => {
  await withApp(context, launchChromium, scratch(), async ({ page, click, see, tab, inspect }) => {
    await click('Try a demo on the cortical surface');
    await see('3 clusters confirmed: 2 positive and 1 negative');
    const names = await clusterRows(page).locator('.name').allInnerTexts();
    expect(names.slice(0, 3).sort()).toEqual(['Left cortex', 'Left cortex', 'Right cortex']);
    const [view, readout] = [page.getByRole('img', { name: 'Surface view' }), page.getByLabel('Under the cursor')];
    await clusterRows(page).filter({ hasText: 'Right cortex' }).first().click();
    await expect.poll(() => readout.innerText()).toMatch(/Right cortex\s+Sample r\s+−0\./);
    await click('Thresholds');
    expect(await page.getByLabel('Peak distance (mm)').count()).toBe(1);
    expect(await page.getByLabel('Connectivity').count()).toBe(0);
    await inspect('surface-results');

    const { width, height } = await view.boundingBox();
    await view.click({ position: { x: width / 4, y: height / 4 } });
    await expect.poll(() => readout.innerText()).toContain('Left cortex');
    const picture = () => view.evaluate((canvas) => canvas.toDataURL());
    const before = await picture();
    await view.press('ArrowLeft');
    await expect.poll(picture).not.toBe(before);
    await click('Turn back');

    await tab('Data');
    await see('mesh.L.surf.gii and mesh.R.surf.gii');
    await see('so the multiscale model is used');
    if (process.env.TCGP_SCREENSHOTS) await inspect('surface-data');
    await click('Remove the meshes');
    await see('Mesh');
    await page.getByRole('button', { name: 'Remove the meshes' }).waitFor();
  });
}, 300_000);
