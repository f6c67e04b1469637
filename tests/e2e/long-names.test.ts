import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fixed } from '../../src/contract/common/wording';
import { wholeMask } from '../support/grids';
import { writeGroups } from '../support/group-study';
import { scratchFolders } from '../support/scratch';
import { QUICK, readCsv, tcgp } from '../support/study-files';
import { launchChromium } from './drivers/chromium';
import { withApp } from './drivers/steps';

const scratch = scratchFolders();
const NAMES = { controls: 'healthy age-matched volunteers', patients: 'people_with_cocaine_dependence' };

test('with long group names, Results leads with two sentences and keeps p in sight', async (context) => {
  const folder = scratch();
  const { stacks, table } = writeGroups(folder, wholeMask([30, 12, 7], [-58, -36, 40], 4), 30);
  writeFileSync(
    table,
    readFileSync(table, 'utf8').replace(/controls|patients/g, (name) => NAMES[name]),
  );
  const run = join(folder, 'run');
  const study = ['--image1', stacks[0], '--image2', stacks[1], '--covariate-table', table];
  const question = ['--compare-groups', 'diagnosis', '--compare-levels', Object.values(NAMES).join()];
  expect((await tcgp('analyze', ...study, ...question, '--out', run, ...QUICK)).code).toBe(0);
  const [{ estimate, lower }] = readCsv(join(run, 'overall.csv'));

  await withApp(context, launchChromium, scratch(), async ({ page, pick, see, tab, region }) => {
    await pick(run, /^Open/);
    await see('2 clusters confirmed');
    const lead = await region('Summary').locator('[aria-live]').innerText();
    expect(lead.match(/\.(\s|$)/g)).toHaveLength(2);
    expect(lead).toMatch(new RegExp(`^Over the whole mask.* of ${fixed(estimate, 2)} \\(95% CI ${fixed(lower, 2)} to`));
    expect(await page.getByRole('main').innerText()).not.toMatch(/PIP (above|\+)|R-hat/);
    for (const name of ['Clusters', 'Peaks', 'Atlas regions']) {
      await tab(name);
      const overflow = await page
        .getByRole('table', { name })
        .evaluate(({ parentElement }) => parentElement.scrollWidth - parentElement.clientWidth);
      expect(overflow, name).toBe(0);
      await region('Findings').getByText(`is r in ${NAMES.patients}`).waitFor();
    }
  });
}, 300_000);
