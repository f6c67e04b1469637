import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { gridOf, wholeMask } from '../support/grids';
import { range } from '../support/numbers';
import { needShared } from '../support/outside';
import { scratchFolders } from '../support/scratch';
import { simulatePairs } from '../support/studies';
import { QUICK, saveImage, tcgp, writeStudy } from '../support/study-files';
import { launchChromium } from './drivers/chromium';
import { blobIn, clusterRows, PATIENCE, underCursor, viewerFrame, withApp } from './drivers/steps';

const scratch = scratchFolders();
const inChromium = (context, scenario) => withApp(context, launchChromium, scratch(), scenario);

test('empty screens, dialogs and failures are clear and accessible', async (context) => {
  const folder = scratch();
  const table = writeStudy(folder, { mask: wholeMask([12, 12, 8], [-12, -12, 20]), correlation: () => 0 });
  await inChromium(context, async ({ page, pick, click, see, tab, menu, inspect, region }) => {
    await see('Recent projects');
    await inspect('home-empty');
    await pick(folder, /^Open/);
    await see('There is no project here');
    await inspect('error-dialog');
    await click('OK');
    await menu('shortcuts');
    await see('Keyboard shortcuts');
    await inspect('shortcuts');
    await click('Close');

    await pick(join(folder, 'project'), 'New project');
    for (const [name, text] of [
      ['Analysis', 'No subjects yet'],
      ['Progress', 'Nothing has been run'],
      ['Results', 'No results yet'],
      ['Export', 'Nothing to export yet'],
      ['Data', 'never by their order'],
    ]) {
      await tab(name);
      await see(text);
      await inspect(`${name.toLowerCase()}-empty`);
    }

    await pick(table, 'Load a subjects table');
    await see('30 subjects paired');
    await click('Edit sub-02');
    await page.getByRole('combobox', { name: 'Modality 2' }).last().fill('sub-03');
    await page.getByRole('option', { name: 'sub-03' }).click();
    await inspect('edit-pairing');
    await click('Save');
    await see('2 images unmatched');
    await see('named for different subjects: sub-02');
    await pick(table, 'Load a subjects table');
    await see('30 subjects paired');

    await click('Continue');
    await page.getByRole('radio', { name: 'Quick look' }).check();
    await see('Expect roughly');
    const image = join(folder, 'task/sub-09_task.nii.gz');
    const whole = readFileSync(image);
    truncateSync(image, 900);
    await click('Run');
    await see('Run 1 failed');
    expect(await region('Run 1').innerText()).toMatch(/sub-09_task.nii.gz\s+The file is truncated/);
    await inspect('progress-failed');
    writeFileSync(image, whole);
    await click('Try again');
    await see(/^\s*No cluster/);
    await viewerFrame(page);
    await inspect('results-no-finding');
    await click('Close project');
    await page.getByRole('button', { name: folder }).waitFor();
    await inspect('home');
  });
}, 600_000);

