// The window in Chromium, from `tcgp serve`. Its chooser is filled in as a user would, and its questions are agreed to.
import { existsSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { chromium } from 'playwright-core';
import { COMMANDS } from '../../../src/contract/window/commands';
import { findProgram, needProgram } from '../../support/outside';
import { startServer } from '../../support/server';

const OFFLINE = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

export function startChromium(context) {
  const executablePath = process.env.CHROMIUM ?? findProgram('chromium', 'chromium-browser', 'google-chrome');
  needProgram(context, executablePath, 'Chromium');
  return chromium.launch({ executablePath, args: OFFLINE });
}

/** Vuetify focuses the field 50 ms after it comes into view, and would hand it the text meant for another. */
function afterAutofocus(field) {
  return new Promise((done) => {
    new IntersectionObserver(([{ isIntersecting }]) => isIntersecting && setTimeout(done, 60)).observe(field);
  });
}

export async function fillChooser(page, paths) {
  const chooser = page.getByRole('dialog').filter({ has: page.getByLabel('Folder on') });
  const field = (name) => chooser.getByRole('textbox', { name, exact: true });
  const action = chooser.getByRole('button', { name: /^(Choose|Create$|Save$)/ });
  const opened = await chooser.elementHandle();
  const isNaming = (await field('Name').count()) > 0;
  const [path] = paths;
  const isNew = !isNaming && !existsSync(path);
  const location = chooser.getByRole('textbox', { name: 'Folder on' });
  await (isNaming ? field('Name') : location).evaluate(afterAutofocus);
  await location.fill(isNaming || isNew ? dirname(path) : path);
  await location.press('Enter');
  await chooser.locator('[aria-busy=false]').waitFor();
  if (isNaming) await field('Name').fill(basename(path));
  if (isNew) {
    await chooser.getByRole('button', { name: 'New folder' }).click();
    await field('Name of the new folder').fill(basename(path));
    await chooser.getByRole('button', { name: 'Make it' }).click();
  }
  for (const other of paths.slice(1)) await chooser.getByRole('checkbox', { name: basename(other) }).check();
  await action.click();
  await opened.waitForElementState('hidden');
}

async function giveCommand(page, command) {
  const { label, key } = COMMANDS[command];
  await page.locator('main').waitFor();
  if (key === 'F1') return page.keyboard.press(key);
  if (key)
    return page.keyboard.press(
      `${/^\w$/.test(key) ? 'Alt' : 'Control'}+${key.replace(/^\w$/, (one) => one.toLowerCase())}`,
    );
  await page.getByRole('button', { name: /^(simulate|falff|threads)$/.test(command) ? 'Tools' : 'Menu' }).click();
  await page.getByRole('menuitem', { name: label }).click();
}

async function readClipboard(kind) {
  const [item] = await navigator.clipboard.read({ unsanitized: ['text/html'] });
  return (await item.getType(kind === 'html' ? 'text/html' : 'text/plain')).text();
}

export async function launchChromium(context, home, viewport = { width: 1280, height: 800 }) {
  const browser = await startChromium(context);
  const server = await startServer(home);
  const permissions = ['clipboard-read', 'clipboard-write'];
  const page = await (await browser.newContext({ viewport, reducedMotion: 'reduce', permissions })).newPage();
  const answers = [];
  const requests = [];
  const note = (url) => /^(data:|\w+:\/\/127\.0\.0\.1:)/.test(url) || requests.push(url);
  page.on('request', (request) => note(request.url())).on('websocket', (socket) => note(socket.url()));
  const question = page.locator('[role=alertdialog]');
  await page.addLocatorHandler(question, () => question.getByRole('button').last().click());

  async function fillChoosers() {
    while (answers.length > 0) await fillChooser(page, answers.shift());
  }

  return {
    page,
    server,
    /** For a scenario that answers the questions itself. */
    leaveQuestions: () => page.removeLocatorHandler(question),
    open: () => page.goto(server.address),
    answer: async (...paths) => void answers.push(paths),
    fillChoosers,
    menu: (command) => giveCommand(page, command).then(fillChoosers),
    clipboard: (kind = 'text') => page.evaluate(readClipboard, kind),
    // A browser does not say where a dropped file lies.
    async drop(target, path) {
      await target.getByRole('button', { name: 'Choose folder' }).click();
      await fillChooser(page, [path]);
    },
    /** Gives the requests that were attempted to any other computer. */
    async close() {
      await browser.close();
      const code = await server.stop();
      if (code !== 0 || /^\s+at /m.test(server.said())) throw new Error(`The server failed: ${server.said()}`);
      return requests;
    },
  };
}
