import { join } from 'node:path';
import { test } from 'vitest';
import { unmask } from '../../src/core/space/values';
import { wholeMask } from '../support/grids';
import { scratchFolders } from '../support/scratch';
import { put } from '../support/small-study';
import { simulatePairs } from '../support/studies';
import { writeStudy } from '../support/study-files';
import { launchChromium } from './drivers/chromium';
import { withApp } from './drivers/steps';

const scratch = scratchFolders();

test('the window pairs a third image, and offers to leave out whoever lacks one', async (context) => {
  const [folder, mask] = [scratch(), wholeMask([10, 9, 8])];
  const table = writeStudy(folder, { mask, subjects: 24 });
  simulatePairs(mask, { subjects: 23, fwhm: 4, correlation: () => 0 }).forEach(([map], subject) =>
    put(folder, `grey/smwp1sub-${String(subject + 1).padStart(2, '0')}.nii`, unmask(mask, map.reverse())),
  );
  await withApp(context, launchChromium, scratch(), async ({ pick, click, see, region, inspect }) => {
    await pick(join(folder, 'project'), 'New project');
    await pick(table, 'Load a subjects table');
    await pick(join(folder, 'grey'), 'Folder…', region('Third image'));
    await see('No image, or more than one, for sub-24');
    await inspect('third-image-lacking');
    await click('Leave out 1 subject');
    await see('Both modalities are adjusted for a third image');
  });
}, 600_000);
