import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/outside';
import { scratchFolders } from '../support/scratch';
import { projectOfFormat2 } from '../support/stored-projects';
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
    await page.getByText('assumes that the two modalities are independent').waitFor({ state: 'hidden' });
    await page.getByText('Peak, scale, PIP').click();
    await see('Overall level');
    expect(await page.getByText('assumes that the two modalities are independent').count()).toBe(0);
  });
}, 300_000);

test('a run of method version 2 warns of its outlines, shows what the size rule hides, and can be run again', async (context) => {
  const home = scratch();
  const project = projectOfFormat2(join(home, 'project'));
  await withApp(context, launchChromium, home, async ({ page, pick, click, see, tab, select, inspect }) => {
    await pick(project, /^Open/);
    await tab('Results');
    await see('can draw a solid region as a ring');
    await inspect('results-method-2');
    await click('Run again with the current method');
    await page.getByText('can draw a solid region as a ring').waitFor({ state: 'hidden' });
    await clusterRows(page).first().waitFor();
    expect(await page.getByText('can draw a solid region as a ring').count()).toBe(0);

    await click('Thresholds');
    await page.getByLabel('Min. size').fill('5000');
    await see('but no cluster is drawn there');
    await tab('Outside clusters');
    await page.getByRole('table', { name: 'Outside clusters' }).locator('tbody tr').first().click();
    await select('Map', 'Corrected p');
    await see('The areas that the test confirms');
    await inspect('results-outside-clusters');
  });
}, 300_000);
