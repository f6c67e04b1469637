// The built window in Chromium, with its bridge bound to the real services and workers. Only dialogs are scripted.
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { createApi } from '../../../src/services/desktop/api';
import { servePage } from '../../../src/services/desktop/pages';
import { Session } from '../../../src/services/desktop/session';
import { Installation } from '../../../src/services/system/installation';
import { findProgram, needProgram, ROOT } from '../../support/outside';

/** Never reached: every request is answered by the route below. */
const ORIGIN = 'http://tcgp.localhost';
const OFFLINE = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export async function launchChromium(context, home, viewport = { width: 1280, height: 800 }) {
  const executablePath = process.env.CHROMIUM ?? findProgram('chromium', 'chromium-browser', 'google-chrome');
  needProgram(context, executablePath, 'Chromium');
  const browser = await chromium.launch({ executablePath, args: OFFLINE });
  const page = await browser.newPage({ viewport, reducedMotion: 'reduce' });
  const answers = [];
  const requests = [];
  const emit = (event) =>
    void page.evaluate((sent) => window.listeners.forEach((listener) => listener(sent)), event).catch(() => undefined);
  let clipboard = {};

  const installation = new Installation(ROOT);
  const session = new Session(installation, {
    preferencesFile: join(home, 'preferences.json'),
    projectsFolder: home,
    choose: async () => answers.shift() ?? [],
    chooseNewPath: async () => answers.shift()?.[0] ?? null,
    confirm: async () => true,
    open: async () => undefined,
    copy: (content) => (clipboard = content),
    applyTheme: () => undefined,
    emit,
  });
  const api = createApi(session);
  await page.exposeFunction('invoke', (method, request) => api(method, request));
  await page.exposeFunction('grantDropped', () => session.grants.add(answers.shift()));
  await page.addInitScript(() => {
    window.listeners = [];
    // The clone refuses what Electron's IPC would, such as reactive proxies.
    const invoke = (method, request) => window.invoke(method, structuredClone(request));
    window.tcgp = {
      invoke,
      grantDropped: () => window.grantDropped(),
      onEvent: (listener) => window.listeners.push(listener),
    };
  });
  await page.route('**/*', async (route) => {
    const url = new URL(route.request().url());
    if (url.origin === ORIGIN) return route.fulfill(await servePage(installation, url.pathname));
    requests.push(url.href);
    return route.abort();
  });

  return {
    page,
    open: () => page.goto(`${ORIGIN}/index.html`),
    answer: async (...paths) => void answers.push(paths),
    menu: async (command) => emit({ type: 'menu', command }),
    clipboard: async (kind = 'text') => clipboard[kind],
    async drop(target, path) {
      answers.push([path]);
      await target.dispatchEvent('drop');
    },
    /** Gives the network requests that were attempted. */
    async close() {
      await session.close();
      await browser.close();
      return requests;
    },
  };
}
