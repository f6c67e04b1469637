import { execFile } from 'node:child_process';
import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { range } from '../support/numbers';
import { scratchFolders } from '../support/scratch';
import { readCsv, readRecord, resultBytes, TCGP, writeStudy } from '../support/study-files';
import { launchChromium } from './drivers/chromium';
import { blobIn, clusterRows, DRIVERS, PATIENCE, underCursor, viewerPosition, withApp } from './drivers/steps';

const scratch = scratchFolders();

/** Thirty subjects, of whom one lacks an image and one an age. The table spells the IDs its own way, backwards. */
function writeUntidyStudy(folder) {
  writeStudy(folder);
  rmSync(join(folder, 'task/sub-07_task.nii.gz'));
  writeFileSync(join(folder, 'task/._sub-01_task.nii.gz'), 'Finder');
  const rows = range(30)
    .map((index) => `${index === 4 ? 'n/a' : 20 + ((index * 7) % 31)}\t${index + 1}`)
    .reverse();
  writeFileSync(join(folder, 'participants.tsv'), `age\tparticipant_id\n${rows.join('\n')}\n`);
}

describe.each(DRIVERS)('in %s', (_, launch) => {
  test('folders, pairing, run, cancel, resume, results, close and reopen', async (context) => {
    const home = scratch();
    let root = join(home, 'study');
    mkdirSync(root);
    writeUntidyStudy(root);

    await withApp(
      context,
      launch,
      home,
      async ({ app, page, pick, click, see, region, tab, drop, menu, inspect, clipboard, select }) => {
        await pick(join(root, 'My project'), 'New project');
        await pick(join(root, 'rest'), 'Choose folder', region('First modality'));
        await see('30 images in rest');
        await drop(region('Second modality'), join(root, 'task'));
        await see(/29 subjects paired\s*, 1 image unmatched/);
        expect(await region('Pairing').locator('tbody tr').first().innerText()).toMatch(/sub-07.*no match/s);
        await page.getByLabel('Name of the first modality').fill("<b>Rest</b> & 'co'");

        await pick(join(root, 'participants.tsv'), 'Choose table');
        await page.getByRole('checkbox', { name: 'age' }).check();
        await see('"age" is missing for 1 subject');
        await expect.poll(() => page.getByRole('button', { name: 'Continue' }).isDisabled(), PATIENCE).toBe(true);
        await inspect('data-failed');
        await click('Leave out 1 subject');
        await see('so the multiscale model is used');
        await inspect('data');

        await click('Continue');
        await page.getByText('Advanced').click();
        await page.getByLabel('Iterations per chain').fill('3');
        await see('This must be a whole number from 10');
        expect(await page.getByRole('button', { name: 'Run', exact: true }).isDisabled()).toBe(true);
        await inspect('analysis-advanced');
        // Run 1 is too long to end by itself, so nothing here races it. Run 2 is the one that finishes.
        await page.getByLabel('Iterations per chain').fill('100000');
        await click('Run');
        await page.getByRole('heading', { name: 'Fitting the model' }).waitFor();
        const awake = () =>
          app.evaluate(({ powerSaveBlocker }) => [0, 1, 2].some((id) => powerSaveBlocker.isStarted(id)));
        if (app) expect(await awake()).toBe(true);
        await click('Pause');
        await page.getByRole('heading', { name: 'Paused' }).waitFor();
        await tab('Analysis');
        await page.getByRole('radio', { name: 'Quick look' }).check();
        await see('Expect roughly');
        await inspect('analysis');
        await menu('run');
        await see('Run 2 waiting');
        await inspect('progress-paused');
        await click('Remove from queue');
        await click('Cancel');
        await see('Run 1 stopped');
        await click('Run it', region('Run 2'));

        const run = join(root, 'My project/runs/run-2');
        await see('2 clusters confirmed: 1 positive and 1 negative');
        if (app) expect(await awake()).toBe(false);
        const { design } = readRecord(run);
        expect(design.subjects).toHaveLength(28);
        expect(design.subjects.find(({ id }) => id === 'sub-03').values).toEqual({ age: '34' });

        const stored = readCsv(join(run, 'clusters.csv'));
        for (const [sign, side] of [
          ['negative', 'R'],
          ['positive', 'L'],
        ]) {
          const {
            cluster,
            sample_peak_x: x,
            sample_peak_y: y,
            sample_peak_z: z,
          } = stored.find((row) => row.sign === sign);
          await clusterRows(page)
            .nth(cluster - 1)
            .click();
          await expect.poll(() => viewerPosition(page), PATIENCE).toEqual([x, y, z]);
          for (const plane of ['axial', 'coronal']) {
            await expect.poll(async () => (await blobIn(page, plane, sign)).count, PATIENCE).toBeGreaterThan(50);
            expect((await blobIn(page, plane, sign)).side).toBe(side);
          }
        }
        expect((await underCursor(page))['MNI (mm)']).toMatch(/^−/);
        await page.getByRole('img', { name: 'Scatter of 28 subjects' }).getByText("<b>Rest</b> & 'co'").waitFor();

        await inspect('results');
        await clusterRows(page).first().getByRole('button').press('ArrowDown');
        await see('Cluster 2:');
        await click('Region');
        expect(await clusterRows(page).first().innerText()).toMatch(/Left/);
        await page.getByText('influential subjects').click();
        await click('Show who');
        await see(/most influential subject \(sub-\d\d\)/);

        await tab('Peaks');
        const [{ x: peakX, y: peakY, z: peakZ }] = readCsv(join(run, 'peaks.csv'));
        await page.getByRole('table', { name: 'Peaks' }).locator('tbody tr').first().click();
        await expect.poll(() => viewerPosition(page), PATIENCE).toEqual([peakX, peakY, peakZ]);
        await tab('Atlas regions');
        const parcels = page.getByRole('table', { name: 'Atlas regions' }).locator('tbody tr');
        expect(await parcels.count()).toBe(readCsv(join(run, 'parcels.csv')).length);
        expect(await parcels.first().innerText()).toMatch(/Left precentral gyrus.*\d to 0\.\d\d/s);
        await inspect('results-parcels');
        await tab('Clusters');
        await clusterRows(page).first().click();
        await page.getByLabel('Colours to').fill('0.99');
        await page.getByRole('group', { name: 'Colour scale' }).getByText('0.99').first().waitFor();
        await click('Auto');

        await page.getByRole('slider', { name: 'Opacity' }).fill('0');
        await expect.poll(async () => (await blobIn(page, 'axial', 'positive')).count, PATIENCE).toBe(0);
        await page.getByRole('slider', { name: 'Opacity' }).fill('100');

        // The other way: a click on the blue blob chooses its row.
        const count = await clusterRows(page).count();
        await clusterRows(page).filter({ hasText: '−0.' }).first().click();
        await expect.poll(async () => (await blobIn(page, 'axial', 'negative')).count, PATIENCE).toBeGreaterThan(50);
        const frame = page.locator('iframe');
        const { x, y } = await blobIn(page, 'axial', 'negative');
        await frame.click({ position: { x, y: y - 120 } });
        await see('Choose a cluster');
        await frame.click({ position: { x, y } });
        await see(/Cluster \d: negative, confirmed/);
        // On a busy machine a key that follows a click at once is sometimes lost, so it may be pressed again.
        const stepLeft = async () => {
          const [before] = await viewerPosition(page);
          await page.keyboard.press('ArrowLeft');
          await page.waitForTimeout(300);
          return parseInt((await underCursor(page))['MNI (mm)']) - before;
        };
        await expect.poll(stepLeft, PATIENCE).toBe(-1);

        await click('Full summary');
        await page.getByRole('dialog').getByText('The highest peak is at').waitFor();
        await inspect('results-summary');
        await click('Close');
        await click('Thresholds');
        await page.getByLabel('Min. size').fill('5000');
        await see('but no cluster is drawn there');
        await see('The smallest cluster size of 5000 hides');
        await click('Reset');
        await page.getByLabel('At least r').fill('0.5');
        await see('not for one that strong');
        await click('Reset');
        await page.getByLabel('PIP above').fill('0.99');
        await expect
          .poll(async () => Number(await clusterRows(page).first().locator('td').nth(2).innerText()), PATIENCE)
          .toBeLessThan(stored[0].voxels);
        await click('Reset');
        expect(await clusterRows(page).count()).toBe(count);
        await select('Map', 'Inclusion probability');
        await page.getByRole('group', { name: 'Colour scale' }).getByText('Probability').waitFor();

        await tab('Diagnostics');
        await see('R-hat');
        await inspect('results-diagnostics');
        await tab('This run');
        await inspect('results-run');
        await click('Copy');
        await see('Copied');
        expect(await clipboard()).toMatch(/^tcgp analyze /);
        // Not with Electron, whose JavaScript engine may round a logarithm differently and send a chain another way.
        if (!app) {
          await promisify(execFile)('bash', ['-c', `tcgp() { "$NODE" "$TCGP" "$@"; }; ${await clipboard()}`], {
            env: { NODE: process.execPath, TCGP },
          });
          expect(resultBytes(`${run}-again`)).toEqual(resultBytes(run));
          expect(readRecord(`${run}-again`)).toMatchObject({
            design: { ...design, table: expect.any(String) },
            settings: readRecord(run).settings,
          });
        }

        await menu('export');
        await page.getByRole('img', { name: 'Figure 1' }).waitFor();
        await inspect('export');
        await select('Preview', 'Table 2: Findings');
        await click('Copy table');
        await see('Copied. Paste it');
        expect(await clipboard('html')).toMatch(/&lt;b&gt;Rest.*<table.*<td[^>]*>Left precentral gyrus<\/td>/s);
        await inspect('export-table');
        await page.getByText('Size, slices and captions').click();
        await page.getByLabel('dpi').fill('7');
        await see('The dpi must be from 72');
        await page.getByLabel('dpi').fill('72');
        await pick(join(root, 'abandoned'), 'Export all');
        await click('Cancel');
        await pick(join(root, 'paper'), 'Export for the paper');
        await see('Exported to');
        expect(readdirSync(root).filter((name) => name.includes('abandoned'))).toEqual([]);
        expect(readdirSync(join(root, 'paper')).sort().join()).toBe(
          'figure-1.pdf,report.pdf,results-and-methods.docx,table-1.docx,table-2.docx,table-3.docx',
        );

        await menu('close');
        await page.getByRole('button', { name: /My project/ }).click();

        await see('2 clusters confirmed');
        await tab('Progress');
        await see('Run 1 stopped');
      },
    );

    // The rest takes nothing from Electron that the above has not.
    if (launch !== launchChromium) return;
    renameSync(root, (root = join(home, 'moved')));
    renameSync(join(root, 'task'), join(home, 'elsewhere'));
    await withApp(context, launch, home, async ({ page, pick, click, see, tab, inspect }) => {
      await see('Not found');
      await pick(join(root, 'My project'), /^Open/);
      await see('28 files cannot be found');
      await tab('Results');
      await see('2 clusters confirmed');
      await page.getByRole('img', { name: 'Scatter of 28 subjects' }).waitFor();
      await click('Thresholds');
      await page.getByLabel('PIP above').fill('0.99');
      await see('The scatter of subjects needs the images');
      await inspect('results-missing-files');
      await pick(home, 'Locate files');
      await page.getByRole('img', { name: 'Scatter of 28 subjects' }).waitFor();
      await tab('Data');
      await see('so the multiscale model is used');
      expect(await page.getByRole('checkbox', { name: 'age', exact: true }).isChecked()).toBe(true);
      expect(await page.getByRole('checkbox', { name: 'Use sub-05' }).isChecked()).toBe(false);
    });
  }, 600_000);
});
