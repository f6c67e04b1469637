import { join } from 'node:path';
import { expect, test } from 'vitest';
import { unmask } from '../../src/core/space/values';
import { wholeMask } from '../support/grids';
import { scratchFolders } from '../support/scratch';
import { put } from '../support/small-study';
import { simulatePairs } from '../support/studies';
import { blobCorrelation, readRecord } from '../support/study-files';
import { launchChromium } from './drivers/chromium';
import { withApp } from './drivers/steps';

const scratch = scratchFolders();
const MASK = wholeMask([10, 9, 8], [-54, -19, 40], 3);

test('a longitudinal folder and its long table go from the Data screen to a run, with each person as a family', async (context) => {
  const folder = scratch();
  const pairs = simulatePairs(MASK, { subjects: 32, fwhm: 2, correlation: (voxel) => blobCorrelation(MASK, voxel) });
  const rows = pairs.map((pair, scan) => {
    const [person, session] = [`sub-${101 + (scan >> 1)}`, ['ses-M000', 'ses-M024'][scan % 2]];
    ['cbf', 'alff'].forEach((kind, at) => {
      // Three scans lack the lowest slice.
      const values = pair[at].map((value, voxel) => (scan < 3 && voxel < 90 ? 0 : value + 10));
      put(folder, `${kind}/${person}/${session}/${person}_${session}_${kind}.nii`, unmask(MASK, values));
    });
    return [person, session, 40 + ((scan * 7) % 31)].join('\t');
  });
  const table = put(folder, 'visits.tsv', ['participant_id\tsession_id\tage', ...rows].join('\n'));
  const mask = put(folder, 'mask.nii', unmask(MASK, new Uint8Array(720).fill(1)));
  await withApp(context, launchChromium, scratch(), async ({ page, pick, click, see, tab, region, inspect }) => {
    await pick(join(folder, 'project'), 'New project');
    await pick(join(folder, 'cbf'), 'Choose folder', region('First modality'));
    await pick(join(folder, 'alff'), 'Choose folder', region('Second modality'));
    await see('32 images in alff');
    await pick(table, 'Choose table');
    await see('32 subjects paired');
    await page.getByRole('checkbox', { name: 'age' }).check();
    await pick(mask, 'Choose mask');
    await see('The analysis leaves out 90 voxels');
    await inspect('data-longitudinal');
    await tab('Analysis');
    await page.getByRole('radio', { name: 'Quick look' }).check();
    await see('Expect roughly');
    await click('Run');
    await see('1 cluster confirmed');
  });
  const { study, design } = readRecord(join(folder, 'project/runs/run-1'));
  expect(study).toMatchObject({ subjectCount: 32, familyCount: 16, voxelCount: 630 });
  expect(design.subjects[3]).toMatchObject({ id: expect.stringContaining('102_ses-M024'), values: { age: '61' } });
}, 300_000);
