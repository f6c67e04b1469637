import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { encodeNifti } from '../../src/core/formats/nifti/write';
import { unmask } from '../../src/core/space/values';
import { wholeMask } from '../support/grids';
import { range } from '../support/numbers';
import { scratchFolders } from '../support/scratch';
import { put } from '../support/small-study';
import { simulatePairs } from '../support/studies';
import { launchChromium } from './drivers/chromium';
import { PATIENCE, withApp } from './drivers/steps';

const scratch = scratchFolders();

/** Analyze pairs at 2 mm, of which the third is empty, and NIfTI images at 3 mm. */
function writeFolders(folder) {
  const [fine, coarse] = [wholeMask([19, 16, 13]), wholeMask([13, 11, 9], [-18, -12, -12], 3)];
  simulatePairs(fine, { subjects: 24, fwhm: 3, correlation: () => 0 }).forEach(([map], subject) => {
    const bytes = Buffer.from(encodeNifti(unmask(fine, subject === 2 ? map.fill(0) : map))).fill(0, 252, 348);
    bytes.writeFloatLE(0, 108);
    [10, 7, 7].forEach((origin, axis) => bytes.writeInt16LE(origin, 253 + 2 * axis));
    put(folder, `pet/sub-0${subject + 10}.hdr`, bytes.subarray(0, 348));
    put(folder, `pet/sub-0${subject + 10}.img`, bytes.subarray(352));
  });
  simulatePairs(coarse, { subjects: 24, fwhm: 2, correlation: () => 0 }).forEach(([, map], subject) =>
    put(folder, `fmri/sub-0${subject + 10}_alff.nii`, unmask(coarse, map)),
  );
}

test('the window offers to resample, to swap sides and to leave subjects out, and shows doubts about a table', async (context) => {
  const folder = scratch();
  writeFolders(folder);
  const rows = range(23).map((subject) => `${subject + 10};${subject === 5 ? 'n/a' : `${20 + subject},5`}`);
  const table = put(folder, 'people.csv', Buffer.from(`ID;Größe\n${rows.join('\n')}\n10;31\n77;40\n`, 'latin1'));

  await withApp(context, launchChromium, scratch(), async ({ page, pick, click, see, region, inspect }) => {
    await pick(join(folder, 'project'), 'New project');
    await pick(join(folder, 'pet'), 'Choose folder', region('First modality'));
    await pick(join(folder, 'fmri'), 'Choose folder', region('Second modality'));
    await see('24 subjects paired');
    await see('The grids differ');
    expect(await region('Data checks').innerText()).not.toContain('--resample');
    await inspect('inputs-grids-differ');
    await click('Resample to one grid');
    await click('Leave out sub-012');
    await see('was resampled to the 3 × 3 × 3 mm grid of fmri');
    await see('taken to run from right to left');

    const preview = () =>
      region('Data checks')
        .locator('canvas')
        .last()
        .evaluate((canvas) => canvas.toDataURL());
    const before = await preview();
    await page.getByRole('checkbox', { name: 'Swap left and right' }).check();
    await see('taken to run from left to right');
    await expect.poll(preview, PATIENCE).not.toBe(before);

    await pick(table, 'Choose table');
    await see('read as Western European');
    await page.getByRole('checkbox', { name: 'Größe' }).check();
    await see(/no row for 1 subject: sub-033\..*repeated.*sub-010\..*missing for 1 subject: sub-015/);
    await click('Leave out 3 subjects');
    await see('sub-011 = 11');
    await see('The analysis covers');
    await inspect('inputs-choices');
  });
  const { data } = JSON.parse(readFileSync(join(folder, 'project/project.tcgp'), 'utf8'));
  expect(data).toMatchObject({ resample: true, flipAnalyze: true });
}, 600_000);
