import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { wholeMask } from '../support/grids';
import { writeGroups } from '../support/group-study';
import { scratchFolders } from '../support/scratch';
import { launchChromium } from './drivers/chromium';
import { clusterRows, withApp } from './drivers/steps';

const scratch = scratchFolders();

test('from folders and a table to an exported figure of a group difference', async (context) => {
  const folder = scratch();
  const { stacks, table } = writeGroups(folder, wholeMask([30, 12, 7], [-58, -36, 40], 4), 30);
  await withApp(
    context,
    launchChromium,
    scratch(),
    async ({ page, pick, click, see, tab, menu, select, region, inspect }) => {
      await pick(join(folder, 'project'), 'New project');
      await pick(stacks[0], 'Choose folder', region('First modality'));
      await pick(stacks[1], 'Choose folder', region('Second modality'));
      await see('66 subjects paired');
      await pick(table, 'Choose table');
      await tab('Analysis');
      await page.getByRole('radio', { name: /differ between groups/ }).check();
      await select('Groups or visits', 'diagnosis');
      await tab('Data');
      await see('66 found, 64 analysed');
      await tab('Analysis');
      await page.getByRole('radio', { name: 'Quick look' }).check();
      await see('Expect roughly');
      await click('Run');
      await see('1 higher in patients than in controls and 1 lower in patients than in controls');
      await clusterRows(page).first().click();
      await tab('Each group');
      await page.getByRole('figure').getByText('patients minus controls').waitFor();
      await inspect('groups-maps');
      await tab('This cluster');
      await page.getByText('influential subjects').click();
      await see(/The mean r is .* in patients and .* in controls/);
      expect(await page.locator('.group-line').count()).toBe(2);

      await tab('Compare');
      await click('Compare');
      await see("Fisher's z test of two correlations");
      await inspect('groups-compare');
      await tab('Analysis');
      await page.getByText('Every setting').click();
      await page.getByRole('combobox', { name: 'Likelihood' }).last().press('Enter');
      const refused = page.getByRole('option', { name: 'Only the multiscale model can answer this question' });
      await expect.poll(() => refused.count()).toBe(2);
      expect(await refused.first().getAttribute('class')).toContain('v-list-item--disabled');
      if (process.env.TCGP_SCREENSHOTS)
        await page.screenshot({ path: join(process.env.TCGP_SCREENSHOTS, 'groups-models.png') });
      await page.keyboard.press('Escape');

      await menu('export');
      await see('(c) Each subject');
      await page.getByLabel('Glass brain').uncheck();
      await see('(b) Each subject');
      await page.getByLabel('Colour range').fill('0.9, 0.2');
      await see('the weaker first');
      await page.getByLabel('Colour range').fill('0.2, 1.75');
      await page.getByText('Size, slices and captions').click();
      await page.getByLabel('dpi').fill('150');
      await pick(join(folder, 'paper'), 'Export all');
      await see('Exported to');
    },
  );
  const figure = readFileSync(join(folder, 'paper/figures/groups.svg'), 'utf8');
  for (const label of ['controls', 'patients', 'patients minus controls']) expect(figure).toContain(`>${label}<`);
  const composite = readFileSync(join(folder, 'paper/figure-1.svg'), 'utf8');
  expect(['>1.75<', '>Sagittal<'].map((text) => composite.includes(text))).toEqual([true, false]);
  expect(readFileSync(join(folder, 'paper/tables/groups.csv'), 'utf8')).toMatch(/r in controls.*higher in patients/s);
  if (process.env.TCGP_SCREENSHOTS)
    cpSync(join(folder, 'paper'), join(process.env.TCGP_SCREENSHOTS, 'groups'), { recursive: true });
}, 600_000);
