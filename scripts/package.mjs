// Runs electron-builder, with the two settings of a Linux package that electron-builder.yml cannot hold.
import { spawnSync } from 'node:child_process';
import { linuxSettings } from './linux-settings.mjs';

const words = process.argv.slice(2);
const forLinux = process.platform === 'linux' && !words.some((word) => /^(--win|--mac|-[wmo])/.test(word));
const address = process.env.DEBEMAIL || spawnSync('git', ['config', 'user.email'], { encoding: 'utf8' }).stdout?.trim();
if (forLinux && !address) {
  console.error("A deb must give its maintainer's address. Set DEBEMAIL, or git's user.email.");
  process.exit(1);
}
const command = [
  'node_modules/electron-builder/cli.js',
  '--publish',
  'never',
  ...(forLinux ? linuxSettings(address) : []),
];
process.exit(spawnSync(process.execPath, [...command, ...words], { stdio: 'inherit' }).status ?? 1);
