// What electron-builder makes of our settings, up to the tools that it would have to fetch.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from './support/outside';
import { scratchFolders } from './support/scratch';

const scratch = scratchFolders();
const read = (name) => readFileSync(join(ROOT, name), 'utf8');

/** In the place of fpm, which makes the deb. It notes what it is given. */
const FPM = `#!/bin/sh
printf '%s\\n' "$@" > "$NOTES/words"
for word; do
  case "$word" in
    *.desktop) cp "\${word%%=*}" "$NOTES/menu" ;;
    *.deb) : > "$word" ;;
  esac
done`;

test.skipIf(process.platform !== 'linux')('a deb names an address, and installs to a path without a space', () => {
  const folder = scratch();
  mkdirSync(join(folder, 'app/resources'), { recursive: true });
  writeFileSync(join(folder, 'fpm'), FPM, { mode: 0o755 });
  const words = ['--linux', 'deb', '--prepackaged', join(folder, 'app'), `-c.directories.output=${folder}`];
  const { status, stdout } = spawnSync(
    process.execPath,
    ['scripts/package.mjs', ...words, '-c.extraMetadata.homepage=https://example.invalid'],
    {
      cwd: ROOT,
      encoding: 'utf8',
      env: { ...process.env, CUSTOM_FPM_PATH: join(folder, 'fpm'), NOTES: folder, DEBEMAIL: 'lab@example.invalid' },
    },
  );
  expect(status, stdout).toBe(0);
  const [given, menu] = ['words', 'menu'].map((name) => readFileSync(join(folder, name), 'utf8'));
  expect(given).toContain('--maintainer\nThe TCGP Desktop developers <lab@example.invalid>\n');
  for (const library of ['libnss3', 'libgbm1', 'libasound2t64 | libasound2'])
    expect(given).toContain(`-d\n${library}\n`);
  expect(given).toContain('/=/opt/tcgp-desktop\n');
  expect(menu).toMatch(/^Name=TCGP Desktop\nExec=\/opt\/tcgp-desktop\/tcgp-desktop %U$/m);
});

test('the portable build unpacks to a new folder at each start', () => {
  expect(read('electron-builder.yml')).toMatch(/^ {2}unpackDirName: true$/m);
  // Its manual says the opposite, so this is the rule as it is coded: a name or false gives a fixed folder.
  expect(read('node_modules/app-builder-lib/out/targets/nsis/NsisTarget.js')).toMatch(
    /if \(typeof unpackDirName === "string" \|\| !unpackDirName\) \{\s+defines\.UNPACK_DIR_NAME =/,
  );
});

test('the oldest Node and macOS that we name are those of Vite and Electron', () => {
  const range = (name) => JSON.parse(read(name)).engines.node.replace(/\.0\b/g, '');
  expect(range('package.json')).toBe(range('node_modules/vite/package.json'));
  const [, name] = /macOS \((\w+) and up\)/.exec(read('node_modules/electron/README.md'));
  const [, number] = /minimumSystemVersion: '(\d+)/.exec(read('electron-builder.yml'));
  expect(read('docs/start/installing.md')).toContain(`macOS ${number} (${name})`);
});

test.each([
  ['plain', /sudo chmod 4755 '.*plain.*node_modules.electron.dist.chrome-sandbox'/],
  ['with space', /Move this folder/],
])('where Chromium can have no sandbox, npm start in a folder "%s" gives the remedy', (name, remedy) => {
  // Not a scratch folder, whose own name has a space.
  const cwd = mkdtempSync(join(tmpdir(), name));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  mkdirSync(join(cwd, 'node_modules/electron'), { recursive: true });
  const complaint = 'The SUID sandbox helper binary was found, but is not configured correctly.';
  writeFileSync(join(cwd, 'node_modules/electron/install.js'), '');
  writeFileSync(
    join(cwd, 'node_modules/electron/cli.js'),
    `console.log(process.argv.slice(2).join()); console.error('${complaint}'); process.exit(1);`,
  );
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(ROOT, 'scripts/start.mjs')], {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, DISPLAY: 'none' },
  });
  // It was started once, and with its sandbox.
  expect([status, stdout, stderr]).toEqual([1, '.\n', expect.stringContaining(complaint)]);
  expect(stderr).toMatch(remedy);
});
