// The one scenario at the size of a whole brain. It runs in the packaged app where it can, else in Chromium, which
// also takes the manual's pictures.
import { expect, test } from 'vitest';
import { regionTitle } from '../../src/core/findings/region-titles';
import { DEMO_REGIONS } from '../../src/core/simulation/demo';
import { scratchFolders } from '../support/scratch';
import { launchChromium } from './drivers/chromium';
import { hasElectron, launchElectron } from './drivers/electron';
import { clusterRows, viewerFrame, withApp } from './drivers/steps';

const scratch = scratchFolders();
const launch = hasElectron() && !process.env.TCGP_SCREENSHOTS ? launchElectron : launchChromium;

test('the demo runs in one click and finds exactly its planted regions', async (context) => {
  await withApp(context, launch, scratch(), async ({ page, click, see, tab, inspect }) => {
    await page.getByRole('button', { name: 'Try the demo' }).click();
    await see(/^\s*[2-9]\d% done/);
    if (process.env.TCGP_SCREENSHOTS) {
      await see(/^\s*[4-9]\d% done/);
      await click('Pause');
      await inspect('demo-progress');
      await click('Resume');
    }
    await see('5 clusters confirmed: 3 positive and 2 negative');
    const regions = await clusterRows(page).locator('.name').allInnerTexts();
    const mainRegions = regions.slice(0, 5).map((name) => name.split(' (')[0]);
    expect(mainRegions.sort()).toEqual(DEMO_REGIONS.map(({ region }) => regionTitle(region)).sort());
    await viewerFrame(page);
    await page.getByRole('img', { name: 'Scatter of 40 subjects' }).waitFor();
    await inspect('demo-results');
    if (!process.env.TCGP_SCREENSHOTS) return;

    await tab('Export');
    await page.getByRole('img', { name: 'Figure 1' }).waitFor();
    await inspect('demo-export');
    await tab('Data');
    await see('so the multiscale model is used');
    await inspect('demo-data');
    await tab('Analysis');
    await see('Expect roughly');
    await inspect('demo-analysis');
  });
}, 600_000);
