import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/outside';
import { scratchFolders } from '../support/scratch';
import { launchChromium } from './drivers/chromium';
import { clusterRows, PATIENCE, withApp } from './drivers/steps';

const scratch = scratchFolders();

test('a run of the first release gets intervals from its images, and can be confirmed again', async (context) => {
  const home = scratch();
  const project = join(home, 'project');
  cpSync(join(ROOT, 'tests/fixtures/format-1'), project, { recursive: true });
  await withApp(context, launchChromium, home, async ({ page, pick, click, see, tab, inspect }) => {
    await pick(project, /^Open/);
    await tab('Results');
    await see('assumes that the two modalities are independent');
    await expect.poll(() => clusterRows(page).first().innerText(), PATIENCE).toMatch(/0\.\d\d to 0\.\d\d/);
    await page.getByRole('img', { name: 'Scatter of 12 subjects' }).waitFor();
    await inspect('results-earlier-run');
    await click('Confirm again by sign flips');
    await page.getByRole('columnheader', { name: 'Scale' }).waitFor();
    expect(await page.getByText('assumes that the two modalities are independent').count()).toBe(0);
  });
}, 300_000);
