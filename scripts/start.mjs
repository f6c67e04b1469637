// Opens the window, fetching Electron first if this is its first start. Where Electron cannot run, it serves the window.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Chromium's last words where the system gives it no user namespace, and its helper cannot stand in for one. */
const NO_SANDBOX = /SUID sandbox helper|No usable sandbox|LaunchProcess: failed to execvp/;
/** As on a server, or with a DISPLAY that is left over from an earlier login. */
const NO_DESKTOP = /Missing X server|platform failed to initialize|error while loading shared libraries/;
const FOR_CHROMIUM = /^--(no-sandbox|disable-|enable-|ozone-)/;
const words = process.argv.slice(2);

/** @returns {string} */
function sandboxRemedy() {
  const helper = resolve('node_modules/electron/dist/chrome-sandbox');
  const quoted = `'${helper.replaceAll("'", "'\\''")}'`;
  const steps = helper.includes(' ')
    ? ['Its helper cannot start from a path with a space. Move this folder to a path without one, and start again.']
    : [
        'Let an administrator give its helper the right, once:',
        `  sudo chown root ${quoted}`,
        `  sudo chmod 4755 ${quoted}`,
      ];
  return [
    '\nThe window cannot open, because this system keeps Chromium from setting up its sandbox, as Ubuntu 24.04 does.',
    ...steps,
    'The deb package needs none of this. To go without that protection instead: npm start -- --no-sandbox',
    'Or use the window in your browser: node bin/tcgp.js serve',
  ].join('\n');
}

/** @param {string} why @returns {Promise<unknown>} */
function serveInstead(why) {
  console.error(`${why}, so the window is served to a browser instead.`);
  const command = new URL('../bin/tcgp.js', import.meta.url);
  process.argv.splice(
    1,
    Infinity,
    fileURLToPath(command),
    'serve',
    ...words.filter((word) => !FOR_CHROMIUM.test(word)),
  );
  return import(command.href);
}

/** Electron's download uses a proxy only if it is told to, and knows nothing of npm's. @returns {NodeJS.ProcessEnv} */
function withProxy() {
  const { env } = process;
  const proxy =
    env.https_proxy ||
    env.HTTPS_PROXY ||
    env.npm_config_https_proxy ||
    env.http_proxy ||
    env.HTTP_PROXY ||
    env.npm_config_proxy;
  return proxy ? { ...env, https_proxy: proxy, ELECTRON_GET_USE_PROXY: 'true' } : env;
}

/** @returns {Promise<unknown>} */
async function start() {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    return serveInstead('There is no display');
  if (!existsSync('node_modules/electron/path.txt')) console.error('Fetching Electron…');
  const fetched = spawnSync(process.execPath, ['node_modules/electron/install.js'], {
    encoding: 'utf8',
    env: withProxy(),
  });
  if (fetched.status !== 0)
    return serveInstead(`Electron could not be fetched (${fetched.stderr.trim().split('\n')[0]})`);

  const electron = spawn(process.execPath, ['node_modules/electron/cli.js', '.', ...words], {
    stdio: ['inherit', 'inherit', 'pipe'],
  });
  let lastWords = '';
  electron.stderr.on('data', (text) => (lastWords = (lastWords + text).slice(-20_000))).pipe(process.stderr);
  const [status] = await once(electron, 'close');
  if (status !== 0 && NO_DESKTOP.test(lastWords)) return serveInstead('Electron finds no desktop here');
  if (status !== 0 && NO_SANDBOX.test(lastWords)) console.error(sandboxRemedy());
  process.exitCode = status ?? 1;
}

await start();
