// What only a browser has: a connection that drops, tabs that close, and files that are somewhere else.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { wholeMask } from '../support/grids';
import { scratchFolders } from '../support/scratch';
import { startServer, startTunnel } from '../support/server';
import { SMALL_FLAGS } from '../support/small-run';
import { tcgp, writeStudy } from '../support/study-files';
import { fillChooser, launchChromium, startChromium } from './drivers/chromium';
import { PATIENCE, viewerFrame, withApp } from './drivers/steps';

const scratch = scratchFolders();
const smallStudy = (folder) => writeStudy(folder, { mask: wholeMask([9, 9, 7], [-52, -19, 40], 3), subjects: 16 });
const stored = (project) => JSON.parse(readFileSync(join(project, 'project.tcgp'), 'utf8'));

test('a dropped connection, a closed tab, a second tab and a stopped server lose nothing', async (context) => {
  const home = scratch();
  const [table, project] = [smallStudy(home), join(home, 'project')];
  const browser = await startChromium(context);
  onTestFinished(() => browser.close());
  const tabs = await browser.newContext({ reducedMotion: 'reduce' });
  tabs.setDefaultTimeout(Number(process.env.TCGP_PATIENCE ?? PATIENCE.timeout));
  const server = await startServer(home);
  const tunnel = await startTunnel({ host: '127.0.0.1', port: server.port });
  const near = `http://127.0.0.1:${tunnel.port}/`;
  let page = await tabs.newPage();
  const see = (text, where = page) => where.getByText(text).first().waitFor();
  const click = (name, where = page) => where.getByRole('button', { name }).first().click();
  const tab = (name) => page.getByRole('tab', { name }).click();

  await page.goto(near);
  await see('This page needs its token');
  await page.goto(`${near}#token=${server.token}`);
  await page.waitForURL(near);
  await click('New project');
  await fillChooser(page, [project]);
  await click('Load a subjects table');
  await fillChooser(page, [table]);
  await see('16 subjects paired');
  await page.reload();
  await see('16 subjects paired');
  expect([page.url(), await tabs.cookies()]).toEqual([near, []]);

  // An edit that never reached the server.
  tunnel.swallows.requests = true;
  await page.getByRole('checkbox', { name: 'age' }).check();
  tunnel.cut();
  await see('The connection is lost');
  expect(stored(project).data.covariates).toEqual([]);
  tunnel.mend();
  await expect.poll(() => stored(project).data.covariates, PATIENCE).toEqual(['age']);

  // A run that goes on while the page hears nothing, and is too long to end by itself.
  await tab('Analysis');
  await page.getByText('Advanced').click();
  await page.getByLabel('Iterations per chain').fill('100000');
  await click(/^Run$/);
  await see('Fitting the model');
  await page.close();
  page = await tabs.newPage();
  await page.goto(`${near}#token=${server.token}`);
  await see('Fitting the model');
  await page.locator('figure canvas').first().waitFor();
  tunnel.swallows.replies = true;
  await click('Pause');
  await expect.poll(() => tunnel.swallowed, PATIENCE).toMatch('paused');
  tunnel.cut();
  tunnel.mend();
  await page.getByRole('heading', { name: 'Paused' }).waitFor();

  // A simulation's result comes to the tab that takes over from the one that asked.
  await click('Tools');
  await page.getByRole('menuitem', { name: 'Simulate' }).click();
  await page.getByRole('textbox', { name: 'Subjects' }).fill('8');
  await page.getByRole('textbox', { name: 'Replicates' }).fill('1');
  await page.getByRole('checkbox', { name: 'TCGP', exact: true }).uncheck();
  tunnel.swallows.replies = true;
  await click(/^Simulate$/);
  await expect.poll(() => tunnel.swallowed, PATIENCE).toMatch('savedTo');
  tunnel.cut();
  const first = page;
  page = await tabs.newPage();
  await page.goto(server.address);
  await see('The first replicate');
  tunnel.mend();
  await see('The app is open in another tab', first);
  await click('Use it here', first);
  await see('The app is open in another tab');
  await first.getByRole('heading', { name: 'Paused' }).waitFor();

  expect(await server.stop()).toBe(0);
  await see('The server has stopped', first);
  await page.goto((await startServer(home, [project, '--no-browser'])).address);
  await see('Run 1 stopped');
  expect(stored(project)).toMatchObject({ data: { covariates: ['age'] }, runs: [{ number: 1, failure: null }] });
});

test("the page stands in for the desktop's chooser, questions, clipboard and file manager", async (context) => {
  const home = scratch();
  const run = join(home, 'run');
  await tcgp('analyze', '--subjects', smallStudy(home), '--out', run, '--threads', '1', ...SMALL_FLAGS);
  writeFileSync(join(home, 'values.csv'), 'mine');
  await withApp(
    context,
    launchChromium,
    home,
    async ({ page, pick, click, see, tab, select, region, inspect, menu, clipboard, leaveQuestions }) => {
      await leaveQuestions();
      await pick(run, /^Open/);
      await tab('This run');
      const [report] = await Promise.all([page.context().waitForEvent('page'), click('Open the report')]);
      await report.locator('h1').first().waitFor();
      expect(await report.evaluate(() => [origin, getComputedStyle(document.body).fontFamily])).toEqual([
        'null',
        expect.stringMatching(/Ari/),
      ]);
      await report.close();
      await click('Show maps and tables');
      await see('clusters.csv');
      await inspect('served-files');
      const [download] = await Promise.all([page.waitForEvent('download'), click('Download clusters.csv')]);
      expect([download.suggestedFilename(), readFileSync(await download.path())]).toEqual([
        'clusters.csv',
        readFileSync(join(run, 'clusters.csv')),
      ]);
      await click('Close');

      // A shortcut also works from inside the viewer's frame.
      await (await viewerFrame(page)).locator('canvas').first().click();
      await menu('export');
      await select('Preview', 'Table: Clusters of positive');
      await click('Copy table');
      await see('Copied');
      expect(await clipboard('html')).toMatch(/<td style="[^"]*border/);
      await pick(join(home, 'values.csv'), /subject's values/);
      await see('Replace values.csv?');
      await inspect('served-question');
      await click('Keep it');
      await page.getByRole('textbox', { name: 'Name', exact: true }).waitFor();
      await inspect('served-naming');
      await page.keyboard.press('Escape');
      expect(readFileSync(join(home, 'values.csv'), 'utf8')).toBe('mine');

      await menu('threads');
      await page.getByLabel('Threads to use').fill('1');
      await inspect('threads');
      await click('Save');
      await click('Menu');
      await inspect('served-menu');
      await page.getByRole('menuitem', { name: 'New Project' }).click();
      await fillChooser(page, [join(home, 'project')]);
      await region('First modality').dispatchEvent('drop');
      await see('does not say where a dropped file lies');
      await click('OK');
      for (const [card, folder] of [
        ['First modality', 'rest'],
        ['Second modality', 'task'],
      ]) {
        await click('Choose files…', region(card));
        await click('Home folder');
        await click(folder);
        if (folder === 'rest') {
          await page.getByLabel('sub-01_').click();
          await page.getByLabel('sub-09_').click({ modifiers: ['Shift'] });
          await inspect('served-chooser');
        } else {
          await see('sub-16_task');
          await page.getByRole('textbox', { name: 'Filter' }).fill('sub-0');
          await click('Select all');
        }
        await click('Choose 9 files');
        await see(`9 images in ${folder}`);
      }
      await tab('Analysis');
      await see(/on 1 core/);
    },
  );
});
