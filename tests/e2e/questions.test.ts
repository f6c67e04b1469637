import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { unmask } from '../../src/core/space/values';
import { wholeMask } from '../support/grids';
import { range } from '../support/numbers';
import { findProgram, needProgram } from '../support/outside';
import { scratchFolders } from '../support/scratch';
import { put } from '../support/small-study';
import { simulatePairs } from '../support/studies';
import { blobCorrelation } from '../support/study-files';
import { launchChromium } from './drivers/chromium';
import { clusterRows, withApp } from './drivers/steps';

const scratch = scratchFolders();

/** The modalities correlate at 0.45 everywhere. In one blob that rises with age, to 0.95. */
function writeAgeing(folder) {
  const mask = wholeMask([14, 12, 7], [-62, -28, 40], 4);
  const rows = range(60).map((subject) => {
    const id = `sub-${subject + 101}`;
    const correlation = (voxel) => 0.45 + (blobCorrelation(mask, voxel) ? Math.min(0.5, subject / 80) : 0);
    const [pair] = simulatePairs(mask, { subjects: 1, seed: subject, fwhm: 1.5, correlation });
    ['rest', 'task'].forEach((kind, at) => put(folder, `${kind}/${id}_${kind}.nii`, unmask(mask, pair[at])));
    return `${id},${20 + subject}`;
  });
  return put(folder, 'people.csv', ['id,age', ...rows].join('\n'));
}

test('from folders to exported figures of where the correlation is highest, and where it changes with age', async (context) => {
  needProgram(context, findProgram('pdftotext'), 'pdftotext');
  const folder = scratch();
  const table = writeAgeing(folder);
  await withApp(context, launchChromium, scratch(), async ({ page, pick, click, see, tab, menu, region, inspect }) => {
    const exportTo = async (name) => {
      await menu('export');
      await pick(join(folder, name), 'Export for the paper');
      await see(new RegExp(`Exported to.*${name}`));
    };
    await pick(join(folder, 'project'), 'New project');
    await pick(join(folder, 'rest'), 'Choose folder', region('First modality'));
    await pick(join(folder, 'task'), 'Choose folder', region('Second modality'));
    await pick(table, 'Choose table');
    await see('60 subjects paired');
    await tab('Analysis');
    await page.getByRole('radio', { name: 'Quick look' }).check();
    await see('Expect roughly');
    await click('Run');
    await see('The modalities correlate in most of the mask');
    await click('Find where they correlate most and least');
    await see("1 above the mask's level");
    await inspect('relative-results');
    await exportTo('relative');

    await tab('Analysis');
    await page.getByRole('radio', { name: /change with age/ }).check();
    await see('Expect roughly');
    await inspect('trend-question');
    await click('Run');
    await see('1 rising with age');
    await clusterRows(page).first().click();
    await page.getByRole('img', { name: 'The correlation along age' }).waitFor();
    await inspect('trend-results');
    await tab('Atlas regions');
    await page.getByRole('table', { name: 'Atlas regions' }).locator('tbody tr').first().click();
    await see(/It has \d+ voxel.*corrected for multiple comparisons/);
    await exportTo('trend');
  });
  const figure = (name) => execFileSync('pdftotext', [join(folder, name, 'figure-1.pdf'), '-'], { encoding: 'utf8' });
  expect(figure('relative')).toContain('mean r');
  expect(figure('trend')).toMatch(/Change in r, age \d+ to age \d+/);
}, 600_000);
