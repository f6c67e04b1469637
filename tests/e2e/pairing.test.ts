import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { unmask } from '../../src/core/space/values';
import { wholeMask } from '../support/grids';
import { scratchFolders } from '../support/scratch';
import { put } from '../support/small-study';
import { simulatePairs } from '../support/studies';
import { count, pad } from '../support/tool-layouts';
import { launchChromium } from './drivers/chromium';
import { withApp } from './drivers/steps';

const scratch = scratchFolders();

/** Each subject's first two paths are their pair. Gives each as a line of the ID, those two and the age. */
function writeLayout(folder, ids, paths) {
  const box = wholeMask([6, 7, 6]);
  const subjects = simulatePairs(box, { subjects: ids.length, correlation: () => 0 }).map((maps, at) => {
    const own = paths(ids[at], at);
    own.forEach((path, index) => put(folder, path, unmask(box, maps[index % 2])));
    return [ids[at], own[0], own[1], 20 + 3 * at];
  });
  put(folder, 'ages.txt', `ID age\n${subjects.map(([id, , , age]) => `${id} ${age}\n`).join('')}Mean 40\n`);
  return subjects.map((subject) => subject.join());
}

async function runWithAges(folder, { page, pick, click, see }) {
  await pick(join(folder, 'ages.txt'), 'Choose table');
  await page.getByRole('checkbox', { name: 'age', exact: true }).check();
  await click('Continue');
  await page.getByRole('radio', { name: 'Quick look' }).check();
  await see('Expect roughly');
  await click('Run');
  await see(/^\s*(No cluster|\d+ clusters? confirmed|The model selected)/);
  const record = JSON.parse(readFileSync(join(folder, 'project/runs/run-1/run.json'), 'utf8'));
  const subjects = record.design.subjects.map(({ id, images, values }) =>
    [id, ...images.map(({ path }) => relative(folder, path)), values.age].join(),
  );
  return { ...record, subjects, report: readFileSync(join(folder, 'project/runs/run-1/report.html'), 'utf8') };
}

test("SPM's folders go to a run, and whoever is left out is accounted for", async (context) => {
  const folder = scratch();
  const ids = count(13).map((n) => pad(n, 2));
  const wanted = writeLayout(folder, ids, (id) =>
    ['con_0001', 'con_0002', 'spmT_0001', 'mask']
      .flatMap((name) => [`faces/${id}/${name}.nii`, `words/${id}/${name}.nii`])
      .filter((path) => path !== 'words/13/con_0001.nii'),
  );
  await withApp(context, launchChromium, scratch(), async (steps) => {
    const { page, pick, click, see, region, select, inspect } = steps;
    await pick(join(folder, 'project'), 'New project');
    for (const [name, card] of [
      ['faces', 'First modality'],
      ['words', 'Second modality'],
    ]) {
      await pick(join(folder, name), 'Choose folder', region(card));
      await see('Choose above which to use');
      await select('Which image of each subject?', '*/con_0001.nii');
    }
    await click('13 found, 12 analysed, 1 left out');
    expect(await page.getByRole('group', { name: 'Left out' }).innerText()).toMatch(
      /1 subject, no image of the chosen kind in the second modality\s+13\s/,
    );
    await inspect('pairing-census');
    await click('Close');

    const { subjects, design, census, report } = await runWithAges(folder, steps);
    expect(subjects).toEqual(wanted.slice(0, 12));
    expect(design.modalityNames).toEqual(['faces', 'words']);
    expect(census).toMatchObject({ images: { found: 103, analysed: 24 }, rows: { found: 14, analysed: 12 } });
    expect(report).toContain('Subjects: 13 found, 12 analysed, 1 left out.');
    expect(report).not.toContain('con_0002');
  });
}, 600_000);

test("CAT12's prefix is no part of a number, and the user settles what the names leave open", async (context) => {
  const folder = scratch();
  const wanted = writeLayout(folder, count(20).map(String), (id, at) => [
    `cat12/smwp1${id}.nii`,
    `spm/${id}/con_0001.nii`,
    `pet/scan_${at + 1}/${20 - at}_${id}_suvr.nii`,
  ]);
  await withApp(context, launchChromium, scratch(), async (steps) => {
    const { page, pick, click, see, region, inspect } = steps;
    await pick(join(folder, 'project'), 'New project');
    await pick(join(folder, 'pet'), 'Choose folder', region('First modality'));
    await pick(join(folder, 'spm'), 'Choose folder', region('Second modality'));
    await see('neither is clearly better');
    await inspect('pairing-two-readings');
    await click('Pair them this way', page.getByRole('group', { name: 'Reading 1' }));
    await see('20 subjects paired');

    await click('Mark the ID…', region('First modality'));
    const example = page.getByLabel('Select the ID in this path');
    expect(await example.inputValue()).toBe('scan_1/20_1_suvr.nii');
    await example.evaluate((input) => input.setSelectionRange(10, 11));
    await expect.poll(() => page.getByLabel('Pattern', { exact: true }).inputValue()).toBe('*_{id}_suvr.nii');
    await see('20 of 20 images with an ID, 20 subjects in both modalities');
    await inspect('pairing-mark');
    await click('Save');
    await expect.poll(() => region('Pairing').locator('tbody tr').first().innerText()).toMatch(/20_1_suvr.*\s1\/con/s);

    await pick(join(folder, 'cat12'), 'Choose folder', region('First modality'));
    await see('smwp11.nii');
    const { subjects, design } = await runWithAges(folder, steps);
    expect(subjects).toEqual(wanted);
    expect(design.modalityNames).toEqual(['cat12', 'spm']);
    await steps.tab('Data');
    await see('The analysis covers');
    await inspect('pairing-table');
  });
}, 600_000);