test('single slices outside MNI space, from 4D files and from the command line, with an atlas of their own', async (context) => {
  const folder = scratch();
  const grid = { ...gridOf([30, 24, 1]), spaceCode: 2 };
  const left = (voxel) => Math.hypot((voxel % 30) - 7, Math.floor(voxel / 30) - 15) < 5;
  const pairs = simulatePairs(wholeMask(grid.shape), { fwhm: 2, correlation: (voxel) => (left(voxel) ? 0.85 : 0) });
  const stacks = [0, 1].map((modality) => join(folder, `stack${modality}.nii.gz`));
  stacks.forEach((file, modality) =>
    saveImage(file, { grid, values: Float32Array.from(pairs.flatMap((pair) => [...pair[modality]])) }),
  );
  saveImage(join(folder, 'halves.nii.gz'), {
    grid,
    values: Uint8Array.from(range(720), (voxel) => (voxel % 30 < 15 ? 1 : 2)),
  });
  writeFileSync(join(folder, 'halves.txt'), '1 <i>West</i>\n2 East\n');
  expect(
    (await tcgp('analyze', '--image1', stacks[0], '--image2', stacks[1], '--out', join(folder, 'run'), ...QUICK)).code,
  ).toBe(0);

  await inChromium(context, async ({ page, pick, click, answer, see, tab, inspect, region, menu }) => {
    await pick(join(folder, 'run'), /^Open/);
    await see('1 cluster confirmed');
    await see('do not seem to be in MNI space');
    await expect
      .poll(() => blobIn(page, 'axial', 'positive'), PATIENCE)
      .toMatchObject({ count: expect.toSatisfy((count) => count > 1000), side: 'L' });
    await page.getByRole('img', { name: 'Scatter of 30 subjects' }).waitFor();
    await inspect('results-single-slice');
    await tab('This run');
    await see(/tcgp analyze --image1 .*--chains 2/);
    await answer(join(folder, 'halves.nii.gz'));
    await pick(join(folder, 'halves.txt'), 'Use my own atlas');
    await clusterRows(page).getByText('<i>West</i>').first().waitFor();
    expect((await underCursor(page)).Region).toBe('<i>West</i>');

    await answer(join(folder, 'project'));
    await menu('new');
    await pick(stacks[0], 'Choose files', region('First modality'));
    await see('30 volumes in stack0');
    await pick(stacks[1], 'Choose files', region('Second modality'));
    await see('paired by their order');
    await click('Subject IDs…', region('First modality'));
    await page.getByLabel('One subject ID per line').fill(
      range(30)
        .map((index) => `P${index}`)
        .join('\n'),
    );
    await inspect('volume-ids');
    await click('Save');
    await page.getByRole('checkbox', { name: 'Use P29' }).waitFor();
    await see('so the marginal model is used');
    await inspect('data-single-slice');
  });
}, 600_000);

test('the demo, on every screen', async (context) => {
  await inChromium(context, async ({ page, click, see, tab, select, inspect }) => {
    await page.getByRole('button', { name: 'Try the demo' }).click();
    await see(/^\s*[4-6]\d% done/);
    await click('Pause');
    await inspect('progress');
    await click('Resume');
    await see('5 clusters confirmed');
    await viewerFrame(page);
    await page.getByRole('img', { name: 'Scatter of 40 subjects' }).waitFor();
    await inspect('results');

    await clusterRows(page).first().getByRole('button').press('ArrowDown');
    await see('Cluster 2:');
    await click('Centre');
    expect(await clusterRows(page).first().innerText()).toMatch(/_L/);
    await tab('Diagnostics');
    await see('R-hat');
    await inspect('results-diagnostics');
    await tab('This run');
    await inspect('results-run');
    await tab('Export');
    await page.getByRole('img', { name: 'Glass brain' }).waitFor();
    await select('Preview', 'Axial slices');
    await page.getByRole('img', { name: 'Axial slices' }).waitFor();
    await inspect('export');
    await tab('Data');
    await see('so the marginal model is used');
    await inspect('data-demo');
    await tab('Analysis');
    await see('Expect roughly');
    await inspect('analysis');
  });
}, 600_000);

test('real fMRI contrasts go from their two folders to results in six clicks, a preset included', async (context) => {
  const data = needShared(context, 'data/pain');
  await inChromium(context, async ({ page, pick, click, see, region, inspect }) => {
    await pick(join(scratch(), 'Pain'), 'New project');
    await pick(join(data, 'heat'), 'Choose folder', region('First modality'));
    await pick(join(data, 'warmth'), 'Choose folder', region('Second modality'));
    await see('59 subjects paired');
    await see('so the marginal model is used');
    await inspect('data-real');
    await click('Continue');
    await page.getByRole('radio', { name: 'Quick look' }).check();
    await click('Run');
    await page.getByText(/clusters? confirmed: \d+ positive\./).waitFor({ timeout: 500_000 });
    expect(Number((await clusterRows(page).first().locator('td').nth(2).innerText()).replace(',', ''))).toBeGreaterThan(
      150_000,
    );
    await page.getByRole('img', { name: 'Scatter of 59 subjects' }).waitFor();
    await inspect('results-real');
  });
}, 700_000);
