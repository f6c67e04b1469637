// "npm start" where Electron cannot run.
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from './support/outside';
import { scratchFolders } from './support/scratch';
import { startServer } from './support/server';

const scratch = scratchFolders();
const NO_PROXY = Object.fromEntries(
  Object.keys(process.env).flatMap((name) => (/proxy/i.test(name) ? [[name, undefined]] : [])),
);

/** In a checkout whose Electron consists of these scripts. Gives what it said before it served. */
async function startWith(scripts, env) {
  const folder = scratch();
  const electron = join(folder, 'node_modules/electron');
  mkdirSync(electron, { recursive: true });
  for (const [name, text] of Object.entries(scripts)) writeFileSync(join(electron, name), text);
  const server = await startServer(folder, ['--no-sandbox', '--no-browser'], env, [join(ROOT, 'scripts/start.mjs')]);
  expect([(await fetch(server.origin)).status, await server.stop()]).toEqual([200, 0]);
  return server.said();
}

test.skipIf(process.platform !== 'linux')('with no display it fetches nothing, and serves', async () => {
  const said = await startWith({}, { DISPLAY: '', WAYLAND_DISPLAY: '' });
  expect(said).toMatch(/^There is no display, so the window is served to a browser/);
});

test('with a display that does not answer it serves', async () => {
  const scripts = { 'install.js': '', 'cli.js': 'console.error("Missing X server or $DISPLAY"); process.exit(1);' };
  expect(await startWith(scripts, { DISPLAY: 'none' })).toMatch(/finds no desktop here, so the window is served/);
});

test("it asks for Electron through npm's proxy, and serves if that fails", async () => {
  const asked = [];
  // It plays both the proxy and the place to download from, and refuses as either.
  const proxy = createServer(({ url }, response) => asked.push(url) && response.writeHead(404).end());
  proxy.on('connect', (_, socket) => asked.push('as a proxy') && socket.end('HTTP/1.1 403 Forbidden\r\n\r\n'));
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close());
  const place = `127.0.0.1:${proxy.address().port}`;
  const download = `import(${JSON.stringify(import.meta.resolve('@electron/get'))}).then(({ downloadArtifact }) =>
    downloadArtifact({ version: '1.0.0', artifactName: 'electron', mirrorOptions: { resolveAssetURL: () => 'https://${place}/e.zip' } }),
  ).catch((error) => [console.error(error.message), process.exit(1)]);`;
  const env = { ...NO_PROXY, DISPLAY: 'none', npm_config_https_proxy: `http://${place}` };
  expect(await startWith({ 'install.js': download }, env)).toMatch(
    /could not be fetched \(.+\), so the window is served/,
  );
  expect(asked).toEqual(['as a proxy']);
});
