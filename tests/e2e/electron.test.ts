import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/outside';
import { scratchFolders } from '../support/scratch';
import { launchElectron } from './drivers/electron';
import { viewerFrame, withApp } from './drivers/steps';

const scratch = scratchFolders();

test('the packaged app opens what macOS hands it, and refuses a stray copy of a project file', async (context) => {
  const home = scratch();
  const project = join(home, 'Stored');
  cpSync(join(ROOT, 'tests/fixtures/format-1'), project, { recursive: true });
  cpSync(join(project, 'project.tcgp'), join(project, 'copy.tcgp'));
  await withApp(context, launchElectron, home, async ({ app, page, see, click, tab }) => {
    const hand = (file) =>
      app.evaluate(({ app: electron }, path) => electron.emit('open-file', { preventDefault() {} }, path), file);
    await hand(join(project, 'copy.tcgp'));
    await see('Only a file named project.tcgp');
    await click('OK');
    await hand(join(project, 'project.tcgp'));
    await see('Run 2 stopped');
    expect(await page.title()).toBe('Stored – TCGP Desktop');
    await tab('Results');
    expect(await (await viewerFrame(page)).evaluate(() => typeof window.tcgp)).toBe('undefined');
  });
});

test('the packaged app keeps its window from Node, other pages, the network and unchosen files', async (context) => {
  const driver = await launchElectron(context, scratch());
  const { app, page } = driver;
  let hits = 0;
  const server = createServer((_, response) => response.end(String(++hits))).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}/`;
  try {
    await page.getByRole('button', { name: 'New project' }).waitFor();
    const preferences = await app.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
    );
    expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });

    const seen = await page.evaluate(async (target) => {
      document.head.append(Object.assign(document.createElement('script'), { textContent: 'window.injected = true' }));
      return {
        node: [typeof require, typeof process],
        injected: 'injected' in window,
        fetched: await fetch(target).then(
          () => true,
          () => false,
        ),
        opened: window.open(target) !== null,
        forged: await window.tcgp.grantDropped([new File([], 'image.nii')]),
        unchosen: (await window.tcgp.invoke('readTable', 'unchosen.csv')).problem.cause,
        malformed: await window.tcgp.invoke('pauseRun', 'one').catch(({ message }) => message),
      };
    }, url);
    expect(seen).toEqual({
      node: ['undefined', 'undefined'],
      injected: false,
      fetched: false,
      opened: false,
      forged: [],
      unchosen: 'This file was not chosen in the app.',
      malformed: expect.stringContaining('Malformed request'),
    });

    // Past the page's own policy, the session's filter still stands.
    expect(await app.evaluate(({ net }, target) => net.fetch(target).catch(({ message }) => message), url)).toMatch(
      /BLOCKED_BY_CLIENT/,
    );
    const fromOtherWindow = await app.evaluate(async ({ app: electron, BrowserWindow }) => {
      const other = new BrowserWindow({
        show: false,
        webPreferences: { preload: `${electron.getAppPath()}/out/preload/index.js` },
      });
      await other.loadURL('tcgp://app/viewer.html');
      return other.webContents
        .executeJavaScript("tcgp.invoke('getApp', null).catch((error) => error.message)")
        .finally(() => other.destroy());
    });
    expect(fromOtherWindow).toMatch(/Unknown sender/);
    const afterNavigation = await app.evaluate(async ({ BrowserWindow }, target) => {
      const { webContents } = BrowserWindow.getAllWindows()[0];
      const tried = new Promise((done) => webContents.once('will-navigate', (event) => done(event.defaultPrevented)));
      await webContents.executeJavaScript(`location.href = '${target}'`);
      return [await tried, webContents.getURL()];
    }, url);
    expect(afterNavigation).toEqual([true, 'tcgp://app/index.html']);
    expect(hits).toBe(0);
  } finally {
    server.close();
    await driver.close();
  }
});
