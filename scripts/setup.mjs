// Installs the dependencies if they are missing or older than the lock file, then builds if a source has changed.
// Plain JavaScript, because it runs before anything is installed. It is also npm's "prepare" step.
import { spawnSync } from 'node:child_process';
import { lstatSync, mkdirSync, readdirSync, realpathSync, statSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

/** @param {string} file @returns {number} */
function changed(file) {
  return statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/**
 * During a global install npm passes its settings down, and these commands must stay in this folder.
 * @param {string} command @returns {void}
 */
function run(command) {
  const env = { ...process.env, npm_config_global: 'false', npm_config_location: 'project' };
  const { status } = spawnSync(command, { shell: true, stdio: 'inherit', env });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * For "npm install --global GIT-URL", npm prepares its temporary clone with a second global install. That puts a link
 * to the clone in the place of the real package, which is then unpacked through the link and deleted with the clone.
 * It also discards the dependencies that were already unpacked there, which is why package.json bundles them.
 * @returns {void}
 */
function removeLinkToClone() {
  const { npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
  if (!prefix || !name || !/[\\/]git-clone[^\\/]*$/.test(process.cwd())) return;
  const place = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (!lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  if (realpathSync(place) !== realpathSync('.')) return;
  unlinkSync(place);
  mkdirSync(place);
}

if (!changed('node_modules/electron-vite') || changed('node_modules/.package-lock.json') < changed('package-lock.json'))
  run('npm ci --include=dev --ignore-scripts --loglevel=error');

const sources = ['src', 'scripts', 'docs', 'resources'].flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => `${folder}/${name}`),
);
const newest = Math.max(...[...sources, 'package.json', 'package-lock.json', 'electron.vite.config.ts'].map(changed));
if (Math.min(changed('out/main/cli.js'), changed('out/renderer/index.html')) < newest)
  run('npm run --silent build -- --logLevel warn');
removeLinkToClone();
