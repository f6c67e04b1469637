// The app packaged around a real Electron runtime, under Xvfb. Only dialogs are scripted.
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { _electron } from 'playwright-core';
import { findProgram, needProgram, needShared, ROOT } from '../../support/outside';
import { ELECTRON_FLAGS, packageApp, startDisplay } from './packaged';

export function hasElectron() {
  const runtimeTool = resolve(ROOT, process.env.TCGP_SHARED ?? '../shared', 'tools/electron-runtime');
  return existsSync(runtimeTool) && findProgram('Xvfb') !== undefined;
}

function scriptDialogs({ dialog }) {
  globalThis.answers = [];
  dialog.showOpenDialog = async () => ({ canceled: false, filePaths: globalThis.answers.shift() ?? [] });
  dialog.showSaveDialog = async () => ({ canceled: false, filePath: globalThis.answers.shift()?.[0] });
  dialog.showMessageBox = async () => ({ response: 1 });
}

/** Electron read HTML by a method of its own until version 44, and as one of the web's items since. */
async function readClipboard({ clipboard }, kind) {
  if (kind === 'text') return clipboard.readText();
  if ('readHTML' in clipboard) return clipboard.readHTML();
  const item = (await clipboard.read()).find(({ types }) => types.includes('text/html'));
  return item ? (await item.getType('text/html')).text() : '';
}

/** Playwright's own way to the electron module needs a newer Node than this runtime has. */
function mainProcess(launched) {
  return {
    evaluate: (work, given) =>
      launched.evaluate(`(${work})(process.mainModule.require('electron'), ${JSON.stringify(given)})`),
  };
}

/** However long that takes on a busy machine. */
async function whenDrawn({ BrowserWindow }) {
  const drawn = () =>
    BrowserWindow.getAllWindows()[0]?.webContents.executeJavaScript('!!document.querySelector("main")');
  while (!(await drawn())) await new Promise((done) => setTimeout(done, 50));
}

/** With this old runtime Playwright now and then misses the window, though it is open and working. */
async function launchWithWindow(options, triesLeft = 7) {
  const launched = await _electron.launch(options);
  try {
    await mainProcess(launched).evaluate(whenDrawn);
    return { launched, page: await launched.firstWindow({ timeout: 2000 * (8 - triesLeft) }) };
  } catch (error) {
    const ended = once(launched.process(), 'exit');
    process.kill(-launched.process().pid, 'SIGKILL');
    await ended;
    if (triesLeft === 0) throw error;
    return launchWithWindow(options, triesLeft - 1);
  }
}

export async function launchElectron(context, home) {
  needShared(context, 'tools/electron-runtime');
  needProgram(context, findProgram('Xvfb'), 'Xvfb');
  const { inspectable: executablePath } = await packageApp(context);
  const display = await startDisplay();
  const netLog = join(home, 'network.json');
  writeFileSync(join(home, 'user-dirs.dirs'), 'XDG_DOCUMENTS_DIR="$HOME"\n');
  const { launched, page } = await launchWithWindow({
    executablePath,
    args: [...ELECTRON_FLAGS, `--log-net-log=${netLog}`],
    env: { ...process.env, DISPLAY: display.name, HOME: home, XDG_CONFIG_HOME: home },
  });
  const app = mainProcess(launched);
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await app.evaluate(scriptDialogs);
  const requests = [];
  page.on('request', (request) => /^(tcgp|data):/.test(request.url()) || requests.push(request.url()));

  return {
    app,
    page,
    open: () => page.waitForLoadState(),
    answer: (...paths) => app.evaluate((_, given) => void globalThis.answers.push(given), paths),
    menu: (command) =>
      app.evaluate(({ Menu }, id) => void Menu.getApplicationMenu().getMenuItemById(id).click(), command),
    clipboard: (kind = 'text') => app.evaluate(readClipboard, kind),
    async drop(target, path) {
      const input = await launched.context().newCDPSession(page);
      const { x, y } = await target.boundingBox();
      for (const type of ['dragEnter', 'dragOver', 'drop']) {
        await input.send('Input.dispatchDragEvent', {
          type,
          x: x + 8,
          y: y + 8,
          data: { items: [], files: [path], dragOperationsMask: 1 },
        });
      }
    },
    /** Gives the network requests that the page or any other part of Chromium attempted. */
    async close() {
      const ended = once(launched.process(), 'exit');
      await app.evaluate(({ app: electron }) => void setTimeout(() => electron.quit()));
      await ended;
      display.stop();
      const [, events] = readFileSync(netLog, 'utf8').split('"events"');
      return [...requests, ...(events.match(/(?<="(url|host)":")(https?|wss?):[^"]+/g) ?? [])];
    },
  };
}
