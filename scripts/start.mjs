// Opens the window, fetching Electron first if this is its first start.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (!existsSync('node_modules/electron/path.txt')) console.error('Fetching Electron…');
const fetched = spawnSync(process.execPath, ['node_modules/electron/install.js'], { encoding: 'utf8' });
if (fetched.status !== 0) {
  console.error(`Electron could not be fetched, so the window cannot open (${fetched.stderr.trim().split('\n')[0]}).`);
  console.error('Its first start needs a network connection. "npm run demo" runs a whole analysis without it.');
  process.exit(1);
}
const { status } = spawnSync(process.execPath, ['node_modules/electron/cli.js', '.', ...process.argv.slice(2)], {
  stdio: 'inherit',
});
process.exit(status ?? 1);
