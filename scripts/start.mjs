// Opens the window, fetching Electron first if this is its first start.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

/** Chromium's last words where the system gives it no user namespace, and its helper cannot stand in for one. */
const NO_SANDBOX = /SUID sandbox helper|No usable sandbox|LaunchProcess: failed to execvp/;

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
  ].join('\n');
}

if (!existsSync('node_modules/electron/path.txt')) console.error('Fetching Electron…');
const fetched = spawnSync(process.execPath, ['node_modules/electron/install.js'], { encoding: 'utf8' });
if (fetched.status !== 0) {
  console.error(`Electron could not be fetched, so the window cannot open (${fetched.stderr.trim().split('\n')[0]}).`);
  console.error('Its first start needs a network connection. "npm run demo" runs a whole analysis without it.');
  process.exit(1);
}
const electron = spawn(process.execPath, ['node_modules/electron/cli.js', '.', ...process.argv.slice(2)], {
  stdio: ['inherit', 'inherit', 'pipe'],
});
let lastWords = '';
electron.stderr.on('data', (text) => (lastWords = (lastWords + text).slice(-20_000))).pipe(process.stderr);
electron.on('close', (status) => {
  if (status !== 0 && NO_SANDBOX.test(lastWords)) console.error(sandboxRemedy());
  process.exitCode = status ?? 1;
});
