// Installs the dependencies if they are missing or older than the lock file, then builds if a source has changed.
// Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';

/** @param {string} file @returns {number} */
function changed(file) {
  return statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/** @param {string} command @returns {void} */
function run(command) {
  const { status } = spawnSync(command, { shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

if (changed('node_modules/.package-lock.json') < changed('package-lock.json'))
  run('npm ci --include=dev --loglevel=error');

const sources = ['src', 'scripts'].flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => `${folder}/${name}`),
);
const newest = Math.max(...[...sources, 'package.json', 'package-lock.json', 'electron.vite.config.mts'].map(changed));
if (Math.min(changed('out/main/cli.js'), changed('out/renderer/index.html')) < newest)
  run('npm run --silent build -- --logLevel warn');
