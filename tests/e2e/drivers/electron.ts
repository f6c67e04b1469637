// The app packaged around a real Electron runtime, under Xvfb. Only dialogs are scripted.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron } from 'playwright-core';
import { findProgram, needProgram, needShared, ROOT } from '../../support/outside';

const OUTPUT = join(ROOT, 'dist/e2e');
let packaged = false;

function packageApp(context) {
  if (!packaged) {
    const runtime = execFileSync(needShared(context, 'tools/electron-runtime'), { encoding: 'utf8' }).trim();
    const settings = [`-c.electronDist=${runtime}`, '-c.electronVersion=25.1.1', `-c.directories.output=${OUTPUT}`];
    execFileSync(process.execPath, ['node_modules/electron-builder/cli.js', '--dir', '--linux', ...settings], {
      cwd: ROOT,
    });
    packaged = true;
  }
  return join(OUTPUT, 'linux-unpacked/tcgp-desktop');
}

async function startDisplay() {
  const server = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1400x960x24', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [number] = await once(server.stdout, 'data');
  return { name: `:${String(number).trim()}`, stop: () => server.kill() };
}

function scriptDialogs({ dialog }) {
  globalThis.answers = [];
  dialog.showOpenDialog = async () => ({ canceled: false, filePaths: globalThis.answers.shift() ?? [] });
  dialog.showSaveDialog = async () => ({ canceled: false, filePath: globalThis.answers.shift()?.[0] });
  dialog.showMessageBox = async () => ({ response: 1 });
}

/** With this old runtime Playwright now and then misses the window, though it is open and working. */
async function launchWithWindow(options, triesLeft = 5) {
  const launched = await _electron.launch(options);
  try {
    return { launched, page: await launched.firstWindow({ timeout: 15_000 }) };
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
  const executablePath = packageApp(context);
  const display = await startDisplay();
  const netLog = join(home, 'network.json');
  writeFileSync(join(home, 'user-dirs.dirs'), 'XDG_DOCUMENTS_DIR="$HOME"\n');
  const { launched, page } = await launchWithWindow({
    executablePath,
    args: ['--disable-gpu', `--log-net-log=${netLog}`, ...(process.getuid() === 0 ? ['--no-sandbox'] : [])],
    env: { ...process.env, DISPLAY: display.name, HOME: home, XDG_CONFIG_HOME: home },
  });
  // Playwright's own way to the electron module needs a newer Node than this runtime has.
  const app = {
    evaluate: (work, given) =>
      launched.evaluate(`(${work})(process.mainModule.require('electron'), ${JSON.stringify(given)})`),
  };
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
    clipboard: (kind = 'text') =>
      app.evaluate(({ clipboard }, html) => (html ? clipboard.readHTML() : clipboard.readText()), kind === 'html'),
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
